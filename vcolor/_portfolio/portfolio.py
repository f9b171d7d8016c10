"""Several searches on one model, which share the work by their measured progress."""

from dataclasses import dataclass

import numpy as np

from vcolor._local_search.walk import UNSCORED
from vcolor._objective.objective import INFEASIBLE
from vcolor._objective.weights import Array
from vcolor._scheduler.budget import Budget
from vcolor._searches.search import Population, Scored, Search, Task


class Tuning:
    """The main search always has a share of 1. The others are its *challengers*."""

    level_share, stall_share = 0.1, 2  # more for matching the main search, and for its stalling
    clear_lead = 16  # conflicts: it multiplies those shares by as much, and a smaller one by 2
    turn_share = 1 / 16  # of the work so far: switching costs little, and nobody waits long
    shortest_turn, longest_turn = 500, 50_000  # outweighs a switch; keeps the history fine
    # An exact search with an end in sight has a full share once all have had a quarter of that.
    proof_eagerness, most_proof_share = 4, 8
    favor = 3  # times its work, for the winner at the last k, which is likely to win again


@dataclass
class _Account:
    """A search, and the work that it has had."""

    search: Search
    due: float  # the lowest is next; a turn adds its work over its share
    favor: float  # up to this much work, its share is full
    started: bool = False
    work: float = 0
    record: float = np.inf  # the lowest level, and the work at which it was reached
    record_work: float = 0


class Portfolio:
    def __init__(self, task: Task, searches: list[Search], starts: Array) -> None:
        self.task, self.searches, scores = task, searches, task.model.score(starts)
        self._starts = Population(starts, scores)
        self.best = Scored(starts[scores.argmin()].copy(), int(scores.min()))
        self._accounts: list[_Account] = []
        winner, winning_work = task.memory.get("winner", (None, 0))
        for search in searches:
            is_main, has_won = not self._accounts, type(search) is winner
            head_start = search.head_start if is_main or has_won or not winner else 0
            favor = max(head_start, Tuning.favor * winning_work * has_won)
            due = -head_start if favor or is_main else search.delay
            if not (is_main or search.delay):
                due = min(each.due for each in self._accounts)
            self._accounts.append(_Account(search, due, favor))

    @property
    def solved(self) -> bool:
        return self.best.score <= self.task.model.floor

    @property
    def finished(self) -> bool:
        return self.solved or self.optimal or all(search.finished for search in self.searches)

    @property
    def optimal(self) -> bool:
        return any(search.optimal for search in self.searches)

    @property
    def least_conflicts(self) -> int:
        return max(search.least_conflicts for search in self.searches)

    @property
    def population(self) -> Population:
        """The main population, which is the one given until a search has made its own."""
        return ((shown := self._shown) and shown.population) or self._starts

    @property
    def diversity(self) -> float:
        return shown.diversity if (shown := self._shown) else np.nan

    def advance(self, budget: Budget) -> None:
        """Give a turn to the search that is due."""
        so_far, sight = sum(each.work for each in self._accounts), budget.work_in_sight

        def share_of(account: _Account) -> float:
            return max(self._share(account), _proof_share(account.search, so_far, sight))

        def place_of(account: _Account) -> tuple[bool, float]:
            search = account.search
            wait = search.step_work and not search.finished and search.step_work / share_of(account)
            return search.finished, account.due + wait

        account = min(self._accounts, key=place_of)
        search, share, before = account.search, share_of(account), budget.work
        # The others' turns are the same with and without the exact searches.
        counted = (each for each in self._accounts if each.search.delay or not search.delay)
        turn = Tuning.shortest_turn + Tuning.turn_share * sum(each.work for each in counted)
        turn = min(turn, Tuning.longest_turn)
        recount = self.task.model.weights.recount_work  # with which many a turn ends
        budget.pause_at = before + max(turn * min(1, 4 * share), 4 * recount)
        if not account.started:
            search.start(self._starts.colors)
            account.started = True
        search.advance(budget)
        account.work += budget.work - before
        share = max(share, _proof_share(search, so_far, sight))
        account.due += max(budget.work - before, 1) / share
        if search.level < account.record:
            account.record, account.record_work = search.level, account.work
        if search.best.score < (INFEASIBLE if search.optimal else self.best.score):
            self._share_best(account)

    def send_migrant(self, other: "Portfolio") -> None:
        """A member at random, since sending the best would soon make the islands alike."""
        colors, scores = self.population
        row = self.task.rng.integers(len(scores))
        if scores[row] < INFEASIBLE and other._shown and other._shown.wants_migrants:
            other._shown.offer(Scored(colors[row].copy(), int(scores[row])))

    @property
    def _shown(self) -> Search | None:
        """The first search that has a population."""
        started = (each.search for each in self._accounts if each.started)
        return next((search for search in started if search.population), None)

    def _share(self, account: _Account) -> float:
        main = self._accounts[0]
        if account is main or account.work < account.favor:
            return 1.0
        if not (account.started and main.started):
            return account.search.least_share
        behind = (account.search.level - main.record) / self.task.model.weights.typical
        lead = (
            Tuning.clear_lead
            if -behind > Tuning.clear_lead and main.record < UNSCORED
            else 2.0 ** -max(behind, -1)
        )
        stalled = main.work - main.record_work
        grounds = Tuning.level_share * main.work + Tuning.stall_share * stalled
        earned = lead * grounds / (main.work + main.search.patience + 1)
        return max(min(account.search.least_share + earned, 1.0), account.search.least_share)

    def _share_best(self, finder: _Account) -> None:
        self.best = finder.search.best
        self._starts.colors[0], self._starts.scores[0] = self.best
        self.task.memory["winner"] = type(finder.search), finder.work
        for account in self._accounts:
            follows = account is self._accounts[0] or account.search.follows_best
            if follows and account.started and account is not finder:
                account.search.offer(self.best)


def _proof_share(search: Search, so_far: float, work_in_sight: float) -> float:
    """It grows with the work so far, so that where there is a coloring, little is lost."""
    if search.work_left >= work_in_sight:
        return 0.0
    return min(Tuning.proof_eagerness * so_far / (search.work_left + 1), Tuning.most_proof_share)
