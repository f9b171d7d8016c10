"""Max-k-cut on Gset graphs, also with all weights scaled."""

import math
from typing import NamedTuple

import vcolor
from asv_benchmarks.common.data import data_file
from asv_benchmarks.common.recount import conflict_weights, require
from asv_benchmarks.common.report import Row, print_table, spread
from asv_benchmarks.measure.settings import Settings


class Case(NamedTuple):
    graph: str
    k: int
    best_known: int
    factor: float = 1


CASES = {
    "G1-2": Case("G1", 2, 11624),
    "G11-2": Case("G11", 2, 564),
    "G14-2": Case("G14", 2, 3064),
    "G22-2": Case("G22", 2, 13359),
    "G43-2": Case("G43", 2, 6660),
    "G1-3": Case("G1", 3, 15165),
    "G22-3": Case("G22", 3, 17169),
    "G43-3": Case("G43", 3, 8573),
}
CASES |= {
    f"{name}-{size}": CASES[name]._replace(factor=factor)
    for name in ("G1-3", "G22-3", "G43-3")
    for size, factor in (("tiny", 1e-9), ("huge", 1e9))
}
HEADER = ("Graph", "k", "Weights times", "Best known", "Cut", "Share of the best known")


def row(case: Case, seconds: float, seeds: range) -> Row:
    weights = vcolor.read_graph(data_file("gset", case.graph), "gset").adjacency
    scaled, cuts = weights * case.factor, []
    for seed in seeds:
        result = vcolor.k_color(scaled, case.k, weighted=True, time_limit=seconds, rng=seed)
        cost = conflict_weights(weights, result.colors).sum()
        require(result.colors.max() < case.k, f"the colors are below {case.k}")
        require(math.isclose(result.cost / case.factor, cost, abs_tol=1e-6), "the cost is right")
        cuts.append(weights.sum() / 2 - cost)
    share = spread((cut / case.best_known for cut in cuts), "{:.2%}".format)
    return case.graph, case.k, f"{case.factor:g}", case.best_known, spread(cuts), share


def measure(settings: Settings) -> None:
    seconds = settings.seconds(30)
    print(f"`k_color(graph, k, weighted=True, time_limit={seconds:g})`\n")
    print_table(HEADER, (row(CASES[name], seconds, settings.seeds) for name in settings.cases))
