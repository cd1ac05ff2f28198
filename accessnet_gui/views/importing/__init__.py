"""Bringing terminals, sites and quotes into the open project."""
