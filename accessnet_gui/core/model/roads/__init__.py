"""Roads: the lines that a project holds, and the shortest ways along them."""
