"""The panels, buttons and dialogs around the map."""
