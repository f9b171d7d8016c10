"""The searches: the paper's methods, and those that the automatic method combines."""
