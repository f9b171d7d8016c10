"""Population annealing over proper colorings, by Kempe chains, ejections and swaps of classes."""

import math
from typing import Any

import numpy as np

from vcolor._cost_matrix.price_table import PriceTable
from vcolor._local_search.group_moves import apply_moves
from vcolor._local_search.proper_moves import ProperMoves, member_work
from vcolor._objective import ProperCost, Trait
from vcolor._scheduler import Meter, Population, Scored, Search
from vcolor._searches.cooling import Cooling


class Tuning:
    # Ejections gain most where there are colors to spare, and chains where there are none.
    cycle = [ProperMoves.ejections, ProperMoves.chains] * 3 + [ProperMoves.swaps]
    fixed_work = 260  # of a step, which the members share
    steps_per_vertex = 30  # of an anneal, beyond which more members gain more than more steps do
    most_members, most_entries = 128, 2**19  # of all members, to stay near the cache
    selections, culled = 100, 1 / 4  # so often in an anneal, the worst members copy the best


class KempeAnnealing(Search):
    """Each anneal starts with copies of the best coloring."""

    needs = Trait.PRICED
    objective: ProperCost
    _moves: ProperMoves | None = None
    _cooling: Cooling | None = None
    _steps = 0

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_moves": None}

    @property
    def setup_work(self) -> float:
        return 4 * member_work(self.objective)

    def start(self) -> None:
        colors, self._member_work = self.task.starts[0].copy(), member_work(self.objective)
        self.best = Scored(colors, int(self.objective.score(colors[None])[0]))
        self._populate(1)

    def offer(self, coloring: Scored) -> None:
        self.adopt(coloring)
        if coloring.score < self._costs[worst := self._costs.argmax()]:
            self._colors[worst], self._costs[worst] = coloring
            self._moves = None

    @property
    def population(self) -> Population:
        return Population(self._colors, np.ceil(self._costs).astype(np.int64))

    def advance(self, meter: Meter) -> None:
        step_work = Tuning.fixed_work + 2 * self._member_work
        cooling = self._cooling = self._cooling or Cooling(step_work, meter)
        least, found = float(self.best.score), None
        while least > self.objective.floor and self._step(cooling, meter):
            if self._costs.min() < least:
                least, found = self._costs.min(), self._colors[self._costs.argmin()].copy()
            if meter.paused or cooling.has_ended:
                break
        if found is not None:
            self.keep(found, meter)
        if cooling.has_ended and self._moves:
            length = cooling.begin_anneal(self._moves.table.changes, self.best.score, meter)
            self._populate(1 if cooling.is_pilot else self._size_for(length))

    def _populate(self, size: int) -> None:
        self._colors = np.tile(self.best.colors, (size, 1))
        self._costs = np.full(size, float(self.best.score))
        self._moves, self._selections = None, 0

    def _size_for(self, length: float) -> int:
        objective, fixed = self.objective, Tuning.fixed_work
        spare = max(length / (Tuning.steps_per_vertex * objective.n) - fixed, fixed / 2)
        entries = objective.graph.n_entries + objective.k * (objective.n + objective.k)
        most = min(Tuning.most_entries / entries, Tuning.most_members)
        return max(int(min(spare / (2 * self._member_work), most)), 1)

    def _step(self, cooling: Cooling, meter: Meter) -> bool:
        size, before = len(self._colors), meter.work
        if not (meter.can_finish(5 * size * self._member_work) and meter.grant(1, 1, 0)):
            return False
        if self._moves is None:
            self._moves = ProperMoves(PriceTable(self.objective, self._colors), self.rng)
            meter.charge(1000 + 2 * size * self._member_work)
        table, progress = self._moves.table, cooling.progress(meter)
        propose = Tuning.cycle[self._steps % len(Tuning.cycle)]
        work = apply_moves(table, propose(self._moves, cooling.temperature(progress)), self.rng)
        if size > 1 and self._selections < int(progress * Tuning.selections):
            ranking, count = table.costs.argsort(), math.ceil(Tuning.culled * size)
            table.copy_members(ranking[:count], ranking[-count:])
            self._selections = int(progress * Tuning.selections)
        self._colors, self._costs = table.colors.reshape(size, -1), table.costs
        self._steps += 1
        meter.charge_as_moves(work + Tuning.fixed_work + size * self._member_work)
        cooling.note(progress, self._costs.min(), meter.work - before)
        return True
