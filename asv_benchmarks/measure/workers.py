"""What a second process gains."""

import math
import sys
from concurrent.futures import Executor, ProcessPoolExecutor

import vcolor
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.report import Row, figure, print_table, spread
from asv_benchmarks.measure.settings import Settings

CASES = {"DSJC250.5": 28, "DSJC500.5": 48}


def _fixed_work() -> float:
    graph = vcolor.generators.gnp(240, 0.5, rng=0)
    return vcolor.k_color(graph, 26, max_moves=20_000, rng=0).runtime


def _crowding(pair: Executor) -> float:
    """How many times as long the same call takes beside another: 1 on two whole cores."""
    alone = pair.submit(_fixed_work).result()
    return max(call.result() for call in [pair.submit(_fixed_work) for _ in range(2)]) / alone


def rows(name: str, seconds: float, seeds: range) -> list[Row]:
    graph, k = dimacs_graph(name), CASES[name]
    runs: dict[int, list[vcolor.Result]] = {1: [], 2: []}
    crowding = []
    for seed in seeds:
        with ProcessPoolExecutor(2) as pair:
            _crowding(pair)  # starts the processes
            crowding.append(_crowding(pair))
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
            spread(crowding) if workers > 1 else "-",
        )
        for workers, results in runs.items()
    ]


def measure(settings: Settings) -> None:
    seconds = settings.seconds(120)
    print(f"`k_color(graph, k, time_limit={seconds:g}, workers=workers)`\n")
    header = ("Graph", "k", "Workers", "Moves a second", "Seconds to a proper coloring", "Crowding")
    names = settings.among(CASES)
    print_table(header, (row for name in names for row in rows(name, seconds, settings.seeds)))
