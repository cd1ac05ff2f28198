"""The manual, read offline from the pages under docs."""
