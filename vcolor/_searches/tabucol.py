"""One long tabu search."""

from vcolor._local_search.serial_tabu import SerialTabu
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.search import Scored, Search


class Tuning:
    inertia = 0.5  # of the level from turn to turn


class TabuCol(Search):
    follows_best = False
    _level: float | None = None

    def start(self, colorings: Array) -> None:
        self._trajectory = SerialTabu(colorings[0])

    def advance(self, budget: Meter) -> None:
        colors = self._trajectory.run(self.model, self.rng, budget)
        budget.charge(self.model.weights.recount_work)
        score = int(self.model.score(colors[None])[0])
        if score <= self.best.score:
            self.best = Scored(colors, score)
        self._level = score + Tuning.inertia * ((self._level or score) - score)

    def offer(self, coloring: Scored) -> None:
        """It keeps to its own course."""

    @property
    def level(self) -> float:
        """The fewest conflicts of its latest turns, and not those of a good start."""
        return self._level or self.best.score
