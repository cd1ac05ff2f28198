"""Quotes from a table."""
