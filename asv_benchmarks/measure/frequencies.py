"""Frequency plans for COST 259 networks, and DIMACS separation problems."""

import math
from typing import NamedTuple

import numpy as np

import vcolor
from asv_benchmarks.common.data import data_file, dimacs_graph
from asv_benchmarks.common.recount import require
from asv_benchmarks.common.report import Row, figure, print_table, spread
from asv_benchmarks.measure.isolation import in_subprocess, peak_megabytes
from asv_benchmarks.measure.settings import Settings

# The cost of the best published plan, where one was at hand to recount.
RECORDS = {"K": "", "Swisscom": "", "siemens1": "2.200"}
# The channels on offer, and the fewest that suffice. Demands are left out.
SPANS = {"GEOM20": (21, 21), "GEOM60b": (43, 41), "GEOM100a": (70, 66)}
DEFAULT_EFFORT = {"Swisscom-default": "Swisscom"}
CASES = RECORDS | SPANS | DEFAULT_EFFORT


class Outcome(NamedTuple):
    carriers: int
    interference: float
    violations: int
    seconds: float
    megabytes: float


def problem_named(name: str) -> vcolor.FrequencyProblem:
    if name not in SPANS:
        return vcolor.read_cost259(data_file("cost259", f"{name}.scen"))
    separation = dimacs_graph(name, "band").adjacency
    return vcolor.FrequencyProblem(np.arange(SPANS[name][0]), separation=separation)


def recount(problem: vcolor.FrequencyProblem, channels: np.ndarray) -> tuple[float, int]:
    gaps = np.abs(channels[:, None] - channels)
    interference = problem.co_channel.toarray()[gaps == 0].sum()
    interference += problem.adjacent_channel.toarray()[gaps == 1].sum()
    too_close = np.count_nonzero(gaps < problem.separation.toarray())
    permitted = (problem.allowed & (channels[:, None] == problem.channels)).any(1)
    return float(interference) / 2, too_close // 2 + np.count_nonzero(~permitted)


def solve(name: str, seconds: float | None, seed: int) -> Outcome:
    problem = problem_named(name)
    plan = vcolor.assign_frequencies(problem, time_limit=seconds, rng=seed)
    megabytes = peak_megabytes()
    interference, violations = recount(problem, plan.channels)
    require(math.isclose(interference, plan.interference), "the interference is right")
    require(violations == plan.violations, "the violations are right")
    return Outcome(problem.n_carriers, interference, violations, plan.runtime, megabytes)


def row(name: str, seconds: float | None, seeds: range) -> Row:
    outcomes = [in_subprocess(solve, name, seconds, seed) for seed in seeds]
    carriers, interference, violations, times, megabytes = zip(*outcomes, strict=True)
    if name in SPANS:
        return name, carriers[0], *SPANS[name], spread(violations), spread(times)
    peak = figure(max(megabytes))
    return name, carriers[0], RECORDS[name], spread(interference), spread(violations), peak


def measure(settings: Settings) -> None:
    seconds = settings.seconds(60)
    print(f"`assign_frequencies(problem, time_limit={seconds:g})`\n")
    networks = ("Network", "Carriers", "Record", "Interference", "Violations", "Peak MB")
    graphs = ("Graph", "Vertices", "Channels", "Fewest possible", "Violations", "Seconds")
    for header, cases in ((networks, RECORDS), (graphs, SPANS)):
        if names := settings.among(cases):
            print_table(header, (row(name, seconds, settings.seeds) for name in names))
    if names := settings.among(DEFAULT_EFFORT):
        print("`assign_frequencies(problem)`\n")
        print_table(networks, (row(DEFAULT_EFFORT[name], None, settings.seeds) for name in names))
