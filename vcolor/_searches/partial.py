"""What the searches over proper partial colorings share: their score, and the offers they take."""

import math

from vcolor._graph import Array
from vcolor._local_search.bans import completed, completion_work
from vcolor._objective import INFEASIBLE
from vcolor._scheduler import Meter, Scored, Search
from vcolor._scheduler.meter import GRACE


class Tuning:
    patience = 1_000_000  # its score stays flat while it learns the weights
    inertia = 0.7  # of that score from turn to turn, as the number of waiting vertices swings
    restart_share = 0.5  # of that score: only a far better offer is worth leaving its course
    work_per_keep = 4  # times that of putting many waiting vertices in, from one time to the next


class PartialSearch(Search):
    """It leaves some vertices waiting, and is judged by what they would cost."""

    patience = Tuning.patience
    _waiting: float  # of late
    _cost_per_vertex: float
    _fewest = math.inf  # that were waiting in a coloring that it kept
    _kept_at = 0.0  # the task's work by then
    _offered: Scored | None = None

    @property
    def setup_work(self) -> float:
        """It lists the conflicts of its start, and fills the bounded classes one by one."""
        objective, graph = self.objective, self.objective.graph
        conflicts = graph.n_entries / objective.k if objective.frustrated else 0
        return 3 * graph.pass_work + 0.1 * conflicts + 2 * graph.n * len(objective.bounds)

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

    def _note_progress(self, partial: Array, waiting: int, meter: Meter) -> None:
        """Keep the fullest coloring yet, with its waiting vertices put in, if that is worth it."""
        self._waiting += (1 - Tuning.inertia) * (waiting - self._waiting)
        work = waiting * completion_work(self.objective)
        is_due = Tuning.work_per_keep * work <= self.task.work - self._kept_at or meter.over
        if waiting < self._fewest and (work <= GRACE or (is_due and meter.affords(work))):
            self._fewest, self._kept_at = waiting, self.task.work
            score = self.keep(completed(self.objective, partial), meter)
            meter.charge(60 + work)
            if score < INFEASIBLE:
                self._cost_per_vertex = score / max(waiting, 1)
