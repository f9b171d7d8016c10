"""vcolor beside the coloring libraries that Python users have, on the same graphs."""

import math
import time
from collections.abc import Iterator

import vcolor
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.recount import count_colors
from asv_benchmarks.common.report import Row, print_table, spread
from asv_benchmarks.measure import libraries
from asv_benchmarks.measure.settings import Settings

CASES = ("DSJC250.5", "flat300_28_0", "le450_15c", "DSJR500.5", "wap06a", "DSJC1000.5")
PEERS = ("networkx", "igraph", "rustworkx", "gcol")


def contest(graph: vcolor.Graph, seconds: float, seed: int) -> dict[str, tuple[int, float]]:
    """The colors and the seconds of each solver."""
    adjacency, installed = graph.adjacency, libraries.installed_peers(PEERS)
    outcomes = {}

    def enter(solver: str, call: libraries.Call) -> None:
        started = time.perf_counter()
        answer = call()
        elapsed = time.perf_counter() - started
        outcomes[solver] = count_colors(adjacency, libraries.as_colors(answer)), elapsed

    if "networkx" in installed:
        enter("networkx DSATUR", libraries.networkx_dsatur(adjacency))
    if "igraph" in installed:
        enter("igraph DSATUR", libraries.igraph_greedy(adjacency, "dsatur"))
    if "rustworkx" in installed:
        enter("rustworkx DSATUR", libraries.rustworkx_greedy(adjacency, "Saturation"))
    enter("vcolor DSATUR", lambda: vcolor.greedy_color(graph, rng=seed))
    if "gcol" in installed:
        iterations = math.ceil(seconds * libraries.gcol_pace(graph))
        for solver, algorithm in libraries.GCOL_SEARCHES.items():
            enter(solver, libraries.gcol_search(adjacency, algorithm, iterations, seed))
        seconds = min(outcomes[solver] for solver in libraries.GCOL_SEARCHES)[1]
    enter("vcolor, default", lambda: vcolor.color(graph, rng=seed).colors)
    enter("vcolor, equal time", lambda: vcolor.color(graph, time_limit=seconds, rng=seed).colors)
    return outcomes


def header_and_rows(settings: Settings) -> Iterator[Row]:
    for index, name in enumerate(settings.cases):
        runs = [contest(dimacs_graph(name), settings.seconds(8), seed) for seed in settings.seeds]
        if not index:
            yield "Graph", *runs[0]
        by_solver = (zip(*(run[solver] for run in runs), strict=True) for solver in runs[0])
        yield name, *(f"{spread(colors)} in {spread(times)} s" for colors, times in by_solver)


def measure(settings: Settings) -> None:
    libraries.note_missing_peers(PEERS)
    rows = header_and_rows(settings)
    print_table(next(rows), rows)
    print("Colors and seconds, without the time to build each library's graph. At equal time,")
    print("vcolor's `time_limit` is the time of GCol's better search, if GCol is installed.\n")
