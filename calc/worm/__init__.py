"""A cylindrical worm and its wheel, with the heat balance of the housing."""
