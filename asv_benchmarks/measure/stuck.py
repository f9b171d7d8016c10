"""Generated problems on which single moves are stuck, each with a known least number of colors."""

import networkx as nx
import numpy as np
from scipy import sparse

import vcolor
from asv_benchmarks.benchmarks.inputs import full_classes, planar_map, random_matchings
from asv_benchmarks.common.recount import count_colors, require, require_equitable
from asv_benchmarks.common.report import Row, print_table, spread, tally
from asv_benchmarks.measure.fewest_colors import timed_coloring
from asv_benchmarks.measure.settings import Settings


def _exams(seed: int) -> tuple[np.ndarray, dict]:
    rng = np.random.default_rng(seed)
    return np.triu(rng.random((12, 12)) < 0.4), {"capacity": 130, "sizes": rng.integers(10, 90, 12)}


# From a seed and the scale: the graph and its constraints.
CASES = {
    "copies": lambda _, scale: (
        sparse.block_diag([vcolor.generators.queen(6).adjacency] * max(round(200 * scale), 1)),
        {},
    ),
    "matchings": lambda seed, scale: (random_matchings(max(round(500 * scale), 2), 20, seed), {}),
    "round-robin": lambda _, scale: (
        vcolor.line_graph(nx.complete_graph(2 * max(round(50 * scale), 2))),
        {},
    ),
    "map": lambda seed, scale: (
        planar_map(max(round(10_000 * scale), 9), seed),
        {"equitable": True},
    ),
    "full-classes": lambda seed, _: full_classes(seed),
    "exams": lambda seed, _: _exams(seed),
}


def _row(name: str, settings: Settings) -> Row:
    counts, times, proofs = [], [], []
    for seed in settings.seeds:
        given, constraints = CASES[name](seed, settings.scale)
        graph = vcolor.Graph(given)
        result, found_after = timed_coloring(graph, settings.seconds(10), seed, **constraints)
        if "equitable" in constraints:
            require_equitable(result.colors)
        if "sizes" in constraints:
            loads = np.bincount(result.colors, constraints["sizes"])
            require(loads.max() <= constraints["capacity"], "each class is within its capacity")
        counts.append(count_colors(graph.adjacency, result.colors))
        times.append(found_after)
        proofs.append(result.optimal)
    return name, graph.n_vertices, spread(counts), spread(times), tally(proofs)


def measure(settings: Settings) -> None:
    header = ("Case", "Vertices", "Colors", "Found after, s", "Proved optimal")
    print_table(header, (_row(name, settings) for name in settings.cases))
