"""Frequency plans: the problem, its objective, and its solvers."""
