"""One module for each file format. Each turns bytes into sheets, and interprets nothing."""
