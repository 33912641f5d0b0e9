"""Standard elastic couplings: the choice of a size, and the check of its elastic parts."""
