"""What the exact searches share: much work when an end is in sight, and little while none is."""

import math
from abc import abstractmethod
from dataclasses import dataclass, field

from vcolor._objective import Trait
from vcolor._scheduler import Claim, Meter, Proof, Search, Task


class Tuning:
    # Of the main search's work. The last k of a descent has no coloring, but a given k often has.
    descending_share, single_share = 1 / 4, 1 / 25
    few_vertices, most_share = 50, 8  # on fewer, a proof is likely to be short, and gets more
    random_edges, random_factor = 10_000, 1 / 5  # a random graph with so many seldom has a proof
    halving_work = 10_000  # this much work without a proof halves the share
    eagerness = 4  # its share is 1 once all have had this fraction of the work that it still needs


@dataclass
class _FruitlessWork:
    """By method, the work that has proved nothing, at this k and those before."""

    work: dict[str, float] = field(default_factory=dict)


class ExactSearch(Search):
    """It works in steps of `_step`, and knows about how long the next is, and how many are left."""

    method: str  # for its proofs
    step_work = 0.0

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.rng = task.rng.spawn(1)[0]  # so that a proof that fails changes no other search
        graph = self.objective.graph
        share = Tuning.descending_share if task.memory.descending else Tuning.single_share
        if graph.n_entries >= 2 * Tuning.random_edges and graph.packs_well and graph.quasirandom:
            share *= Tuning.random_factor
        by_size = Tuning.descending_share * (Tuning.few_vertices / max(graph.n, 1)) ** 3
        self._first_share = max(share, min(by_size, Tuning.most_share))

    @abstractmethod
    def _step(self, meter: Meter) -> float:
        """Take one step, of about `step_work`; return its work."""

    def _work_left(self) -> float:
        """Until it ends with a proof, as far as it can tell."""
        return math.inf

    def _promise(self, meter: Meter) -> float:
        """A factor on the share that it has while no end is in sight."""
        return 1.0

    def claim(self, meter: Meter) -> Claim:
        fruitless = self.task.memory.notes(_FruitlessWork).work.get(self.method, 0.0)
        share = self._promise(meter) * self._first_share / (1 + fruitless / Tuning.halving_work)
        if (left := self._work_left()) < meter.work_left:
            # It grows with the work so far, so that where there is a coloring, little is lost.
            eager = Tuning.eagerness * self.task.work / (left + 1)
            share = max(share, min(eager, Tuning.most_share))
        return Claim(share, self.step_work)

    @property
    def recent_score(self) -> float:
        """It earns no share by its colorings."""
        return math.inf

    def advance(self, meter: Meter) -> None:
        self.finished = not meter.affords(self.step_work)
        while not (meter.over or self.finished):
            work = self._step(meter)
            meter.charge_as_moves(work)
            self._count_fruitless(work)
            if self.finished or meter.work + self.step_work >= meter.pause_at:
                return

    def _count_fruitless(self, work: float) -> None:
        notes = self.task.memory.notes(_FruitlessWork)  # whose dict other parts may share
        notes.work = notes.work | {self.method: max(notes.work.get(self.method, 0) + work, 0)}

    def _refute(self) -> None:
        """No coloring within the lists is proper, whatever its class bounds."""
        colors = self.objective.k + 1 if self.objective.has(Trait.NO_LISTS) else self.proof.colors
        self.proof, self.finished = Proof(self.method, 1, colors), True
