"""The map: a read-only picture of a plan, and the editor built on it."""
