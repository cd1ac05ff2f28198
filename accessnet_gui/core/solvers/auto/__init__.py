"""The Auto solver. `docs/auto.md` gives the method, and why its bound is valid."""
