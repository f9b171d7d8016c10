"""Large dense graphs, from a boolean matrix or from Pauli strings. Building the graph is timed."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

import vcolor
from asv_benchmarks.benchmarks.inputs import quartets
from asv_benchmarks.common.data import cgshop_matrix, hamiltonian
from asv_benchmarks.common.recount import count_dense_colors
from asv_benchmarks.common.report import Row, print_table, spread
from asv_benchmarks.measure.isolation import in_subprocess, peak_megabytes
from asv_benchmarks.measure.settings import Settings

Input = np.ndarray | list[str]


def _random(n: int) -> np.ndarray:
    upper = np.triu(np.random.default_rng(0).integers(2, size=(n, n), dtype=bool), 1)
    return upper | upper.T


# The input, and its time limits.
CASES: dict[str, tuple[Callable[[], Input], tuple[float, ...]]] = {
    "reecn3382": (partial(cgshop_matrix, "reecn3382"), (5,)),
    "sqrp7730": (partial(cgshop_matrix, "sqrp7730"), (5,)),
    "vispecn13806": (partial(cgshop_matrix, "vispecn13806"), (20,)),
    "H2O_6-31G": (partial(hamiltonian, "H2O_6-31G"), (1, 20)),
    "quartets-24": (partial(quartets, 24), (30,)),
    "quartets-32": (partial(quartets, 32), (120,)),
    "G1000.5": (partial(_random, 1000), (0.3,)),
    "G4000.5": (partial(_random, 4000), (3,)),
}


def _run(name: str, seconds: float, seed: int) -> tuple[float, ...]:
    given = CASES[name][0]()
    began = time.perf_counter()
    graph = vcolor.Graph(given) if isinstance(given, np.ndarray) else vcolor.pauli_graph(given)
    left = max(seconds - (time.perf_counter() - began), 0)
    result = vcolor.color(graph, time_limit=left, rng=seed)
    spent, peak = time.perf_counter() - began, peak_megabytes()
    first_fit = vcolor.greedy_color(graph, order=range(len(given)))
    counts = (count_dense_colors(given, colors) for colors in (first_fit, result.colors))
    return len(given), *counts, spent, peak


def _row(name: str, seconds: float, seeds: range) -> Row:
    runs = [in_subprocess(_run, name, seconds, seed) for seed in seeds]
    return name, f"{seconds:g}", *map(spread, zip(*runs, strict=True))


def measure(settings: Settings) -> None:
    header = ("Case", "Limit, s", "Vertices", "First fit", "Colors", "Seconds", "Peak MB")
    runs = [(name, settings.seconds(limit)) for name in settings.cases for limit in CASES[name][1]]
    print_table(header, (_row(*run, settings.seeds) for run in dict.fromkeys(runs)))
