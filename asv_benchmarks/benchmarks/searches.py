"""The inner searches of the default method, each alone and for a fixed amount of work."""

import numpy as np

import vcolor
from vcolor._arguments.edge_costs import EdgeCosts
from vcolor._exact.coloring_tree import ColoringTree
from vcolor._local_search.extractor import Extractor
from vcolor._local_search.simultaneous import descend_steps
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective, edge_sum
from vcolor._scheduler import Meter

from .inputs import HARD_K, dense_graph, random_colorings


def plain_objective(graph: vcolor.Graph, k: int) -> Objective:
    return edge_sum(EdgeCosts(graph, weighted=False).scaled, k)


class Extraction:
    params = (250, 1000, 2000)
    param_names = ("vertices",)

    def setup(self, n: int) -> None:
        self.graph = dense_graph(n)._layout()

    def _ten_classes(self) -> Extractor:
        extractor, rng = Extractor(self.graph, steps=300), np.random.default_rng(0)
        for _ in range(10):
            extractor.take_class(self.graph, rng, Meter())
        return extractor

    def time_ten_classes(self, n: int) -> None:
        self._ten_classes()

    def track_vertices_left(self, n: int) -> int:
        return len(self._ten_classes().rest)

    track_vertices_left.unit = "vertices"


class SimultaneousDescent:
    params = ((250, 1000), (8, 100))
    param_names = ("vertices", "population")

    def setup(self, n: int, size: int) -> None:
        self.graph, self.k = dense_graph(n), HARD_K[n]
        self.objective, self.colors = (
            plain_objective(self.graph, self.k),
            random_colorings(size, n, self.k),
        )

    def time_200_steps(self, n: int, size: int) -> None:
        descend_steps(
            Walk(self.objective, self.colors, np.random.default_rng(0)), Meter(), steps=200
        )

    def time_to_a_minimum(self, n: int, size: int) -> None:
        vcolor.vertex_descent(
            self.graph, self.colors, self.k, patience=20, simultaneous=True, rng=0
        )


class Backtracking:
    """Ruling out one color fewer than a graph needs, with no reduction and no other search."""

    params = ("mycielski", "random", "queen")
    param_names = ("family",)

    def setup(self, family: str) -> None:
        graph, k = {
            "mycielski": (vcolor.generators.mycielski(5), 5),
            "random": (dense_graph(60), 10),
            "queen": (vcolor.generators.queen(8), 8),
        }[family]
        self.objective = plain_objective(graph, k)

    def time_refutation(self, family: str) -> None:
        tree = ColoringTree(self.objective, np.random.default_rng(0))
        while tree.coloring is None and not tree.exhausted and not tree.overflowed:
            tree.step()
        assert tree.exhausted, "giving up would pass for a time"
