"""Time over work for each search alone. Shares are only fair if these ratios are alike."""

import itertools
import pickle
import statistics
import timeit
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.sparse import eye_array

import vcolor
from asv_benchmarks.benchmarks.inputs import (
    CARTER,
    exam_clashes,
    network,
    random_crossings,
    stencil,
)
from asv_benchmarks.common.report import print_table, spread
from asv_benchmarks.measure.large_graphs import random_sparse
from asv_benchmarks.measure.settings import Settings
from vcolor._arguments.cost_terms import CostTerms
from vcolor._arguments.edge_costs import EdgeCosts
from vcolor._constructions.first_fit import largest_first
from vcolor._constructions.recoloring import fitted
from vcolor._constructions.starts import starting_colorings
from vcolor._frequencies.channels import channel_objective
from vcolor._goals.clique_search import clique_rounds
from vcolor._objective import Constraints, Objective, Trait, edge_sum
from vcolor._portfolio.lineup import LINEUP
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._portfolio.search_at_k import SearchAtK
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Budget, Memory, Search, Task
from vcolor.generators import geometric, gnp

Case = tuple[Problem, int]  # and k, which is too small, so that no search ends early
_RATIO = "{:.2f}".format


def _plain(graph: object, k: int, **constraints: object) -> Case:
    problem = Problem(conflicts_of(vcolor.Graph(graph)), Constraints(**constraints))
    return problem.with_facts(within_reach=True), k


def _weighted(graph: object, k: int, **constraints: object) -> Case:
    matrix = vcolor.Graph(graph).adjacency.tocoo()
    weighted = matrix.astype(float)
    weighted.data = 1.0 + matrix.row.astype(np.int64) * matrix.col % 9
    weights = EdgeCosts(vcolor.Graph(weighted), weighted=True).scaled
    return Problem(edge_sum(weights), Constraints(**constraints)), k


def _channels(n: int) -> Case:
    problem = network(n)
    objective = channel_objective(problem.channels, problem._pairs, problem.allowed)[0]
    return Problem(objective, Constraints(allowed=objective.allowed.T)), objective.k


def _priced(graph: object, k: int, **terms: object) -> Case:
    """Here k is ample, so that the greedy start is proper."""
    return Problem(CostTerms(vcolor.Graph(graph), k, **terms).scaled().objective), k


def _million(scale: float, **constraints: object) -> Case:
    return _plain(random_sparse(max(round(10**6 * scale), 100)), 4, **constraints)


CASES: dict[str, Callable[..., Case]] = {
    "small": lambda _: _plain(gnp(90, 0.5, rng=0), 13),
    "small-structured": lambda _: _plain(geometric(150, 0.5, rng=0), 25),
    "small-weighted": lambda _: _weighted(gnp(100, 0.5, rng=0), 12),
    "small-equitable": lambda _: _plain(gnp(125, 0.5, rng=0), 16, equitable=True),
    "small-channels": lambda _: _channels(40),
    "many-colors": lambda _: _plain(gnp(250, 0.9, rng=0), 70),
    "few-colors": lambda _: _plain(gnp(500, 0.1, rng=0), 12),
    "tiny-equitable": lambda _: _weighted(gnp(17, 1), 2, equitable=True),
    "full-classes": lambda _: _plain(gnp(48, 0.5, rng=0), 8, equitable=True),
    "small-sum": lambda _: _priced(gnp(125, 0.5, rng=0), 30, color_costs=range(30)),
    "timetable": lambda _: _priced(exam_clashes(600), 24, proximity=CARTER),
    "sparse-timetable": lambda scale: _priced(
        exam_clashes(max(round(30_000 * scale), 30)), 24, proximity=CARTER
    ),
    "strip": lambda _: _weighted(sum(eye_array(400, k=k) for k in range(1, 9)), 3),
    "stencil": lambda _: _plain(vcolor.column_graph(stencil(9, 9, 9)).adjacency[::-1, ::-1], 7),
    "dense": lambda _: _plain(gnp(1000, 0.5, rng=0), 83),
    "dense-structured": lambda _: _plain(geometric(1000, 0.4, rng=0), 120),
    "vast": lambda scale: _plain(random_crossings(max(round(6000 * scale), 100)), 70),
    "dense-cut": lambda _: _weighted(gnp(1000, 0.05, rng=0), 3),
    "dense-equitable": lambda _: _plain(gnp(500, 0.5, rng=0), 50, equitable=True),
    "dense-channels": lambda _: _channels(400),
    "sparse-equitable": lambda scale: _million(scale / 10, equitable=True),
    "million": _million,
}


def _search(kind: type[Search], case: Case, seconds: float, seed: int) -> Budget:
    """With the turns and the history that it has in a call. A large graph gets longer."""
    (problem, k), rng = case, np.random.default_rng(seed)
    objective = problem.at(k)
    starts = fitted(objective, largest_first(objective.graph, rng)[None], rng)
    alone = replace(problem, searches=(kind,))
    task = Task(objective, rng, starts, Memory(descending=True, least_colors=k - 1))
    search = SearchAtK(alone, Reduction(objective, reduce=False), task)
    budget = Budget(seconds * (1 + objective.graph.pass_work / 4000))
    while not (search.finished or budget.over):
        search.advance(budget)
        budget.log(search.status)
    return budget


def _greedy_rules(case: Case, seconds: float, seed: int) -> Budget:
    graph, budget = case[0].objective.graph, Budget()
    for _ in starting_colorings(graph, np.random.default_rng(seed), budget):
        pass
    return budget


def _cliques(case: Case, seconds: float, seed: int) -> Budget:
    graph, budget = case[0].objective.graph, Budget()
    rounds = clique_rounds(graph, np.random.default_rng(seed), budget, lambda: graph.n, len)
    list(itertools.islice(rounds, 3))
    return budget


def _yardstick() -> float:
    """The seconds of some fixed NumPy calls, which show how fast the machine is just now."""
    values = np.arange(2000)
    return min(
        timeit.repeat(lambda: (values[::-1] + 1).take(values).argmin(), number=200, repeat=3)
    )


def _ratio(run: Callable[..., Budget], *arguments: object) -> tuple[float, float]:
    """Microseconds over work, and the yardstick around that run."""
    before, budget = _yardstick(), run(*arguments)
    return 1e6 * budget.runtime / max(budget.work, 1), (before + _yardstick()) / 2


def _runs(objective: Objective) -> dict[str, Callable[..., Budget]]:
    kinds = [kind for kind in LINEUP if objective.has(kind.needs) and kind.suits(objective)]
    runs = {kind.__name__: partial(_search, kind) for kind in kinds}
    if objective.has(Trait.UNIT | Trait.NO_BOUNDS):
        runs |= {"Greedy rules": _greedy_rules, "Cliques": _cliques}
    return runs


def measure(settings: Settings) -> None:
    timings: dict[str, dict[str, list[tuple[float, float]]]] = {}
    cases = {name: CASES[name](settings.scale) for name in settings.cases}
    for seed, (name, case) in itertools.product(settings.seeds, cases.items()):
        for label, run in _runs(case[0].at(case[1])).items():
            # A copy has nothing that earlier runs derived from the graph.
            timing = _ratio(run, pickle.loads(pickle.dumps(case)), settings.seconds(0.5), seed)
            timings.setdefault(label, {}).setdefault(name, []).append(timing)
    usual = statistics.median(
        yardstick for row in timings.values() for cell in row.values() for _, yardstick in cell
    )
    rows, ratios = [], []
    for label, row in timings.items():
        cells = {name: np.median([ratio * usual / by for ratio, by in row[name]]) for name in row}
        ratios += cells.values()
        by_case = ", ".join(f"{name} {ratio:.2f}" for name, ratio in cells.items())
        rows.append((label, spread(cells.values(), _RATIO), by_case))
    print("Microseconds for a unit of work, at the machine's usual speed in this run.\n")
    print_table(("Search", "Over the cases", "By case"), rows)
    ordered = np.sort(ratios)
    within = (ordered.searchsorted(1.5 * ordered, "right") - np.arange(len(ordered))).max()
    print(f"In all {spread(ratios, _RATIO)}; {within} of {len(ratios)} within a factor of 1.5.\n")
