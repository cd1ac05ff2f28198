"""What the planner describes: immutable and validated."""
