"""The search at one k: which searches take part, and how they share the work."""
