"""What the searches over proper partial colorings share: their score, and the offers they take."""

from vcolor._graph import Array
from vcolor._scheduler import Scored, Search


class Tuning:
    patience = 1_000_000  # its score stays flat while it learns the weights
    inertia = 0.7  # of that score from turn to turn, as the number of waiting vertices swings
    restart_share = 0.5  # of that score: only a far better offer is worth leaving its course


class PartialSearch(Search):
    """It leaves some vertices waiting, and is judged by what they would cost."""

    patience = Tuning.patience
    _waiting: float  # of late
    _cost_per_vertex: float
    _offered: Scored | None = None

    def offer(self, coloring: Scored) -> None:
        self._offered = coloring

    @property
    def recent_score(self) -> float:
        """The least cost of its latest turns, were its waiting vertices put in."""
        return self._waiting * self._cost_per_vertex

    def _far_better_offer(self) -> Array | None:
        """The latest offer, if it is worth going on from. Either way it is used up."""
        offered, self._offered = self._offered, None
        if offered and offered.score < Tuning.restart_share * self.recent_score:
            return offered.colors
        return None

    def _note_waiting(self, waiting: int) -> None:
        self._waiting += (1 - Tuning.inertia) * (waiting - self._waiting)
