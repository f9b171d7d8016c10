"""What the exact searches share: little work while no end is in sight, and no false coloring."""

import math
from abc import abstractmethod

from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.search import Scored, Search, Task


class Tuning:
    # Of the main search's work. The last k of a descent has no coloring, but a given k often has.
    descending_share, single_share = 1 / 4, 1 / 25
    few_vertices, most_share = 50, 8  # on fewer, a proof is likely to be short, and gets more
    random_edges, random_factor = 10_000, 1 / 5  # a random graph with so many seldom has a proof
    halving_work = 10_000  # which halves the share, so that its work grows as the root of the rest


def seeks_no_conflict(model: Objective) -> bool:
    """Whether a proper coloring of the graph would cost nothing, and is not ruled out yet."""
    weights = model.weights
    return not (weights.reach or weights.signed or model.floor) and bool(weights.values.all())


class ExactSearch(Search):
    delay = 0.0

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.rng = task.rng.spawn(1)[0]  # so that a proof that fails changes no other search

    @abstractmethod
    def _step(self, budget: Meter) -> float:
        """Take one step, of about `step_work`; return its work."""

    @property
    def least_share(self) -> float:  # type: ignore[override]
        least = Tuning.descending_share if self.task.descending else Tuning.single_share
        weights = self.model.weights
        if (
            len(weights.indices) >= 2 * Tuning.random_edges
            and weights.dense
            and weights.quasirandom
        ):
            least *= Tuning.random_factor
        by_size = Tuning.descending_share * (Tuning.few_vertices / max(self.model.n, 1)) ** 3
        share = max(least, min(by_size, Tuning.most_share))
        return share / (1 + self._work_in_vain / Tuning.halving_work)

    @property
    def level(self) -> float:
        """It earns no share by its colorings, not even while the main search has none."""
        return math.inf

    def start(self, colorings: Array) -> None:
        """It needs no start."""

    def offer(self, coloring: Scored) -> None:
        """Nor any other coloring."""

    def advance(self, budget: Meter) -> None:
        while not budget.over:
            work = self._step(budget)
            budget.spend(work)
            self._count_in_vain(work)
            if self.finished or budget.paused or budget.work + self.step_work > budget.pause_at:
                return

    @property
    def _work_in_vain(self) -> float:
        """Its work that has proved nothing, at this k and those before."""
        return self.task.memory.get("work in vain", {}).get(self.proof, 0.0)

    def _count_in_vain(self, work: float) -> None:
        totals = self.task.memory.get("work in vain", {})  # other parts may share this dict
        self.task.memory["work in vain"] = totals | {self.proof: max(self._work_in_vain + work, 0)}

    def _refute(self) -> None:
        """No coloring within the lists is proper, whatever its class bounds."""
        self.least_conflicts, self.finished = 1, True
        if self.model.allowed is None:
            self.least_colors = self.model.k + 1

    def _hand_over(self, colors: Array) -> None:
        """Recount a coloring that may have ignored lists and bounds."""
        if not self.model.misplaced(colors[None]).any():
            self.best = Scored(colors, int(self.model.score(colors[None])[0]))
        self.finished = True
