"""Ways to make a problem smaller before it is searched."""
