"""What a second process gains."""

import math
import sys

import vcolor
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.report import Row, figure, print_table, spread
from asv_benchmarks.measure.settings import Settings

CASES = {"DSJC250.5": 28, "DSJC500.5": 48}


def rows(name: str, seconds: float, seeds: range) -> list[Row]:
    graph, k = dimacs_graph(name), CASES[name]
    runs: dict[int, list[vcolor.Result]] = {1: [], 2: []}
    for seed in seeds:
        for workers, results in runs.items():
            run = vcolor.k_color(graph, k, time_limit=seconds, rng=seed, workers=workers)
            results.append(run)
            outcome = f"{run.runtime:.1f} s, {run.moves:,} moves, {run.cost} conflicts"
            print(f"{name}, seed {seed}, workers={workers}: {outcome}", file=sys.stderr, flush=True)
    return [
        (
            name,
            k,
            workers,
            figure(sum(run.moves for run in results) / sum(run.runtime for run in results)),
            spread([run.runtime if run.proper else math.inf for run in results]),
        )
        for workers, results in runs.items()
    ]


def measure(settings: Settings) -> None:
    seconds = settings.seconds(120)
    print(f"`k_color(graph, k, time_limit={seconds:g}, workers=workers)`\n")
    header = ("Graph", "k", "Workers", "Moves a second", "Seconds to a proper coloring")
    names = settings.among(CASES)
    print_table(header, (row for name in names for row in rows(name, seconds, settings.seeds)))
