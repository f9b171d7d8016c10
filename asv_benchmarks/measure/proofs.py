"""Time to a proved chromatic number, beside a SAT solver; and bounds where there is no proof."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import vcolor
from asv_benchmarks.common import sat
from asv_benchmarks.common.data import dimacs_graph, matrix_named
from asv_benchmarks.common.recount import count_colors, require
from asv_benchmarks.common.report import Row, figure, print_table, spread, tally
from asv_benchmarks.measure import libraries
from asv_benchmarks.measure.pauli import clash_graph
from asv_benchmarks.measure.settings import Settings
from vcolor.generators import gnp, mycielski, queen

PEERS = ("python-sat",)
_RANDOM_GRAPHS = 10


def _wheel(n: int) -> vcolor.Graph:
    rim = np.arange(n - 1)
    spokes = np.column_stack([rim, np.full(n - 1, n - 1)])
    return vcolor.Graph.from_edges(np.vstack([np.column_stack([rim, np.roll(rim, 1)]), spokes]))


def _among_isolated(graph: vcolor.Graph, count: int) -> vcolor.Graph:
    return vcolor.Graph(np.pad(graph.adjacency.toarray(), (0, count)))


_Case = tuple[Callable[[], vcolor.Graph], float | None]  # and its time limit
_SMALL = {
    "myciel3": partial(dimacs_graph, "myciel3"),
    "1-FullIns_3": partial(dimacs_graph, "1-FullIns_3"),
    "wheel-1000": partial(_wheel, 1000),
    "myciel3-isolated": lambda: _among_isolated(mycielski(3), 990),
}
_FILES = "DSJC125.1 ash331GPIA will199GPIA 2-FullIns_3 2-Insertions_3.col.b mug88_1 1-FullIns_4"
NAMED: dict[str, _Case] = {
    **{name: (build, 30) for name, build in _SMALL.items()},
    **{f"{name}-default": (build, None) for name, build in _SMALL.items()},
    **{name: (partial(dimacs_graph, name), 30) for name in _FILES.split()},
    "mycielski-5": (partial(mycielski, 5), 30),
    "queen-8": (partial(queen, 8), 30),
    "cryg2500": (lambda: vcolor.column_graph(matrix_named("cryg2500")), 30),
    "DSJR500.1c": (partial(dimacs_graph, "DSJR500.1c"), 5),
    "H2O-qubit-wise": (partial(clash_graph, "H2O", qubit_wise=True), 5),
}
# Vertices, density, and whether CaDiCaL runs too: it has no time limit, and can take hours.
RANDOM = {
    f"G{n}-{p}": (n, p, n <= 60)
    for n, p in [(60, 0.5), (70, 0.5), (80, 0.5), (80, 0.3), (120, 0.1), (100, 0.9)]
}
CASES = NAMED | RANDOM


def _solved(graph: vcolor.Graph, seconds: float | None, seed: int) -> vcolor.Result:
    result = vcolor.color(graph, time_limit=seconds, rng=seed)
    require(count_colors(graph.adjacency, result.colors) == result.n_colors, "the count is right")
    return result


def named_row(name: str, settings: Settings) -> Row:
    build, seconds = NAMED[name]
    graph, seconds = build(), settings.time_limit or seconds
    results = [_solved(graph, seconds, seed) for seed in settings.seeds]
    colors, bounds, times = zip(
        *((r.n_colors, r.lower_bound, r.runtime) for r in results), strict=True
    )
    return (
        name,
        graph.n_vertices,
        seconds or "-",
        spread(colors),
        spread(bounds),
        tally(result.optimal for result in results),
        spread(times),
    )


def _cadical(graph: vcolor.Graph) -> tuple[int, float]:
    clique = sat.largest_clique(graph.adjacency)
    started = time.perf_counter()
    return sat.chromatic_number(graph.adjacency, clique), time.perf_counter() - started


def random_rows(settings: Settings) -> Iterator[Row]:
    for n, p, beside_sat in map(RANDOM.get, settings.among(RANDOM)):
        times, sat_times, proofs = [], [], []
        for seed in range(settings.seeds[0], settings.seeds[0] + _RANDOM_GRAPHS):
            graph = gnp(n, p, rng=seed)
            result = _solved(graph, settings.seconds(30), seed)
            times.append(result.runtime)
            proofs.append(result.optimal)
            if beside_sat and libraries.installed_peers(PEERS):
                chromatic, seconds = _cadical(graph)
                require(result.lower_bound <= chromatic <= result.n_colors, "the bound holds")
                sat_times.append(seconds)
        peer = [figure(sum(sat_times)), figure(sum(times) / sum(sat_times))] if sat_times else "--"
        yield n, p, tally(proofs), spread(times), figure(sum(times)), *peer


def measure(settings: Settings) -> None:
    if names := settings.among(NAMED):
        header = ("Graph", "Vertices", "Limit, s", "Colors", "Lower bound", "Proved", "Seconds")
        print_table(header, (named_row(name, settings) for name in names))
    if settings.among(RANDOM):
        libraries.note_missing_peers(PEERS)
        print(f"`color(graph, time_limit={settings.seconds(30):g})` on random graphs\n")
        header = ("Vertices", "Density", "Proved", "Seconds", "In all", "CaDiCaL, in all", "Ratio")
        print_table(header, random_rows(settings))
