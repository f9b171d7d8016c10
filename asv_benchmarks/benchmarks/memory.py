"""Peak memory. It is that of the whole process, with the interpreter and the input."""

import vcolor

from .inputs import HARD_K, dense_graph, fixed_search, network, sparse_graph


class Dense:
    params = ((125, 1000), ("auto", "gpb"))
    param_names = ("vertices", "method")

    def peakmem_k_color(self, n: int, method: str) -> None:
        vcolor.k_color(dense_graph(n), HARD_K[n], method=method, **fixed_search(n))


class Sparse:
    params = (1000, 200_000)
    param_names = ("vertices",)

    def peakmem_greedy_color(self, n: int) -> None:
        vcolor.greedy_color(sparse_graph(n), "largest_first", rng=0)

    def peakmem_color(self, n: int) -> None:
        vcolor.color(sparse_graph(n), max_moves=20 * n, rng=0)


class Frequencies:
    params = (100, 1000)
    param_names = ("carriers",)

    def peakmem_assign_frequencies(self, n: int) -> None:
        vcolor.assign_frequencies(network(n), **fixed_search(n))
