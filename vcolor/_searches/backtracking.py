"""Backtracking on the whole graph, on small dense parts of it, and with fewer colors."""

import math

import numpy as np

from vcolor._exact.coloring_tree import MOST_VERTICES
from vcolor._exact.decision import Decision, setup_work
from vcolor._graph.neighborhoods import dense_part
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.exact import ExactSearch
from vcolor._searches.search import Scored, Task


class Tuning:
    most_for_whole = 4 * MOST_VERTICES  # which may yet fall into components that fit
    smallest_part, growth, largest_part = 32, 2, 1024  # vertices
    part_work = 4  # times its setup, after which a part must promise an end within as much again
    within_reach, beyond_reach = 8, 1 / 4  # the whole graph's share, against 1 for another line
    later_parts = 1 / 4  # the share of the parts, once each size has had a turn


class Backtracking(ExactSearch):
    """Three lines of search take turns, each one `Decision` at a time."""

    proof = "backtracking"
    _has_wrapped = False
    _conflicts: Array | None = None  # (2, edges) of `_colors`

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        model = task.model
        self._work = {}  # by line
        if model.n <= Tuning.most_for_whole:
            self._work["whole"] = 0.0
            if task.descending or model.allowed is not None:
                self._work["fewer"] = 2 * setup_work(model)
        if model.n >= 2 * Tuning.smallest_part:
            self._work["part"] = 1.0
        self._decisions: dict[str, Decision] = {}
        self._part_size, self._part_patience = Tuning.smallest_part, 0.0
        self.step_work = min(setup_work(model), 20 * model.weights.recount_work + 5000)

    def start(self, colorings: Array) -> None:
        self._colors, self._is_new = colorings[0].copy(), False

    def offer(self, coloring: Scored) -> None:
        self._colors, self._is_new, self._conflicts = coloring.colors, True, None

    @property
    def work_left(self) -> float:  # type: ignore[override]
        whole = self._decisions.get("whole")
        return whole.work_left if whole else math.inf

    def _step(self, budget: Meter) -> float:
        shares = {
            "whole": self._share_of_whole(budget),
            "part": Tuning.later_parts if self._has_wrapped else 1.0,
            "fewer": 1.0,
        }
        line = min(self._work, key=lambda line: self._work[line] / shares[line])
        decision = self._decisions.get(line)
        before = decision.work if decision else -self.model.weights.recount_work
        if decision is None:
            decision = self._begin(line)
        elif line == "whole" and self._is_new:
            decision.take(self._colors)
            self._is_new = False
        else:
            decision.step()
        work = (decision.work if decision else 0) - before
        self.step_work = work if self.work_left > budget.work_in_sight else 0.0
        self._work[line] += work
        if decision is None:
            del self._work[line]
        else:
            self._learn_from(line, decision)
            self._decisions[line] = decision
            if decision.ended or (line == "part" and self._drags_on(decision)):
                del self._decisions[line]
        self.finished |= not self._work
        return work

    def _share_of_whole(self, budget: Meter) -> float:
        if self.work_left == math.inf:  # not known yet
            return 1.0
        return (
            Tuning.within_reach if self.work_left <= budget.work_in_sight else Tuning.beyond_reach
        )

    def _begin(self, line: str) -> Decision | None:
        """The line's next question, if it has one."""
        model = self.model
        if line == "whole":
            self._is_new = True
            return Decision(model, self.rng)
        if line == "part":
            return self._next_part()
        # Without its lists, the graph has a clique to fix, and often a far smaller tree.
        known = max(self.least_colors, self.task.memory.get("least colors", 0))
        k = known if self.task.descending else model.k
        if k > model.k - (model.allowed is None):
            return None
        return Decision(Objective(model.weights, max(k, 1)), self.rng)

    def _next_part(self) -> Decision | None:
        """If a part has no proper coloring, then every coloring has a conflict in it."""
        model = self.model
        if self._part_size > min(model.n // 2, Tuning.largest_part):
            self._part_size, self._has_wrapped = Tuning.smallest_part, True
        if self._conflicts is None:
            ends = np.sort(model.weights.conflicts(self._colors), 0)
            self._conflicts = ends[:, np.lexsort(ends)]  # as found, their order differs by worker
        if not self._conflicts.size:  # only the class bounds are in the way
            self.finished = True
            return None
        edge = self.rng.choice(self._conflicts, axis=1)
        part = model.among(dense_part(model.weights.pattern, edge, self._part_size))
        decision = Decision(part, self.rng)
        decision.work += 1000 + 0.02 * self._part_size * len(model.weights.indices) / model.n
        self._part_size *= Tuning.growth
        self._part_patience = Tuning.part_work * setup_work(part)
        return decision

    def _drags_on(self, part: Decision) -> bool:
        return min(part.work, part.work_left) >= self._part_patience + self._work["part"] / 4

    def _learn_from(self, line: str, decision: Decision) -> None:
        if decision.refuted and decision.k == self.model.k:
            self._refute()
        elif decision.refuted:
            self.least_colors = decision.k + 1
            self._count_in_vain(-decision.work)
        elif decision.ended and line != "part":
            del self._work[line]
            if decision.coloring is not None and (line == "whole" or self.model.allowed is None):
                self._hand_over(decision.coloring)
