"""Crossovers of color classes, batched over the population. Colorings are (P, n) intp."""
