"""Local searches on the cost matrix, each for a whole population at once."""
