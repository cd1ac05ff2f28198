"""What clicks and drags on the map do."""
