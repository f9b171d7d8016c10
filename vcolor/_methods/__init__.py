"""The genetic loop, the automatic schedule, islands and the budget they spend."""
