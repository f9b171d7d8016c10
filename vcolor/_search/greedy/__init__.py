"""Greedy constructions. Each returns a proper intp coloring that uses all of 0..k-1."""

from vcolor._search.greedy.constrained import constrained_colorings
from vcolor._search.greedy.in_order import first_fit
from vcolor._search.greedy.orders import iterated_greedy, largest_first
from vcolor._search.greedy.recursive_largest_first import rlf
from vcolor._search.greedy.saturation import dsatur
from vcolor._search.greedy.starts import starting_colorings

__all__ = [
    "constrained_colorings",
    "dsatur",
    "first_fit",
    "iterated_greedy",
    "largest_first",
    "rlf",
    "starting_colorings",
]
