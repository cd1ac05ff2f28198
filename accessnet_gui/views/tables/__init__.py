"""Editable tables, and the descriptions of fields that they share with the forms."""
