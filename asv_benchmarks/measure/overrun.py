"""By how much `color` passes a short time limit, plain and with constraints."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import vcolor
from asv_benchmarks.common.data import cgshop_matrix, hamiltonian
from asv_benchmarks.common.report import Row, print_table
from asv_benchmarks.measure.large_graphs import random_sparse
from asv_benchmarks.measure.settings import Settings
from vcolor.generators import geometric, gnp

_LIMITS = (0.1, 0.2, 0.35, 0.6, 1, 2)
_SHARE = 0.1  # of the limit, which is not counted
CASES: dict[str, Callable[[], object]] = {
    "sqrp7730": partial(cgshop_matrix, "sqrp7730"),
    "vispecn13806": partial(cgshop_matrix, "vispecn13806"),
    "H2O_6-31G": lambda: vcolor.pauli_graph(hamiltonian("H2O_6-31G")),
    "H2O_6-31G-qubit-wise": lambda: vcolor.pauli_graph(hamiltonian("H2O_6-31G"), qubitwise=True),
    "geometric-5000": partial(geometric, 5000, 0.3, rng=0),
    "G1000.5": partial(gnp, 1000, 0.5, rng=0),
    "G4000.5": partial(gnp, 4000, 0.5, rng=0),
    "G10000.02": partial(gnp, 10_000, 0.02, rng=0),
    "sparse-100000": partial(random_sparse, 100_000),
}


def _constraints(graph: vcolor.Graph) -> list[dict[str, Any]]:
    greedy, rng = vcolor.greedy_color(graph, order=graph.labels), np.random.default_rng(0)
    n, k = len(greedy), greedy.max() + 1
    return [
        {},
        {"fixed": np.where(rng.random(n) < 0.02, greedy, -1)},
        {"capacity": 9 + 4 * n // k, "sizes": rng.integers(1, 9, n)},
        {"equitable": True},
    ]


def _excess(graph: vcolor.Graph, limit: float, seed: int, constraints: dict[str, Any]) -> float:
    """The seconds beyond the limit and its share, or beyond the first coloring if that is later."""
    began = time.perf_counter()
    result = vcolor.color(graph, time_limit=limit, rng=seed, **constraints)
    return time.perf_counter() - began - max((1 + _SHARE) * limit, result.history["runtime"][0])


def _row(name: str, settings: Settings) -> Row:
    graph = vcolor.Graph(CASES[name]())
    limits = [settings.time_limit] if settings.time_limit else _LIMITS
    worst = (
        max(_excess(graph, limit, seed, each) for limit in limits for seed in settings.seeds)
        for each in _constraints(graph)
    )
    return name, *(max(round(1000 * seconds), 0) for seconds in worst)


def measure(settings: Settings) -> None:
    print(f"The most milliseconds beyond the time limit and {_SHARE:.0%} of it.\n")
    header = ("Case", "Plain", "Fixed colors", "Capacity", "Equitable")
    print_table(header, (_row(name, settings) for name in settings.cases))
