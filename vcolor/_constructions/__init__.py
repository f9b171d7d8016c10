"""Colorings made without a search. A greedy rule gives a proper one that uses all of 0..k-1."""
