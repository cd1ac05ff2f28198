"""Finding a plan, and improving it a region at a time."""
