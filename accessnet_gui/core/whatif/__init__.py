"""Questions around a plan: hand edits, reasons, scenarios and sweeps."""
