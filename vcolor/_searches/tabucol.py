"""Hertz and de Werra's TabuCol: one long tabu search."""

from vcolor._local_search.serial_tabu import SerialTabu, serial_tabu_fits
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter, Search
from vcolor._searches.regimes import Regime, regime_of


class Tuning:
    inertia = 0.5  # of its recent score, from turn to turn


class TabuCol(Search):
    needs = Trait.UNIT | Trait.NO_BOUNDS
    _recent: float | None = None

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        return serial_tabu_fits(objective) and regime_of(objective) is Regime.STRUCTURED

    def start(self) -> None:
        self._tabu = SerialTabu(self.task.starts[0])

    def advance(self, meter: Meter) -> None:
        score = self.keep(self._tabu.run(self.objective, self.rng, meter), meter)
        self._recent = score + Tuning.inertia * ((self._recent or score) - score)

    @property
    def recent_score(self) -> float:
        """The fewest conflicts of its latest turns, and not those of a good start."""
        return self._recent or self.best.score
