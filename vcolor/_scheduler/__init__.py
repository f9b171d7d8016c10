"""The interface of a search, the scheduler that gives it turns, and the budget."""
