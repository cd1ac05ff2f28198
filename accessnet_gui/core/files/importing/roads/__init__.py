"""Roads from an OpenStreetMap extract or any layer of lines: read, cleaned, and added."""
