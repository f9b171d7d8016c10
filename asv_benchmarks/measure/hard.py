"""Colors for a budget, and time to a given k, on graphs where colors are hard to save."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import vcolor
from asv_benchmarks.common.data import dimacs_graph, matrix_named
from asv_benchmarks.common.recount import count_colors
from asv_benchmarks.common.report import Row, print_table, spread, tally
from asv_benchmarks.measure.fewest_colors import timed_coloring
from asv_benchmarks.measure.settings import Settings
from asv_benchmarks.race import shuffled, solve_with_vcolor


def _dimacs(name: str, seed: int) -> vcolor.Graph:
    return shuffled(dimacs_graph(name), seed)


def _random(n: int, density: float, seed: int) -> vcolor.Graph:
    return vcolor.generators.gnp(n, density, rng=seed)


def _columns(name: str, seed: int) -> vcolor.Graph:
    """Not shuffled, since a user's columns come in the order that the greedy rules gain from."""
    return vcolor.column_graph(matrix_named(name))


class Case(NamedTuple):
    build: Callable[[int], vcolor.Graph]  # from a seed
    seconds: float | None  # None is the default effort
    k: int | None = None


CASES = {
    "DSJC1000.5-default": Case(partial(_dimacs, "DSJC1000.5"), None),
    "DSJC1000.5": Case(partial(_dimacs, "DSJC1000.5"), 30),
    "flat1000_50_0": Case(partial(_dimacs, "flat1000_50_0"), 10),
    "G2000.5": Case(partial(_random, 2000, 0.5), 15),
    "G500.9": Case(partial(_random, 500, 0.9), 10),
    "G1000.9": Case(partial(_random, 1000, 0.9), 20),
    "latin_square_10": Case(partial(_dimacs, "latin_square_10"), 60),
    "wap08a": Case(partial(_dimacs, "wap08a"), 30),
    "lp_maros_r7-default": Case(partial(_columns, "lp_maros_r7"), None),
    "DSJC1000.5-at-83": Case(partial(_dimacs, "DSJC1000.5"), 300, 83),
    "flat1000_76_0-at-82": Case(partial(_dimacs, "flat1000_76_0"), 600, 82),
    "le450_25c-at-25": Case(partial(_dimacs, "le450_25c"), 3600, 25),
    "DSJC500.5-at-47": Case(partial(_dimacs, "DSJC500.5"), 3600, 47),
    "DSJC1000.5-at-82": Case(partial(_dimacs, "DSJC1000.5"), 3600, 82),
    "flat1000_76_0-at-81": Case(partial(_dimacs, "flat1000_76_0"), 3600, 81),
}


def colors_row(name: str, settings: Settings) -> Row:
    case, counts, found, total = CASES[name], [], [], []
    seconds = settings.time_limit or case.seconds
    for seed in settings.seeds:
        graph = case.build(seed)
        result, found_after = timed_coloring(graph, seconds, seed)
        counts.append(count_colors(graph.adjacency, result.colors))
        found.append(found_after)
        total.append(result.runtime)
    return name, seconds or "-", spread(counts), spread(found), spread(total)


def time_row(name: str, settings: Settings) -> Row:
    build, seconds, k = CASES[name]
    seconds = settings.seconds(seconds)
    times = [solve_with_vcolor(build(seed), k, seed, seconds)[0] for seed in settings.seeds]
    return name, seconds, tally(map(math.isfinite, times)), spread(times)


def measure(settings: Settings) -> None:
    if names := [name for name in settings.cases if not CASES[name].k]:
        print("`color(graph, time_limit=limit)`\n")
        header = ("Case", "Limit, s", "Colors", "Found after, s", "Seconds in all")
        print_table(header, (colors_row(name, settings) for name in names))
    if names := [name for name in settings.cases if CASES[name].k]:
        print("`k_color(graph, k, time_limit=limit)`\n")
        header = ("Case", "Limit, s", "Solved", "CPU s")
        print_table(header, (time_row(name, settings) for name in names))
