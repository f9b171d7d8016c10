"""The search at one k as an island model: a whole copy for each worker, and migration in a ring."""

from collections.abc import Callable, Iterator

from vcolor._portfolio.problem import Problem
from vcolor._portfolio.search_at_k import SearchAtK
from vcolor._scheduler import Budget, Proof
from vcolor._workers.dispatch import Workers


class Tuning:
    round_share = 1 / 16  # of the work so far, which bounds what is wasted once one has succeeded
    shortest_round, longest_round = 40_000, 1_000_000  # outweighs waiting; the callback still hears
    passes_per_round = 50  # over the edges: a worker builds its tables anew in each round
    migration_work = 2e6  # islands that traded more often would all settle on one coloring


def on_islands(
    workers: Workers, problem: Problem, build: Callable[[], SearchAtK], budget: Budget
) -> Iterator[SearchAtK]:
    """Yield the best island, with what any has proved: at first, and again after each round."""
    islands, work, migrated_at = [build() for _ in range(workers.size)], 0.0, 0.0
    while True:
        leader = min(islands, key=lambda island: (not island.proof.optimal, island.score))
        leader.proof = Proof.strongest(island.proof for island in islands)
        yield leader
        length = min(Tuning.shortest_round + Tuning.round_share * work, Tuning.longest_round)
        length = max(length, Tuning.passes_per_round * problem.objective.graph.pass_work)
        islands, work = workers.play(problem, islands, length, budget), work + length
        if work >= migrated_at + Tuning.migration_work and len(islands) > 1:
            migrated_at = work
            for source, target in zip(islands, islands[1:] + islands[:1], strict=True):
                for sender, receiver in zip(source.portfolios, target.portfolios, strict=True):
                    sender.send_migrant(receiver)
