"""Whether any plan exists, and if none does, why."""
