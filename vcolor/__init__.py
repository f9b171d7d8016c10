"""Graph coloring in pure NumPy."""
