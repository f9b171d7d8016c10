"""What a graph file holds."""

from dataclasses import dataclass

import numpy as np

from vcolor._graph import Graph
from vcolor._graph.checks import as_count
from vcolor._graph.limits import check_memory
from vcolor._graph.parts import parts_of_pairs
from vcolor._wording import argument

_MOST_IDLE_CELLS = 2**24  # Of a mask that is so wide for the sake of a stray color.


@dataclass(frozen=True)
class GraphFile:
    graph: Graph
    reading: str  # How the file was understood, for the summary.
    # The colors, from 0, that each listed vertex may take. Other vertices may take any.
    color_lists: dict[int, list[int]] | None = None
    # Whether the weights are the least distances between the colors of each edge's ends.
    is_band: bool = False
    sizes: np.ndarray | None = None  # The students of each exam, if it holds enrollments.
    n_students: int = 0

    def allowed(self, k: int | None = None) -> np.ndarray:
        """The color lists as an (n, k) mask; by default, up to the highest listed color."""
        lists, n = self.color_lists or {}, self.graph.n_vertices
        if k is None:
            k = 1 + max((max(colors) for colors in lists.values() if colors), default=-1)
            if k == 0:
                raise ValueError(
                    f"the file lists no colors (DIMACS 'f' lines), so {argument('k')} is needed"
                )
            n_useful = n + sum(map(len, lists.values()))
            if k > n_useful and n * k > _MOST_IDLE_CELLS:
                raise ValueError(
                    f"the file lists the color {k:,}, but it can use no more than {n_useful:,}; "
                    f"number its colors from 1, or give {argument('k')}"
                )
        k = as_count("k", k, minimum=1)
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
