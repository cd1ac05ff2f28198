"""Where each imported row is."""
