"""Separation problems: channels from 0, with each edge's ends at least its weight apart."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_array

from vcolor._bounds.clique import large_clique
from vcolor._graph import Graph
from vcolor._graph.limits import check_memory
from vcolor._methods.budget import HISTORY_ROWS, PROVED, Budget
from vcolor._solvers.assign_frequencies import assign_frequencies
from vcolor._solvers.frequency_problem import FrequencyProblem
from vcolor._solvers.progress import ProgressBar
from vcolor._solvers.result import Interrupted, Plan


def span_of(channels: np.ndarray) -> int:
    return int(np.ptp(channels)) + 1 if len(channels) else 0


def band_problem(graph: Graph, k: int) -> FrequencyProblem:
    n = graph.n_vertices
    check_memory(f"a problem of {n:,} vertices and {k:,} channels", 32 * max(n, 1) * k)
    return FrequencyProblem(np.arange(k), separation=graph, labels=graph.labels)


def smallest_span(
    graph: Graph, *, time_limit: float | None, rng: Any, progress: bool, **search: Any
) -> Plan:
    """A valid plan on few channels: from a greedy one down, each span started from the last.

    Without a time limit, each span gets the default effort, and the first failure ends the search.
    """
    descent = _Descent(graph, time_limit, np.random.default_rng(rng))
    bar = ProgressBar(descent.budget, lambda: f"{descent.span} channels") if progress else None
    try:
        return descent.answer(descent.run(callback=bar and (lambda _: bar.update()), **search))
    except KeyboardInterrupt:
        raise Interrupted(descent.answer("interrupted")) from None
    finally:
        if bar:
            bar.close()


class _Descent:
    def __init__(self, graph: Graph, time_limit: float | None, rng: np.random.Generator) -> None:
        self.budget = Budget(time_limit)
        self._graph, self._rng, self._is_timed = graph, rng, time_limit is not None
        widest = int(graph.adjacency.data.max(initial=0))
        check_memory(f"a separation of {widest:,}", 32 * graph.n_vertices * widest)
        self._separation = graph.adjacency.astype(np.int64, copy=True)
        self._separation.eliminate_zeros()
        self._bound = max(_clique_span(self._separation, rng), widest + (graph.n_vertices > 0))
        self._best = _first_fit(self._separation, np.argsort(-self._separation.sum(1)))
        self._histories: list[dict[str, np.ndarray]] = []
        # A call with no moves to make gives the greedy plan the form of any other.
        self._start = self._attempt(max(self.span, 1), max_moves=0)
        if not self._is_timed:
            self.budget.max_work = self.span - self._bound  # For the progress bar alone.

    @property
    def span(self) -> int:
        return span_of(self._best)

    def run(self, **search: Any) -> str:
        """Narrow the best plan, and say why that ended."""
        while self.span > self._bound:
            if self.budget.seconds_left <= 0:
                return "time_limit was reached"
            seconds = max(self.budget.seconds_left, 0) if self._is_timed else None
            span = self.span
            plan = self._attempt(span - 1, time_limit=seconds, **search)
            if plan.violations:
                return plan.message
            # In the order of a valid plan, first fit moves no vertex up, and often frees channels.
            self._best = _first_fit(self._separation, plan.channels.argsort())
            self.budget.charge(span - self.span)
        return PROVED

    def answer(self, message: str) -> Plan:
        history = {
            name: np.concatenate([part[name] for part in self._histories])
            for name in self._start.history
        }
        stride = len(history["k"]) // HISTORY_ROWS + 1
        return replace(
            self._start,
            channels=self._best,
            optimal=self.span <= self._bound,
            message=message,
            runtime=self.budget.runtime,
            moves=self.budget.moves,
            history={name: values[::-stride][::-1] for name, values in history.items()},
            population=self._best[None],
        )

    def _attempt(self, k: int, **search: Any) -> Plan:
        problem, started = band_problem(self._graph, k), self.budget.runtime
        initial = np.minimum(self._best, k - 1)
        try:
            plan = assign_frequencies(problem, initial=initial, rng=self._rng, **search)
        except Interrupted as interruption:
            self._log(interruption.result, started)
            raise KeyboardInterrupt from None  # Its plan is not the best valid one.
        self._log(plan, started)
        return plan

    def _log(self, plan: Plan, started: float) -> None:
        offsets = {"moves": self.budget.moves, "runtime": started}
        self._histories.append(
            {name: values + offsets.get(name, 0) for name, values in plan.history.items()}
        )
        self.budget.moves += plan.moves


def _first_fit(separation: csr_array, order: np.ndarray) -> np.ndarray:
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


def _clique_span(separation: csr_array, rng: np.random.Generator) -> int:
    """A lower bound: in the order of their channels, a clique's vertices form a spanning tree."""
    if not separation.nnz:
        return 0
    clique = large_clique(separation.astype(bool), rng)
    return int(csgraph.minimum_spanning_tree(separation[clique][:, clique]).sum()) + 1
