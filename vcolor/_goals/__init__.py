"""What a call is after: the least cost at one k, or the fewest colors."""
