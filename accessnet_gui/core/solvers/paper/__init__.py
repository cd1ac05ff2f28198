"""The paper's six methods."""
