"""The operators, over graph sizes and populations."""

import time

import vcolor

from .inputs import HARD_K, dense_graph, random_colorings

_STEPS = 500


class _OnPopulation:
    params = ((125, 1000), (1, 32))
    param_names = ("vertices", "population")

    def setup(self, n: int, size: int) -> None:
        self.k = HARD_K[n]
        self.colors = random_colorings(size, n, self.k)
        self.mates = random_colorings(size, n, self.k, seed=1)


class Variation(_OnPopulation):
    def time_gh_crossover(self, n: int, size: int) -> None:
        vcolor.gh_crossover(self.colors, self.mates, self.k, rng=0)

    def time_uniform_crossover(self, n: int, size: int) -> None:
        vcolor.uniform_crossover(self.colors, self.mates, rng=0)

    def time_partition_distance(self, n: int, size: int) -> None:
        vcolor.partition_distance(self.colors, self.mates)

    def time_kick(self, n: int, size: int) -> None:
        vcolor.kick(self.colors, self.k, 0.1, rng=0)


class OnGraph(_OnPopulation):
    def setup(self, n: int, size: int) -> None:
        super().setup(n, size)
        self.graph = dense_graph(n)

    def time_conflicts(self, n: int, size: int) -> None:
        vcolor.conflicts(self.graph, self.colors)

    def time_cost_matrix(self, n: int, size: int) -> None:
        vcolor.cost_matrix(self.graph, self.colors, self.k)

    def time_vertex_descent(self, n: int, size: int) -> None:
        vcolor.vertex_descent(self.graph, self.colors, self.k, patience=5, rng=0)

    def time_tabu_search(self, n: int, size: int) -> None:
        vcolor.tabu_search(self.graph, self.colors, self.k, steps=_STEPS, rng=0)


class PerMove:
    """A search within its genetic loop, from warm colorings. Its moves are known only afterward."""

    params = ((125, 1000), (8, 32), ("descent", "tabu"))
    param_names = ("vertices", "population", "search")
    unit = "microseconds"

    def setup(self, n: int, size: int, search: str) -> None:
        self.graph, self.k = (
            dense_graph(n),
            HARD_K[n] - 1,
        )  # out of reach, so that no run ends early
        starts = random_colorings(size, n, self.k)
        self.starts = vcolor.vertex_descent(self.graph, starts, self.k, patience=0, rng=0)

    def track_time_per_move(self, n: int, size: int, search: str) -> float:
        method = vcolor.HCA(size) if search == "tabu" else vcolor.GPB(size)
        started = time.process_time()
        result = vcolor.k_color(
            self.graph, self.k, method=method, initial=self.starts, max_moves=3000 * size, rng=0
        )
        return 1e6 * (time.process_time() - started) / result.moves
