"""The search at one k as an island model: a whole copy for each worker, and migration in a ring."""

from typing import Any

from vcolor._portfolio.search_at_k import Problem, SearchAtK
from vcolor._scheduler.budget import Budget
from vcolor._searches.search import Search
from vcolor._workers.dispatch import Workers


class Tuning:
    round_share = 1 / 16  # of the work so far, which bounds what is wasted once one has succeeded
    shortest_round, longest_round = 40_000, 1_000_000  # outweighs waiting; the callback still hears
    recounts_per_round = 50  # a worker builds its tables anew, which must stay a small part
    migration_work = 2e6  # islands that traded more often would all settle on one coloring


class Islands(SearchAtK):
    """Between rounds, it has the state of the island with the best score."""

    def __init__(
        self, workers: Workers, problem: Problem, *arguments: Any, memory: dict[str, Any]
    ) -> None:
        self._workers, self._problem = workers, problem
        self._islands = [SearchAtK(problem, *arguments, memory=memory) for _ in range(workers.size)]
        self._work, self._next_migration = 0.0, Tuning.migration_work
        self._follow_leader()

    def advance(self, budget: Budget) -> None:
        work = min(Tuning.shortest_round + Tuning.round_share * self._work, Tuning.longest_round)
        work = max(work, Tuning.recounts_per_round * self._problem.weights.recount_work)
        self._islands = islands = self._workers.play(self._problem, self._islands, work, budget)
        self._work += work
        if self._work >= self._next_migration and len(islands) > 1:
            self._next_migration = self._work + Tuning.migration_work
            for source, target in zip(islands, islands[1:] + islands[:1], strict=True):
                for sender, receiver in zip(source.portfolios, target.portfolios, strict=True):
                    sender.send_migrant(receiver)
        self._follow_leader()

    @property
    def least_conflicts(self) -> int:
        return max(island.least_conflicts for island in self._islands)

    @property
    def searches(self) -> list[Search]:
        return [search for island in self._islands for search in island.searches]

    def _follow_leader(self) -> None:
        leader = min(self._islands, key=lambda island: (not island.optimal, island.score))
        vars(self).update(vars(leader))
