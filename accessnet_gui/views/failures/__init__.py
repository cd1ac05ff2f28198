"""What the failure of a site or a zone does to the plan on the map."""
