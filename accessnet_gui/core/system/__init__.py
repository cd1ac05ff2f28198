"""What the program asks of the computer: its cores, folders, files and clock."""
