"""Exact methods, each of which can stop after any step and go on."""
