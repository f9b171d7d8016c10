"""The best proper coloring: Carter's cost, re-plans beside `milp`, and sum coloring."""

import time

import networkx as nx
import numpy as np
from scipy import optimize, sparse

import vcolor
from asv_benchmarks.benchmarks.inputs import CARTER
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.recount import count_conflicts, require
from asv_benchmarks.common.report import Row, print_table, spread, tally
from asv_benchmarks.measure.constraints import enrollments
from asv_benchmarks.measure.settings import Settings

# The file, its periods, the seats, and the seconds.
SPREAD = {
    "car-s-91": ("car-s-91", 35, None, 20),
    "car-s-91-long": ("car-s-91", 35, None, 300),
    "hec-s-92": ("hec-s-92", 18, None, 10),
    "hec-s-92-seats": ("hec-s-92", 18, 800, 10),
}
REPLANS = {"replan": ("hec-s-92", 18, None, 5), "replan-seats": ("hec-s-92", 18, 800, 5)}
SUMS = {"DSJC125.1": 10, "DSJC125.5": 25, "myciel6": 10}  # the colors on offer
CASES = SPREAD | REPLANS | SUMS
_N_REPLANS, _LATE, _MILP_SECONDS = 10, 20, 120


def _problem(sits: sparse.csr_array, seats: int | None) -> tuple[sparse.csr_array, dict]:
    return sits.T @ sits, {"capacity": seats, "sizes": sits.sum(0)} if seats else {}


def _check(shared: sparse.csr_array, colors: np.ndarray, k: int, bounds: dict) -> None:
    require(not count_conflicts(shared, colors, k), "the coloring is proper")
    fits = not bounds or np.bincount(colors, bounds["sizes"]).max() <= bounds["capacity"]
    require(fits, "each period fits the seats")


def _spread_row(name: str, settings: Settings) -> Row:
    file, k, seats, seconds = SPREAD[name]
    sits, seconds, costs = enrollments(file), settings.seconds(seconds), []
    shared, bounds = _problem(sits, seats)
    edges = sparse.triu(shared, 1, format="coo")
    for seed in settings.seeds:
        result = vcolor.min_cost_color(
            shared, k, proximity=CARTER, time_limit=seconds, rng=seed, **bounds
        )
        _check(shared, result.colors, k, bounds)
        apart = abs(result.colors[edges.row] - result.colors[edges.col])
        require(result.cost == edges.data @ (32 >> apart.clip(max=6)), "it costs what it says")
        costs.append(result.cost / np.count_nonzero(sits.sum(1)))
    return file, k, seats or "", f"{seconds:g}", spread(costs, "{:.2f}".format)


def fewest_moves(shared: sparse.csr_array, old: np.ndarray, k: int, bounds: dict) -> int | None:
    """By `milp`, if it proves that in time. Each clique may have one exam in a period."""
    graph, n = nx.from_scipy_sparse_array(sparse.triu(shared, 1)), len(old)
    cliques, covered = [], np.eye(n, dtype=bool)
    for clique in sorted(nx.find_cliques(graph), key=len, reverse=True):
        if not covered[np.ix_(clique, clique)].all():
            covered[np.ix_(clique, clique)] = True
            cliques.append(np.isin(np.arange(n), clique))
    rules = [(sparse.kron(sparse.eye_array(n), np.ones((1, k))), 1, 1)]
    for rows, most in [
        (cliques, 1),
        *([([bounds["sizes"]], bounds["capacity"])] if bounds else []),
    ]:
        rules.append(
            (sparse.kron(np.array(rows, float).reshape(-1, n), sparse.eye_array(k)), 0, most)
        )
    answer = optimize.milp(
        (np.arange(k) != old[:, None]).ravel().astype(float),
        constraints=rules,
        integrality=1,
        bounds=(0, 1),
        options={"time_limit": _MILP_SECONDS},
    )
    return round(answer.fun) if answer.status == 0 else None


def _replan_row(name: str, settings: Settings) -> Row:
    """Each late enrollment gives a student one more exam."""
    file, k, seats, seconds = REPLANS[name]
    moved, matches, proofs, times, milp_times = [], [], [], [], []
    for instance in range(_N_REPLANS):
        rng, sits = (
            np.random.default_rng([settings.seeds[0], instance]),
            enrollments(file).toarray(),
        )
        shared, bounds = _problem(sparse.csr_array(sits), seats)
        old = vcolor.k_color(shared, k, max_moves=10**7, rng=rng, **bounds).colors
        for student in rng.integers(len(sits), size=_LATE):
            sits[student, (rng.random(sits.shape[1]) - sits[student]).argmax()] = 1
        shared, bounds = _problem(sparse.csr_array(sits), seats)
        began = time.perf_counter()
        fewest = fewest_moves(shared, old, k, bounds)
        milp_times.append(time.perf_counter() - began)
        for seed in settings.seeds:
            result = vcolor.min_cost_color(
                shared, k, keep=old, time_limit=settings.seconds(seconds), rng=seed, **bounds
            )
            _check(shared, result.colors, k, bounds)
            moved.append(np.count_nonzero(result.colors != old))
            require(fewest is None or result.lower_bound <= fewest, "its bound holds")
            matches += [] if fewest is None else [moved[-1] == fewest]
            proofs.append(result.optimal)
            times.append(result.runtime)
    tallies = tally(matches), tally(proofs)
    return file, seats or "", spread(moved), *tallies, spread(times), spread(milp_times)


def _sum_row(name: str, settings: Settings) -> Row:
    graph, k, seconds, sums = dimacs_graph(name), SUMS[name], settings.seconds(10), []
    for seed in settings.seeds:
        costs = range(1, k + 1)
        colors = vcolor.min_cost_color(
            graph, k, color_costs=costs, time_limit=seconds, rng=seed
        ).colors
        _check(graph.adjacency, colors, k, {})
        sums.append((colors + 1).sum())
    return name, k, f"{seconds:g}", spread(sums)


def measure(settings: Settings) -> None:
    tables = [
        (SPREAD, _spread_row, ("Problem", "Periods", "Seats", "Limit, s", "Carter's cost")),
        (
            REPLANS,
            _replan_row,
            ("Re-plans of", "Seats", "Moved", "As `milp` proves", "Proved", "Seconds", "`milp`, s"),
        ),
        (SUMS, _sum_row, ("Graph", "Colors on offer", "Limit, s", "Sum")),
    ]
    for cases, row, header in tables:
        if names := settings.among(cases):
            print_table(header, (row(name, settings) for name in names))
