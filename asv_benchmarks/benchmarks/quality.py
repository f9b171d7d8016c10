"""Answers at a fixed seed and `max_moves`. They repeat exactly, and lower is better."""

import numpy as np

import vcolor

from .inputs import HARD_K, dense_graph, family_graph, fixed_search, network, weighted_graph


class Colors:
    params = ("queen", "random", "flat", "geometric", "sparse")
    param_names = ("family",)
    unit = "colors"

    def setup(self, family: str) -> None:
        self.graph = family_graph(family)

    def track_color(self, family: str) -> int:
        return vcolor.color(self.graph, **fixed_search(self.graph.n_vertices)).n_colors

    def track_dsatur(self, family: str) -> int:
        return int(vcolor.greedy_color(self.graph, rng=0).max()) + 1


class ConstrainedColors:
    params = (30, 125)
    param_names = ("vertices",)
    unit = "colors"

    def track_equitable(self, n: int) -> int:
        return vcolor.color(dense_graph(n), equitable=True, **fixed_search(n)).n_colors

    def track_capacity(self, n: int) -> int:
        sizes = np.random.default_rng(0).integers(1, 20, n)
        return vcolor.color(dense_graph(n), capacity=65, sizes=sizes, **fixed_search(n)).n_colors


class Conflicts:
    params = ((125, 250), ("auto", "gpb", "hca", "kick_start"))
    param_names = ("vertices", "method")
    unit = "conflicts"

    def track_k_color(self, n: int, method: str) -> float:
        return vcolor.k_color(dense_graph(n), HARD_K[n] - 1, method=method, **fixed_search(n)).cost


class WeightedCost:
    params = ((125, 2000), (False, True))
    param_names = ("vertices", "signed")
    unit = "weight"

    def track_three_colors(self, n: int, signed: bool) -> float:
        return vcolor.k_color(weighted_graph(n, signed), 3, weighted=True, **fixed_search(n)).cost


class Frequencies:
    params = (100, 300)
    param_names = ("carriers",)

    def setup(self, n: int) -> None:
        self.plan = vcolor.assign_frequencies(network(n), **fixed_search(n))

    def track_interference(self, n: int) -> float:
        return self.plan.interference

    def track_violations(self, n: int) -> int:
        return self.plan.violations

    track_interference.unit = "interference"
    track_violations.unit = "violations"
