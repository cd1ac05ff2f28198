"""Small widgets and habits that every view shares."""
