"""What the race, the measurements and the reproduction share."""
