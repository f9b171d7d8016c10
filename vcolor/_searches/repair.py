"""From a frequency plan with a few violations to a valid one nearby."""

from vcolor._local_search.metropolis import Metropolis
from vcolor._local_search.walk import Walk
from vcolor._objective.edge_sums import separations_of
from vcolor._scheduler import Meter, Search, Task
from vcolor._searches.eviction import Eviction


class Tuning:
    work_per_vertex = 200  # for eviction, after which the separations count as too tight
    warmths = (8, 6, 4, 3, 2, 1.5, 1, 0.3, 0.1)  # times the cold temperature, of the last passes
    price = 1e5  # times that temperature, which no move pays for a violation


class Repair(Search):
    """Evict on the separations alone, and then lower the interference without breaking any."""

    def __init__(self, task: Task, cold: float) -> None:
        super().__init__(task)
        self._cold, self._work_left = cold, float(Tuning.work_per_vertex * task.objective.n)
        self._eviction = Eviction(Task(separations_of(task.objective), task.rng, task.starts))
        self._eviction.start()

    def advance(self, meter: Meter) -> None:
        eviction, before = self._eviction, meter.work
        eviction.advance(meter)
        self._work_left -= meter.work - before
        self.finished = not eviction.best.score or self._work_left <= 0
        if self.finished:
            self.keep(eviction.best.colors, meter)
        if not eviction.best.score:
            walk = Walk(self.objective, eviction.best.colors[None], self.rng)
            annealer = Metropolis(walk, Tuning.price * self._cold)
            for warmth in Tuning.warmths:
                if meter.grant(1, annealer.moves, annealer.work):
                    annealer.heat(warmth * self._cold, everyone=warmth < 1)
            self.keep(annealer.colors[0], meter)
