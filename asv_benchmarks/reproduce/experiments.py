"""The runs themselves. Each gives an outcome that JSON can hold."""

import time
from typing import Any

import numpy as np

import vcolor
from asv_benchmarks.common.recount import count_colors, count_conflicts, require
from asv_benchmarks.common.report import machine
from asv_benchmarks.reproduce.paper import KICKED_SHARE
from asv_benchmarks.reproduce.plan import Job, graph_named
from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._costs.model import CostModel
from vcolor._crossover.gh import gh_classes
from vcolor._methods.genetic import GeneticSearch
from vcolor._methods.search import Population, Task
from vcolor._schedule.budget import Budget
from vcolor._solvers.edge_costs import EdgeCosts

Outcome = dict[str, Any]

_SAMPLED_PAIRS = 8
_RANDOM_PAIRS = 64
_KICKS = 32


def unassigned_share(parents: np.ndarray, k: int, by_size: bool = True) -> float:
    """Of the vertices, when the first half of `parents` is crossed with the second."""
    pairs = len(parents) // 2
    # A generator of its own, so that watching does not change the run.
    rng = np.random.default_rng(0)
    children = gh_classes(parents[:pairs], parents[pairs : 2 * pairs], k, rng, by_size)
    return float((children == UNASSIGNED).mean())


class Watch:
    """Notes a search's restarts, and what GH crossover leaves unassigned."""

    def __init__(self, search: GeneticSearch, sampled: bool) -> None:
        self._k, self._sampled = search.model.k, sampled
        self._breed, self._restarts = search.breed, search.restarts
        search.breed, search.restarts = self._watched_breed, self._watched_restarts
        self.restarts, self.children = 0, 0
        self.unassigned: list[float] = []  # by generation, since the last restart

    def _watched_breed(self, parents: Population) -> np.ndarray:
        if self._sampled:
            self.unassigned.append(unassigned_share(parents.colors[: 2 * _SAMPLED_PAIRS], self._k))
        children = self._breed(parents)
        self.children += len(children)
        return children

    def _watched_restarts(self, scores: np.ndarray) -> bool:
        if restarts := self._restarts(scores):
            self.restarts, self.unassigned = self.restarts + 1, []
        return restarts


def evolve(job: Job) -> Outcome:
    """One of the paper's methods at a fixed k, from random colorings as in the paper."""
    graph, rng = graph_named(job.graph), np.random.default_rng(job.seed)
    model = CostModel(EdgeCosts(graph, weighted=False).scaled, job.k)
    search = job.method._search(Task(model, rng))
    watch = Watch(search, sampled=job.part in ("gpb", "opening"))
    search.start(model.random_population(1, rng))
    budget, course = Budget(job.seconds, job.moves), []
    while True:
        budget.pause_at = budget.work + 50_000  # about 50 ms, to note the course
        search.advance(budget)
        course.append((budget.moves, search.best.score))
        if not search.best.score or budget.over:
            break
    conflicts = count_conflicts(graph.adjacency, search.best.colors, job.k)
    require(conflicts == search.best.score, "the conflicts are right")
    random_parents = model.random_population(2 * _RANDOM_PAIRS, rng)
    return {
        "conflicts": conflicts,
        "moves": budget.moves,
        "generations": search.generations,
        "crossovers": watch.children,
        "restarts": watch.restarts,
        "course": course,
        "unassigned": watch.unassigned,
        "unassigned_at_random": unassigned_share(random_parents, job.k, by_size=False),
    }


def recovery(graph: vcolor.Graph, colors: np.ndarray, seed: int) -> Outcome:
    """Kick copies of a proper coloring, and let each descend."""
    k, rng = int(colors.max()) + 1, np.random.default_rng(seed)
    kicked = vcolor.kick(np.tile(colors, (_KICKS, 1)), k, KICKED_SHARE, rng=rng)
    started = time.process_time()
    descended = vcolor.vertex_descent(graph, kicked, k, rng=rng)
    seconds, adjacency = time.process_time() - started, graph.adjacency
    return {
        "descent_seconds": seconds / _KICKS,
        "kicked": [count_conflicts(adjacency, member, k) for member in kicked],
        "descended": [count_conflicts(adjacency, member, k) for member in descended],
        "distances": (vcolor.partition_distance(colors, descended) / len(colors)).tolist(),
    }


def fewest_colors(job: Job) -> Outcome:
    graph = graph_named(job.graph)
    result = vcolor.color(graph, method=job.method, time_limit=job.seconds, rng=job.seed)
    outcome = {"colors": count_colors(graph.adjacency, result.colors), "moves": result.moves}
    if isinstance(job.method, vcolor.KickStart):
        outcome |= recovery(graph, result.colors, job.seed)
    return outcome


def run(job: Job) -> tuple[Job, Outcome]:
    graph_named(job.graph)  # reading it is no part of the time
    started = time.process_time()
    outcome = fewest_colors(job) if job.k is None else evolve(job)
    return job, {**outcome, "seconds": time.process_time() - started, "machine": machine()}
