"""The fields and planning rules of the selected sites and terminals."""
