"""Equitable coloring from a plain coloring with as few colors as can be found.

The searches for plain colorings are far stronger than those within bounds. What they find leaves
classes to spare, into which a tabu search moves the surplus of the large ones.
"""

from dataclasses import dataclass, field, replace

from vcolor._constructions.recoloring import fitted, without_gaps
from vcolor._graph import Array
from vcolor._local_search.tabu import WITHIN_BOUNDS, tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Claim, Memory, Meter, Scheduler, Search, Task
from vcolor._searches.eviction import Eviction
from vcolor._searches.extraction import Extraction
from vcolor._searches.genetic import tables_work
from vcolor._searches.regimes import Regime, regime_of
from vcolor._searches.tabu_hybrid import TabuHybrid


class Tuning:
    members, steps = 6, 16  # and steps per vertex: later, the tabu search has lost the start


@dataclass
class _Notes:
    plain: Array | None = None  # the proper coloring with the fewest colors
    memory: Memory = field(default_factory=lambda: Memory(descending=True))  # of its searches


class Rebalancing(Search):
    """A search for a plain coloring with one color fewer takes turns with `_Balancing`."""

    needs = Trait.UNIT | Trait.INTERCHANGEABLE | Trait.EQUITABLE

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return regime_of(objective) is Regime.BOUNDED and TabuHybrid.suits(objective)

    def claim(self, meter: Meter) -> Claim:
        return Claim(1)  # since its score is known only late

    def start(self) -> None:
        known = self.task.memory.notes(_Notes).plain
        plain = self.task.starts[0].copy() if known is None else known
        fits = plain.max() < self.objective.k and not self.objective.cost(plain[None])[0]
        self._search_below(plain if fits else None)

    def advance(self, meter: Meter) -> None:
        search = self._scheduler.turn(meter).subsolver
        if isinstance(search, _Balancing):
            self.adopt(search.best)
        elif not search.best.score:
            plain = self.task.memory.notes(_Notes).plain = without_gaps(search.best.colors)
            self._search_below(plain)
        self.finished = self._scheduler.finished

    def _search_below(self, plain: Array | None) -> None:
        k = self.objective.k if plain is None else int(plain.max())
        starts = self.task.starts[:1] if plain is None else plain[None]
        self._scheduler: Scheduler[Search] = Scheduler()
        if k > 1 or plain is None:  # only a graph without edges could do with one color
            unbounded = replace(self.objective, k=k, bounds=(), target=None)
            memory = self.task.memory.notes(_Notes).memory
            task = Task(unbounded, self.rng, fitted(unbounded, starts, self.rng), memory)
            self._scheduler.add((Extraction if unbounded.graph.quasirandom else Eviction)(task))
        if plain is not None:
            self._scheduler.add(_Balancing(Task(self.objective, self.rng, starts)))


class _Balancing(Search):
    """Short tabu searches within the bounds, each from the same plain coloring."""

    _walk: Walk | None = None

    def advance(self, meter: Meter) -> None:
        if not (self._walk or meter.affords(tables_work(self.objective, Tuning.members))):
            self.finished = True
            return
        starts, steps = self.task.starts.repeat(Tuning.members, 0), Tuning.steps * self.objective.n
        walk = self._walk = self._walk or Walk(self.objective, starts, self.rng, one_will_do=True)
        if tabu_search(walk, meter, steps, WITHIN_BOUNDS, aspiration=False):
            self._walk = None
        if walk.scores.min() < self.best.score:
            self.keep(walk.best[walk.scores.argmin()], meter)
