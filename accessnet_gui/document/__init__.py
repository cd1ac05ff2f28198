"""The open project and the work done on it: Qt without widgets."""
