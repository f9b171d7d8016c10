"""Backtracking on the whole graph, on small dense parts of it, and with fewer colors."""

import math
from abc import abstractmethod

import numpy as np

from vcolor._exact.coloring_tree import MOST_VERTICES
from vcolor._exact.decision import Decision, setup_work
from vcolor._graph import Array
from vcolor._graph.traversal import dense_part
from vcolor._objective import Objective, Trait, conflict_ends
from vcolor._scheduler import Meter, Proof, Scored, Task
from vcolor._searches.exact import ExactSearch


class Tuning:
    most_for_whole = 4 * MOST_VERTICES  # which may yet fall into components that fit
    smallest_part, growth, largest_part = 32, 2, 1024  # vertices
    part_work = 4  # times its setup, after which a part must promise an end within as much again
    side_share = 1 / 2  # for parts and for fewer colors, against 1 for the whole graph
    slight_share = 1 / 8  # for a whole that is beyond reach, and for parts after one of each size


class _Deciding(ExactSearch):
    """Asks one `Decision` after another. Its proofs hold whatever the class bounds."""

    needs = Trait.PROPER_IS_FREE
    method = "backtracking"
    _decision: Decision | None = None

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        graph = self.objective.graph
        self.step_work = setup_work(graph)
        if graph.is_vast or not graph.is_packed:  # only small parts, or a quick reduction
            self.step_work = min(self.step_work, 20 * graph.pass_work + 5000)

    @abstractmethod
    def _next_decision(self) -> Decision | None:
        """None if it has nothing more to ask."""

    @abstractmethod
    def _learn_from(self, decision: Decision, meter: Meter) -> None:
        """Told after each step that has not refuted k."""

    def _step(self, meter: Meter) -> float:
        if decision := self._decision:
            before = decision.work
            decision.step()
        elif decision := self._next_decision():
            before, self._decision = 0, decision
        else:
            self.finished = True
            return 0.0
        if decision.refuted and decision.k == self.objective.k:
            self._refute()
        else:
            self._learn_from(decision, meter)
        work = decision.work - before
        self.step_work = work if self._work_left() > meter.work_left else 0.0
        return work


class Backtracking(_Deciding):
    """Whether the graph has a proper coloring within the lists."""

    _offered: Array | None = None

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        is_small = objective.n <= Tuning.most_for_whole and not objective.graph.is_vast
        return is_small and not objective.floor

    def start(self) -> None:
        self._offered = self.task.starts[0].copy()

    def offer(self, coloring: Scored) -> None:
        self._offered = coloring.colors

    def _work_left(self) -> float:
        return self._decision.work_left if self._decision else math.inf

    def _promise(self, meter: Meter) -> float:
        return Tuning.slight_share if meter.work_left < self._work_left() < math.inf else 1.0

    def _next_decision(self) -> Decision:
        return Decision(self.objective.graph, self.objective.k, self.objective.allowed, self.rng)

    def _learn_from(self, decision: Decision, meter: Meter) -> None:
        if self._offered is not None:
            decision.take(self._offered)
            self._offered = None
        self.finished = decision.ended
        if decision.coloring is not None:
            self.keep(decision.coloring, meter)


class HardSubgraphs(_Deciding):
    """Dense parts around a conflict. If one has no proper coloring, neither has the graph."""

    _size, _has_tried_all_sizes = Tuning.smallest_part, False
    _work = _patience = 0.0  # on the parts before this one, and for this one
    _conflicts: Array | None = None  # (2, edges) of `_colors`

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return not objective.floor and objective.n >= 2 * Tuning.smallest_part

    def start(self) -> None:
        self._colors = self.task.starts[0].copy()

    def offer(self, coloring: Scored) -> None:
        self._colors, self._conflicts = coloring.colors, None

    def _promise(self, meter: Meter) -> float:
        return Tuning.slight_share if self._has_tried_all_sizes else Tuning.side_share

    def _next_decision(self) -> Decision | None:
        graph, allowed = self.objective.graph, self.objective.allowed
        if self._size > min(graph.n // 2, Tuning.largest_part):
            self._size, self._has_tried_all_sizes = Tuning.smallest_part, True
        if self._conflicts is None:
            self._conflicts = np.array(conflict_ends(graph, self._colors))
        if not self._conflicts.size:  # only the class bounds are in the way
            return None
        vertices = dense_part(graph, self.rng.choice(self._conflicts, axis=1), self._size)
        part, lists = graph.among(vertices), None if allowed is None else allowed[:, vertices]
        decision = Decision(part, self.objective.k, lists, self.rng)
        decision.work += 1500 + 0.005 * graph.n + 0.04 * self._size * graph.n_entries / graph.n
        self._size, self._patience = Tuning.growth * self._size, Tuning.part_work * setup_work(part)
        return decision

    def _learn_from(self, decision: Decision, meter: Meter) -> None:
        patience = self._patience + (self._work + decision.work) / 4
        if decision.ended or min(decision.work, decision.work_left) >= patience:
            self._decision, self._work = None, self._work + decision.work


class FewerColors(_Deciding):
    """The graph without its lists, which has a clique to fix and often a far smaller tree.

    In a descent it works upward from the lower bound, which it raises where k is out of reach.
    """

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.finished = not task.memory.descending and self.objective.has(Trait.NO_LISTS)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return Backtracking.suits(objective)

    def _promise(self, meter: Meter) -> float:
        return Tuning.side_share

    def _next_decision(self) -> Decision | None:
        objective, memory = self.objective, self.task.memory
        k = max(self.proof.colors, memory.least_colors, 1) if memory.descending else objective.k
        if k >= objective.k + (not objective.has(Trait.NO_LISTS)):  # which `Backtracking` asks
            return None
        return Decision(objective.graph, k, None, self.rng)

    def _learn_from(self, decision: Decision, meter: Meter) -> None:
        if decision.refuted:
            self.proof, self._decision = Proof(self.method, colors=decision.k + 1), None
            self._count_fruitless(-decision.work)
        elif decision.ended:
            self.finished = True
            if decision.coloring is not None:
                self.keep(decision.coloring, meter)
