"""The main window, and one controller for each of its jobs."""
