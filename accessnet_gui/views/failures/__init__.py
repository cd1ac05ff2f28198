"""What the failure of a site, a zone or a hub does to the plan on the map."""
