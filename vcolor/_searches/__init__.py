"""The searches of the automatic method, one to a file."""
