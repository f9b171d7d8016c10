"""Race vcolor's default k_color against the C++ solver HEAD, in turns on one core."""

import argparse
import math
import os
import statistics
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import vcolor
from asv_benchmarks.common.arguments import (
    add_seed_options,
    chosen_cases,
    executable,
    positive_number,
)
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.head import solve_with_head
from asv_benchmarks.common.recount import count_conflicts, require
from asv_benchmarks.common.report import Row, figure, machine, print_table, spread, tally


class Case(NamedTuple):
    k: int
    head_steps: int  # HEAD's -i, tuned for the graph
    seeds: int
    cap: float  # seconds


class Heat(NamedTuple):
    """The CPU seconds of one seed."""

    head: float | None  # None where HEAD sat out
    vcolor: float


CASES = {
    "DSJC250.5": Case(28, 6000, 5, 60),
    "flat300_28_0": Case(31, 4000, 5, 60),
    "le450_15c": Case(15, 5600, 5, 60),
    "le450_25c": Case(26, 30000, 5, 60),
    "DSJC500.5": Case(48, 8000, 3, 300),
    "flat1000_76_0": Case(83, 20000, 1, 600),
    "DSJC1000.5": Case(84, 20000, 1, 600),
}
HEADER = ("Graph", "k", "HEAD solved", "HEAD, CPU s", "vcolor solved", "vcolor, CPU s", "Ratio")


def solve_with_vcolor(graph: vcolor.Graph, k: int, seed: int, cap: float) -> tuple[float, int]:
    """CPU seconds to a proper coloring, and the moves that it took."""
    started = time.process_time()
    result = vcolor.k_color(graph, k, time_limit=cap, rng=seed)
    seconds = time.process_time() - started
    require(count_conflicts(graph.adjacency, result.colors, k) == result.cost, "the cost is right")
    return seconds if result.proper else math.inf, result.moves


def shuffled(graph: vcolor.Graph, seed: int) -> vcolor.Graph:
    order = np.random.default_rng(seed).permutation(graph.n_vertices)
    return vcolor.Graph(graph.adjacency[order][:, order])


def heats(name: str, options: argparse.Namespace) -> Iterator[Heat]:
    case = CASES[name]
    cap = options.cap or case.cap
    for seed in range(options.first_seed, options.first_seed + (options.seeds or case.seeds)):
        graph = shuffled(dimacs_graph(name), seed) if options.shuffle else dimacs_graph(name)
        heat = f"{name}, k = {case.k}, seed {seed}:"
        theirs = None
        if seed < options.first_seed + options.head_seeds:
            theirs, starts = solve_with_head(
                options.head, graph, case.k, case.head_steps, seed, cap
            )
            print(heat, f"HEAD {figure(theirs)} s, starts: {starts}", flush=True)
        ours, moves = solve_with_vcolor(graph, case.k, seed, cap)
        print(heat, f"vcolor {figure(ours)} s, moves: {moves:,}", flush=True)
        yield Heat(theirs, ours)


def summary(name: str, times: list[Heat]) -> Row:
    theirs = [heat.head for heat in times if heat.head is not None]
    ours = [heat.vcolor for heat in times]
    row: list[object] = [name, CASES[name].k]
    for seconds in (theirs, ours):
        row += [tally(map(math.isfinite, seconds)), spread(seconds)]
    return [*row, figure(statistics.median(ours) / statistics.median(theirs))]


def parse(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m asv_benchmarks.race", description=__doc__)
    parser.add_argument("head", type=executable, help="the path of a HEAD executable")
    parser.add_argument("graphs", nargs="*", help=f"of {', '.join(CASES)} (all)")
    add_seed_options(parser, "5, or fewer on the large graphs")
    parser.add_argument(
        "--head-seeds", type=positive_number, default=math.inf, help="how many HEAD runs (all)"
    )
    parser.add_argument("--cap", type=positive_number, help="seconds for a run (60 to 600)")
    parser.add_argument("--shuffle", action="store_true", help="renumber the vertices by seed")
    parser.add_argument("--core", type=int, help="pin both solvers to this core (Linux)")
    options = parser.parse_intermixed_args(argv)
    options.graphs = chosen_cases(parser, options.graphs, CASES)
    if options.core is not None:
        try:
            os.sched_setaffinity(0, {options.core})
        except (AttributeError, OSError, ValueError):
            parser.error(f"cannot pin to core {options.core}")
    return options


def main(argv: list[str] | None = None) -> None:
    options = parse(argv)
    for name in options.graphs:
        dimacs_graph(name)  # a missing file is better found now
    times: dict[str, list[Heat]] = {}
    try:
        for name in options.graphs:
            for heat in heats(name, options):
                times.setdefault(name, []).append(heat)
    finally:
        print()
        print_table(HEADER, (summary(name, pairs) for name, pairs in times.items()))
        print("Medians and ranges; a run that hit its cap counts as ∞. The ratio is vcolor's")
        print(f"median over HEAD's. {machine()}.")


if __name__ == "__main__":
    main()
