"""Checks of what users hand to the solvers and operators."""
