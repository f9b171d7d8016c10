"""Pictures of a search and of a coloring. They need matplotlib, which is imported on first use.

Each function draws on `ax`, or else on a new figure, and returns the axes.
"""

from vcolor.plot._adjacency import adjacency
from vcolor.plot._class_sizes import class_sizes
from vcolor.plot._coloring import coloring
from vcolor.plot._history import history

__all__ = ["adjacency", "class_sizes", "coloring", "history"]
