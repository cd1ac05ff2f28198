"""Exploring around a plan: hand edits, reasons and sweeps."""
