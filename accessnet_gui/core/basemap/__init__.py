"""What a map shows and where, without Qt: for the window and for exported maps."""
