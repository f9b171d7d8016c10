"""Several searches on one objective, which share the work by their measured progress.

The first is the *main search*, and always has a share of 1. The others are its *challengers*.
"""

import numpy as np

from vcolor._objective import INFEASIBLE
from vcolor._scheduler import Claim, Entry, Meter, Scheduler, Subsolver
from vcolor._scheduler.meter import OUT_OF_TIME
from vcolor._scheduler.search import UNSCORED, Population, Proof, Scored, Search, Task
from vcolor._searches.exact import ExactSearch


class Tuning:
    delay = 20_000  # work for which challengers wait, since easy problems need none
    match_share = 0.1  # earned by matching the main search; each conflict more halves it
    stall_share = 2  # the same, for the part of the main search's work since its last gain
    clear_lead, lead_factor = 16, 16  # a lead of so many conflicts multiplies both; less, by 2
    turn_work = 100  # of scheduling one turn, and of its row in the history
    shortest_turn, passes = 500, 4  # or so many passes over the edges, to outweigh a recount


class Portfolio(Subsolver):
    proof = Proof()

    def __init__(self, task: Task, searches: list[Search]) -> None:
        objective, scores = task.objective, task.objective.score(task.starts)
        self.task, self._starts = task, Population(task.starts, scores)
        self.best = Scored(task.starts[scores.argmin()].copy(), int(scores.min()))
        self.finished = self.solved
        self._record, self._record_work = np.inf, 0.0  # the main search's lowest score, and when
        shortest = max(Tuning.shortest_turn, Tuning.passes * objective.graph.pass_work)
        self._scheduler: Scheduler[Search] = Scheduler(shortest)
        for search in searches:
            if isinstance(search, ExactSearch):  # A proof may spare all else, so it never waits.
                self._scheduler.add(search, -np.inf)
            else:
                waits = not search.head_start and search is not searches[0]
                self._scheduler.add(search, Tuning.delay if waits else -search.head_start)

    @property
    def solved(self) -> bool:
        return self.best.score <= self.task.objective.floor

    @property
    def least_score(self) -> int:
        return max(self.proof.score, self.task.objective.least_cost)

    @property
    def population(self) -> Population:
        """That of the first search that has one, and until then the starts."""
        return next(filter(None, (each.population for each in self._started)), self._starts)

    def advance(self, meter: Meter) -> None:
        entries = self._scheduler.entries
        for each in entries:
            each.subsolver.finished |= not (each.work or meter.affords(each.subsolver.setup_work))
        if self._scheduler.finished:
            return meter.stop(OUT_OF_TIME)
        # The exact searches begin with the longest head start, but do not inherit one that ends.
        front = -max(each.subsolver.head_start for each in entries if not each.subsolver.finished)
        for each in entries:
            each.due = max(each.due, front)
        entry = self._scheduler.turn(meter, self._earned)
        search, self.task.work = entry.subsolver, sum(each.work for each in entries)
        meter.charge(Tuning.turn_work)
        if entry is entries[0] and search.recent_score < self._record:
            self._record, self._record_work = search.recent_score, entry.work
        if search.best.score < (INFEASIBLE if search.proof.optimal else self.best.score):
            self._share_best(search)
        if search.proof.method:
            self.proof = Proof.strongest(each.subsolver.proof for each in entries)
        self.finished = self.solved or self.proof.optimal or self._scheduler.finished

    def send_migrant(self, other: "Portfolio") -> None:
        """A member at random, since sending the best would soon make the islands alike."""
        colors, scores, _ = self.population
        row = self.task.rng.integers(len(scores))
        host = next((search for search in other._started if search.population), None)
        if host and scores[row] < INFEASIBLE:
            host.offer(Scored(colors[row].copy(), int(scores[row])))

    @property
    def _started(self) -> list[Search]:
        return [entry.subsolver for entry in self._scheduler.entries if entry.work]

    def _earned(self, entry: Entry[Search], claim: Claim) -> Claim:
        """A challenger gets more as its score nears that of the main search, and as that stalls."""
        main, search = self._scheduler.entries[0], entry.subsolver
        if entry is main or entry.work < search.head_start:
            return Claim()
        if not (entry.work and main.work) or search.recent_score == np.inf:
            return claim
        behind = (search.recent_score - self._record) / self.task.objective.weights.typical
        is_clear = -behind > Tuning.clear_lead and self._record < UNSCORED
        factor = Tuning.lead_factor if is_clear else 2.0 ** -max(behind, -1)
        stalled = main.work - self._record_work
        deserved = Tuning.match_share * main.work + Tuning.stall_share * stalled
        earned = factor * deserved / (main.work + main.subsolver.patience)
        return Claim(max(min(claim.share + earned, 1.0), claim.share), claim.step)

    def _share_best(self, finder: Search) -> None:
        self.best, main = finder.best, self._scheduler.entries[0].subsolver
        self._starts.colors[0], self._starts.scores[0] = self.best
        for search in self._started:
            # A challenger's population is left alone, or all would gather around one coloring.
            if search is not finder and (search is main or not search.population):
                search.offer(self.best)
