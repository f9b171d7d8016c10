"""What a graph file holds."""

from dataclasses import dataclass

import numpy as np

from vcolor._graph import Graph
from vcolor._graph.checks import as_count
from vcolor._graph.limits import check_memory
from vcolor._graph.parts import parts_of_pairs
from vcolor._wording import argument


@dataclass(frozen=True)
class GraphFile:
    graph: Graph
    reading: str  # How the file was understood, for the summary.
    # The colors, from 0, that each listed vertex may take. Other vertices may take any.
    color_lists: dict[int, list[int]] | None = None
    # Whether the weights are the least distances between the colors of each edge's ends.
    is_band: bool = False

    def allowed(self, k: int | None = None) -> np.ndarray:
        """The color lists as an (n, k) mask; by default, up to the highest listed color."""
        lists = self.color_lists or {}
        if k is None:
            k = 1 + max((max(colors) for colors in lists.values() if colors), default=-1)
            if k == 0:
                raise ValueError(
                    f"the file lists no colors (DIMACS 'f' lines), so {argument('k')} is needed"
                )
        k = as_count("k", k, minimum=1)
        n = self.graph.n_vertices
        check_memory(f"a mask of {n:,} vertices and {k:,} colors", max(n, 1) * k)
        mask = np.ones((n, k), bool)
        for vertex, colors in lists.items():
            mask[vertex] = False
            mask[vertex, [color for color in colors if color < k]] = True
        return mask


def numbered_graph(
    n: int, ends: np.ndarray, weights: np.ndarray | None = None, first: int = 1
) -> Graph:
    """A graph labeled from `first` on, from an (m, 2) array of indices that are in range."""
    labels = range(first, first + n)
    return Graph._from_parts(parts_of_pairs(labels, ends[:, 0], ends[:, 1], weights))
