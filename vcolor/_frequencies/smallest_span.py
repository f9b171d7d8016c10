"""Separation problems: channels from 0, with each edge's ends at least its weight apart."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from vcolor._frequencies.channels import channel_objective
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._goals.descent_over_k import DescentOverK
from vcolor._goals.effort import DefaultEffort
from vcolor._goals.goal import Resources
from vcolor._graph import Array, Graph
from vcolor._graph.limits import check_channels, check_memory
from vcolor._objective import Constraints, Objective, Trait
from vcolor._portfolio.problem import Problem
from vcolor._results import Plan
from vcolor._solvers.call import Call


def first_fit_channels(separation: csr_array, order: np.ndarray) -> np.ndarray:
    """Give each vertex in turn the lowest channel that its placed neighbors leave open."""
    channels = np.full(len(order), -1, np.int64)
    for vertex in order:
        row = slice(*separation.indptr[vertex : vertex + 2])
        taken = channels[separation.indices[row]]
        taken, distances = taken[taken >= 0], separation.data[row][taken >= 0]
        # A neighbor closes the open interval from `below` to `above`.
        below, above = taken - distances, taken + distances
        by_start = below.argsort()
        candidates = np.maximum.accumulate(np.append(0, above[by_start]))
        channels[vertex] = candidates[np.append(candidates[:-1] <= below[by_start], True).argmax()]
    return channels


class SmallestSpan(DescentOverK):
    """Its colors are the channels, between two margins."""

    needs = Trait.NONNEGATIVE

    def __init__(self, problem: Problem, resources: Resources, separation: csr_array) -> None:
        super().__init__(problem, resources)
        self._separation, self._margin = separation, problem.constraints.margin

    def _construct(self, initial: Array | None) -> None:
        widest = int(self._separation.data.max(initial=0))
        self._raise_bound(widest + (self._graph.n > 0) + 2 * self._margin, "")
        self._record(first_fit_channels(self._separation, np.argsort(-self._separation.sum(1))))
        if self._best_score > self.lower_bound:  # even with no time
            self._cliques.advance(self._budget)

    def _record(self, colors: Array) -> bool:
        """In the order of a valid plan, first fit moves no vertex up, and often frees channels."""
        self._effort = DefaultEffort(self._budget, self._graph.n)  # for each span anew
        channels = first_fit_channels(self._separation, colors.argsort())
        return super()._record(channels + self._margin)

    def _starts_for(self, objective: Objective) -> Array:
        assert self._budget.best is not None
        return np.minimum(self._budget.best.colors, objective.k - 1 - self._margin)[None]

    def _bound_by(self, clique: Array) -> None:
        """In the order of their channels, a clique's vertices form a spanning tree."""
        tree = minimum_spanning_tree(self._separation[clique][:, clique])
        span = int(tree.sum()) + 1 + 2 * self._margin
        self._raise_bound(span, f"the separations in a clique of {len(clique)} vertices")


def span_of(channels: np.ndarray) -> int:
    return int(np.ptp(channels)) + 1 if len(channels) else 0


def band_problem(graph: Graph, k: int) -> FrequencyProblem:
    check_channels(graph.n_vertices, k)
    return FrequencyProblem(np.arange(k), separation=graph, labels=graph.labels)


def smallest_span(graph: Graph, **search: Any) -> Plan:
    """A valid plan on few channels. Without a limit, each span gets the default effort."""
    call = Call(**{"max_moves": None, "callback": None} | search)
    widest = int(graph.adjacency.data.max(initial=0))
    check_memory(f"a separation of {widest:,}", 32 * graph.n_vertices * widest)
    band = band_problem(graph, widest + 1)  # its weights are those of any larger span
    objective, _, unit = channel_objective(band.channels, band._pairs, band.allowed)
    margin = objective.weights.reach
    problem = Problem(objective, Constraints(margin=margin), call.method)
    goal = SmallestSpan(problem, call.resources, band.separation)

    def answer(best: np.ndarray) -> Plan:
        course = call.course(lambda colors: colors - margin, unit)
        course["history"]["k"] -= 2 * margin
        optimal = span_of(best) + 2 * margin <= goal.lower_bound
        return Plan(best - margin, 0.0, 0, optimal, **course, _labels=graph.labels)

    return call.solve(goal, None, answer, lambda best: f"{span_of(best)} channels")
