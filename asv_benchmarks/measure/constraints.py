"""Equitable colorings, exams that must fit the seats, and list colorings."""

import numpy as np
from scipy.sparse import csr_array

import vcolor
from asv_benchmarks.common.data import data_file, dimacs_file, dimacs_graph
from asv_benchmarks.common.recount import count_colors, count_conflicts, require
from asv_benchmarks.common.report import Row, print_table, spread, tally
from asv_benchmarks.measure.best_known import EQUITABLE_COLORS
from asv_benchmarks.measure.fewest_colors import compare_with_best_known, timed_coloring
from asv_benchmarks.measure.settings import Settings

SEATS = {"car-s-91": 1550}
QUASIGROUP_ORDERS = {"qwhdec.order18.holes120.1": 18, "qwhdec.order30.holes316.1": 30}
CASES = EQUITABLE_COLORS | SEATS | QUASIGROUP_ORDERS


def enrollments(name: str) -> csr_array:
    """(students, exams), from a Toronto file that has a line of exams for each student."""
    lines = data_file("toronto", f"{name}.stu").read_text().splitlines()
    pairs = {(row, int(exam) - 1) for row, line in enumerate(lines) for exam in line.split()}
    return csr_array((np.ones(len(pairs), int), tuple(np.transpose(sorted(pairs)))))


def timetable_row(name: str, seconds: float, seeds: range) -> Row:
    sits, seats = enrollments(name), SEATS[name]
    sizes, periods, times = sits.sum(0), [], []
    for seed in seeds:
        result, found_after = timed_coloring(
            vcolor.column_graph(sits), seconds, seed, capacity=seats, sizes=sizes
        )
        require(np.bincount(result.colors, sizes).max() <= seats, "each period fits the seats")
        periods.append(count_colors(sits.T @ sits, result.colors))
        times.append(found_after)
    return name, len(sizes), seats, result.lower_bound, spread(periods), spread(times)


def list_row(name: str, seconds: float, seeds: range) -> Row:
    graph, k = dimacs_graph(name), QUASIGROUP_ORDERS[name]
    allowed, conflicts, times = vcolor.read_allowed(dimacs_file(name), k), [], []
    for seed in seeds:
        result = vcolor.k_color(graph, k, allowed=allowed, time_limit=seconds, rng=seed)
        require(allowed[np.arange(len(allowed)), result.colors].all(), "the lists are kept")
        conflicts.append(count_conflicts(graph.adjacency, result.colors, k))
        times.append(result.runtime)
    return name, k, tally(left == 0 for left in conflicts), spread(conflicts), spread(times)


def measure(settings: Settings) -> None:
    seconds = settings.seconds(60)
    if names := settings.among(EQUITABLE_COLORS):
        chosen = {name: EQUITABLE_COLORS[name] for name in names}
        compare_with_best_known(chosen, settings, seconds, equitable=True)
    if names := settings.among(SEATS):
        print(f"`color(clashes, capacity=seats, sizes=enrollments, time_limit={seconds:g})`\n")
        header = ("Problem", "Exams", "Seats", "Lower bound", "Periods", "Found after, s")
        print_table(header, (timetable_row(name, seconds, settings.seeds) for name in names))
    if names := settings.among(QUASIGROUP_ORDERS):
        seconds = settings.seconds(30)
        print(f"`k_color(graph, k, allowed=lists, time_limit={seconds:g})`\n")
        header = ("Graph", "k", "Proper", "Conflicts", "Seconds")
        print_table(header, (list_row(name, seconds, settings.seeds) for name in names))
