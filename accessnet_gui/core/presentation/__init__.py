"""Words and colours that are the same in the window, the terminal and exports."""
