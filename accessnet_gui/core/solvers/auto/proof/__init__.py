"""Closing the gap between the plan and the bound with an integer program."""
