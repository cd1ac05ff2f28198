"""The tree of assignments that BC and LDS search."""
