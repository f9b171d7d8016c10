"""Draw the colors that vcolor, HEAD, GCol and DSATUR reach on DSJC1000.5, against their time."""

import argparse
import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import vcolor
from asv_benchmarks.common.arguments import add_seed_options, executable, positive_number
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.head import solve_with_head
from asv_benchmarks.common.recount import count_colors
from asv_benchmarks.common.report import machine, print_table, spread
from asv_benchmarks.measure import libraries
from asv_benchmarks.race import shuffled

GRAPH = "DSJC1000.5"
PEERS = ("networkx", "igraph", "gcol")
_SHARES = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1)  # of the longest budget
_HEAD_COLORS = (110, 100, 95, 92, 90, 88, 86, 85, 84, 83)
_HEAD_STEPS = (20_000, 5000, 1000)
_HEAD_NOISE = 2  # seconds, below which a time says too little to drop a step count
_GCOL_SEARCHES = {**libraries.GCOL_SEARCHES, "GCol HEA": 4}
_HEAD_CAP = 3  # times the longest budget

Graphs = dict[int, vcolor.Graph]  # by seed


class Point(NamedTuple):
    """One setting of one solver, with a value for each seed."""

    solver: str
    setting: str
    colors: list[int]
    seconds: list[float]


def _point(
    solver: str, setting: str, graphs: Graphs, prepare: Callable[..., libraries.Call]
) -> Point:
    point = Point(solver, setting, [], [])
    for seed, graph in graphs.items():
        call = prepare(graph, seed)
        started = time.process_time()
        answer = call()
        point.seconds.append(time.process_time() - started)
        point.colors.append(count_colors(graph.adjacency, libraries.as_colors(answer)))
    return point


def _vcolor(seconds: float, graph: vcolor.Graph, seed: int) -> libraries.Call:
    fresh = vcolor.Graph(graph.adjacency)  # without the tables of an earlier call
    return lambda: vcolor.color(fresh, time_limit=seconds, rng=seed).colors


def _gcol(algorithm: int, iterations: int, graph: vcolor.Graph, seed: int) -> libraries.Call:
    return libraries.gcol_search(graph.adjacency, algorithm, iterations, seed)


def python_points(graphs: Graphs, longest: float) -> Iterator[Point]:
    installed, budgets = libraries.installed_peers(PEERS), [longest * share for share in _SHARES]
    for seconds in budgets:
        yield _point("vcolor", f"{seconds:g} s", graphs, partial(_vcolor, seconds))
    greedy = {
        "igraph": lambda graph, _: libraries.igraph_greedy(graph.adjacency, "dsatur"),
        "networkx": lambda graph, _: libraries.networkx_dsatur(graph.adjacency),
    }
    for name, prepare in greedy.items():
        if name in installed:
            yield _point(f"DSATUR, {name}", "", graphs, prepare)
    pace = libraries.gcol_pace(next(iter(graphs.values())))
    for solver, algorithm in _GCOL_SEARCHES.items() if "gcol" in installed else ():
        for seconds in budgets[-4:]:  # its own greedy start takes longer than the others
            iterations = math.ceil(seconds * pace)
            prepare = partial(_gcol, algorithm, iterations)
            yield _point(solver, f"{iterations} iterations", graphs, prepare)


def head_points(executable: str, graphs: Graphs, cap: float) -> Iterator[Point]:
    """Each k gets the quickest of the step counts. One that has lost is not tried at a harder k."""

    def timed(k: int, steps: int, cap: float) -> Point:
        runs = [solve_with_head(executable, g, k, steps, seed, cap) for seed, g in graphs.items()]
        return Point("HEAD", f"{steps} steps", [k] * len(runs), [seconds for seconds, _ in runs])

    counts = list(_HEAD_STEPS)
    for k in _HEAD_COLORS:
        best = timed(k, counts[0], cap)
        for index, steps in enumerate(counts[1:], 1):
            lost_at = max(1.5 * median(best.seconds), _HEAD_NOISE)
            point = timed(k, steps, min(cap, lost_at))
            if median(point.seconds) > lost_at:
                del counts[index:]
                break
            best = min(best, point, key=lambda point: median(point.seconds))
        yield best
        if math.isinf(median(best.seconds)):
            return


def draw(points: list[Point], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import StrMethodFormatter

    figure = Figure(figsize=(7.5, 3.8), layout="constrained")
    ax = figure.subplots()
    styles = {
        "vcolor": {"color": "C0", "lw": 2.5},
        "HEAD": {"color": "C1", "label": "HEAD (C++), told k"},
        "GCol TabuCol": {"color": "C2"},
        "GCol PartialCol": {"color": "C2", "ls": "--", "marker": "^"},
        "GCol HEA": {"color": "C2", "ls": ":", "marker": "v"},
        "DSATUR, igraph": {"color": "gray", "ls": "", "marker": "s"},
        "DSATUR, networkx": {"color": "gray", "ls": "", "marker": "D"},
    }
    for solver, style in styles.items():
        medians = [(median(p.seconds), median(p.colors)) for p in points if p.solver == solver]
        if shown := [pair for pair in medians if math.isfinite(pair[0])]:
            ax.plot(*zip(*shown, strict=True), **{"label": solver, "marker": "o", "ms": 5, **style})
    ax.set(xscale="log", xlabel="CPU seconds", ylabel="Colors (fewer is better)")
    ax.set_title(f"{GRAPH}, a random graph of 1,000 vertices")
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25)
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m asv_benchmarks.colors_by_time", description=__doc__)
    parser.add_argument("head", type=executable, help="the path of a HEAD executable")
    parser.add_argument("picture", type=Path, help="the file to write")
    add_seed_options(parser, "3")
    parser.add_argument(
        "--longest", type=positive_number, default=100, help="budget, in seconds (100)"
    )
    options = parser.parse_args(argv)
    if not libraries.installed_peers(["matplotlib"]):
        parser.error("the picture needs matplotlib: pip install matplotlib")
    seeds = range(options.first_seed, options.first_seed + (options.seeds or 3))
    graphs, points = {seed: shuffled(dimacs_graph(GRAPH), seed) for seed in seeds}, []

    def rows() -> Iterator[tuple[str, ...]]:
        for source in (
            python_points(graphs, options.longest),
            head_points(options.head, graphs, _HEAD_CAP * options.longest),
        ):
            for point in source:
                points.append(point)
                yield point.solver, point.setting, spread(point.colors), spread(point.seconds)

    libraries.note_missing_peers(PEERS)
    print_table(("Solver", "Setting", "Colors", "CPU s"), rows())
    print(f"{machine(*libraries.installed_peers(PEERS))}.")
    draw(points, options.picture)


if __name__ == "__main__":
    main()
