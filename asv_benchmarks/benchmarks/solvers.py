"""The time of whole calls."""

import vcolor

from .inputs import HARD_K, dense_graph, fixed_search, network, sparse_graph, weighted_graph


class _Slow:
    """A few single calls are enough, where each takes about a second."""

    number = 1
    repeat = (2, 5, 5.0)
    rounds = 1
    warmup_time = 0


class ToProperColoring(_Slow):
    params = ((125, 250), ("auto", "hca", "gpb"))
    param_names = ("vertices", "method")

    def setup(self, n: int, method: str) -> None:
        self.graph = dense_graph(n)

    def time_three_seeds(self, n: int, method: str) -> None:
        k = {125: 18, 250: 30}[n]
        for seed in range(3):
            result = vcolor.k_color(self.graph, k, method=method, max_moves=10**7, rng=seed)
            assert result.proper, "giving up would pass for a time"


class ToProof(_Slow):
    params = ("mycielski", "queen", "random", "dense")
    param_names = ("family",)

    def setup(self, family: str) -> None:
        self.graph = {
            "mycielski": vcolor.generators.mycielski(5),
            "queen": vcolor.generators.queen(8),
            "random": dense_graph(60),
            "dense": vcolor.generators.gnp(80, 0.9, rng=0),
        }[family]

    def time_color(self, family: str) -> None:
        result = vcolor.color(self.graph, max_moves=10**7, rng=0)
        assert result.optimal, "giving up would pass for a time"


class DefaultEffort(_Slow):
    params = (30, 250, 1000)
    param_names = ("vertices",)

    def setup(self, n: int) -> None:
        self.graph = dense_graph(n)

    def time_color(self, n: int) -> None:
        vcolor.color(self.graph, rng=0)


class FixedMoves(_Slow):
    params = (125, 250)
    param_names = ("vertices",)

    def setup(self, n: int) -> None:
        self.graph, self.weighted, self.network = dense_graph(n), weighted_graph(n), network(n)

    def time_k_color(self, n: int) -> None:
        vcolor.k_color(self.graph, HARD_K[n] - 1, **fixed_search(n))

    def time_equitable(self, n: int) -> None:
        vcolor.k_color(self.graph, HARD_K[n] - 1, equitable=True, **fixed_search(n))

    def time_weighted(self, n: int) -> None:
        vcolor.k_color(self.weighted, 3, weighted=True, **fixed_search(n))

    def time_assign_frequencies(self, n: int) -> None:
        vcolor.assign_frequencies(self.network, **fixed_search(n))


class GreedyDense:
    params = ((125, 1000), ("largest_first", "dsatur", "rlf"))
    param_names = ("vertices", "strategy")

    def setup(self, n: int, strategy: str) -> None:
        self.graph = dense_graph(n)

    def time_greedy_color(self, n: int, strategy: str) -> None:
        vcolor.greedy_color(self.graph, strategy, rng=0)


class GreedySparse:
    params = ((1000, 100_000), ("largest_first", "dsatur"))
    param_names = ("vertices", "strategy")

    def setup(self, n: int, strategy: str) -> None:
        self.matrix = sparse_graph(n).adjacency

    def time_from_scipy(self, n: int, strategy: str) -> None:
        vcolor.greedy_color(self.matrix, strategy, rng=0)
