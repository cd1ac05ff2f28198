"""The map's layers, from the ground up, and the means to paint them quickly."""
