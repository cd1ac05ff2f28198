"""Handing a plan over as a file."""
