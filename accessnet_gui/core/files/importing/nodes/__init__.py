"""Terminals and sites from a table."""
