"""The runs themselves. Each gives an outcome that JSON can hold."""

import math
import pickle
import time
from functools import partial
from pathlib import Path

import numpy as np

import vcolor
from asv_benchmarks.benchmarks.searches import plain_objective
from asv_benchmarks.common.recount import count_colors, count_conflicts, require
from asv_benchmarks.common.report import machine
from asv_benchmarks.measure.fewest_colors import timed_coloring
from asv_benchmarks.reproduce.kicks import KICKED_SHARES, recovery
from asv_benchmarks.reproduce.paper import KICKED_CONFLICTS
from asv_benchmarks.reproduce.plan import Job, graph_named
from asv_benchmarks.reproduce.store import Outcome, write_whole
from vcolor._constructions.recoloring import UNASSIGNED
from vcolor._crossover.gh import gh_classes
from vcolor._scheduler import Budget, Population, Task
from vcolor._searches.genetic import GeneticSearch

_SAMPLED_PAIRS = 8
_RANDOM_PAIRS = 64
SAVE_EVERY = 60  # CPU seconds


def unassigned_share(parents: np.ndarray, k: int, by_size: bool = True) -> float:
    """Of the vertices, when the first half of `parents` is crossed with the second."""
    pairs = len(parents) // 2
    # A generator of its own, so that watching does not change the run.
    rng = np.random.default_rng(0)
    children = gh_classes(parents[:pairs], parents[pairs : 2 * pairs], k, rng, by_size)
    return float((children == UNASSIGNED).mean())


class Watch:
    """Notes a search's restarts, its moves a descent, and what GH crossover leaves unassigned."""

    def __init__(self, search: GeneticSearch, budget: Budget, sampled: bool) -> None:
        self._k, self._budget, self._sampled = search.objective.k, budget, sampled
        self._breed = partial(type(search).breed, search)
        self._restarts = partial(type(search).restarts, search)
        search.breed, search.restarts = self._watched_breed, self._watched_restarts
        self.restarts, self.children, self._members = 0, 0, search.size
        self.moves_a_descent = math.nan  # over the generations that were completed
        self.unassigned: list[float] = []  # by generation, since the last restart

    def _watched_breed(self, parents: Population) -> np.ndarray:
        if self._sampled:
            self.unassigned.append(unassigned_share(parents.colors[: 2 * _SAMPLED_PAIRS], self._k))
        children = self._breed(parents)
        self.children += len(children)
        return children

    def _watched_restarts(self, scores: np.ndarray) -> bool:
        if not self._budget.over:
            descents = self.children + (1 + self.restarts) * self._members
            self.moves_a_descent = self._budget.moves / descents
        if restarts := self._restarts(scores):
            self.restarts, self.unassigned = self.restarts + 1, []
        return restarts


class Evolution:
    """One of the paper's methods at a fixed k, from random colorings as in the paper."""

    def __init__(self, job: Job) -> None:
        self.rng = rng = np.random.default_rng(job.seed)
        objective = plain_objective(graph_named(job.graph), job.k)
        self.search = job.method._search(Task(objective, rng, objective.random_population(1, rng)))
        self.budget, self.seconds = Budget(max_moves=job.moves), 0.0
        self.course: list[tuple[int, int]] = []  # the moves and the conflicts at each record
        self.watch = Watch(self.search, self.budget, sampled=job.part in ("gpb", "opening"))
        self.search.start()

    def advance(self) -> None:
        budget, course, started = self.budget, self.course, time.process_time()
        budget.pause_at = budget.work + 10_000  # about 10 ms, to note the course
        self.search.advance(budget)
        if not course or self.search.best.score < course[-1][1]:
            if not course or course[-1][1] > KICKED_CONFLICTS:
                self.to_kick = self.search.best.colors
            course.append((budget.moves, self.search.best.score))
        self.seconds += time.process_time() - started


def evolve(job: Job, checkpoint: Path) -> Outcome:
    """It goes on from `checkpoint`, and saves itself there now and then."""
    state = pickle.loads(checkpoint.read_bytes()) if checkpoint.exists() else Evolution(job)
    search, watch, saved_at = state.search, state.watch, state.seconds
    goal = KICKED_CONFLICTS if job.part == "recovery" else 0
    while True:
        state.advance()
        is_late = state.seconds >= (job.seconds or math.inf)
        if search.best.score <= goal or state.budget.over or is_late:
            break
        if state.seconds >= saved_at + SAVE_EVERY:
            write_whole(checkpoint, pickle.dumps(state))
            saved_at = state.seconds
    graph, rng = graph_named(job.graph), state.rng
    conflicts = count_conflicts(graph.adjacency, search.best.colors, job.k)
    require(conflicts == search.best.score, "the conflicts are right")
    outcome = {
        "conflicts": conflicts,
        "seconds": state.seconds,
        "moves": state.budget.moves,
        "moves_a_descent": watch.moves_a_descent,
        "generations": search.generations,
        "crossovers": watch.children,
        "restarts": watch.restarts,
        "course": [*state.course, (state.budget.moves, conflicts)],
        "unassigned": watch.unassigned,
    }
    if job.part == "opening":
        outcome |= unassigned_at_the_start(graph, job.k, rng)
    if job.part in ("recovery", "kick-start"):
        kicked = state.to_kick
        outcome["before_kick"] = count_conflicts(graph.adjacency, kicked, job.k)
        outcome["kicks"] = [recovery(graph, kicked, job.k, share, rng) for share in KICKED_SHARES]
    return outcome


def unassigned_at_the_start(graph: vcolor.Graph, k: int, rng: np.random.Generator) -> Outcome:
    """Readings of "at the beginning of the run" that come before the first generation."""
    random = rng.integers(k, size=(2 * _RANDOM_PAIRS, graph.n_vertices))
    minima = vcolor.vertex_descent(graph, random, k, patience=0, rng=rng)
    return {
        "unassigned_at_random": unassigned_share(random, k, by_size=False),
        "unassigned_before_descent": unassigned_share(random, k),
        "unassigned_at_first_minima": unassigned_share(minima, k),
    }


def fewest_colors(job: Job) -> Outcome:
    graph, started = graph_named(job.graph), time.process_time()
    result, found_after = timed_coloring(graph, job.seconds, job.seed, method=job.method)
    return {
        "colors": count_colors(graph.adjacency, result.colors),
        "seconds": time.process_time() - started,
        "found_after": found_after,
    }


def run(job: Job, checkpoint: Path) -> tuple[Job, Outcome]:
    outcome = fewest_colors(job) if job.k is None else evolve(job, checkpoint)
    return job, {**outcome, "machine": machine()}
