"""A drive from its load back to the motor: powers, ratios and the table of shafts."""
