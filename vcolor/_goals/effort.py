"""The default effort: a tenth of a second for a few dozen vertices, and seconds from 500 on."""

from collections.abc import Iterable

from vcolor._objective import Trait
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Budget
from vcolor._searches.elimination import is_tiny


class Tuning:
    least, per_pair, most = 10_000, 13, 3_800_000  # work: in all, for each n^2, and the ceiling
    for_backtracking = 80_000  # more, which on up to about 45 vertices is enough for a proof
    least_for_prices, per_cell = 300_000, 400  # annealing gains from more, at any size
    per_vertex = 2  # beyond the most, for the greedy rules on a very large graph


def _search_work(sizes: Iterable[int]) -> float:
    return Tuning.least + Tuning.per_pair * sum(n**2 for n in sizes)


class DefaultEffort:
    """All work counts toward a ceiling. Below that, it follows what the reductions leave."""

    def __init__(self, budget: Budget, n: int) -> None:
        self._budget, self._ceiling = budget, budget.work + Tuning.most + Tuning.per_vertex * n
        self._setup: float | None = None  # the work before the first search, and of reductions
        self._search = 0.0
        budget.limit_default_effort(self._ceiling)

    def allow_for(self, sizes: Iterable[int]) -> None:
        """From now on, searches on graphs of so many vertices, and some backtracking."""
        search = _search_work(sizes) + Tuning.for_backtracking
        self._budget.limit_default_effort(min(self._budget.work + search, self._ceiling))

    def follow(self, reduction: Reduction, automatic: bool) -> None:
        """Charge a reduction, and allow for the search of its parts by that kind of method."""
        self._setup = (self._budget.work if self._setup is None else self._setup) + reduction.work
        self._budget.charge(reduction.work)
        objectives = [part.objective for part in reduction.parts]
        search = _search_work(objective.n for objective in objectives)
        if automatic and reduction.objective.has(Trait.EDGE_SUM) and all(map(is_tiny, objectives)):
            # It is solved exactly long before that, and must not be cut short.
            return self._budget.limit_default_effort(self._ceiling)
        if automatic and reduction.objective.has(Trait.UNIT) and not reduction.objective.floor:
            search += Tuning.for_backtracking
        if reduction.objective.has(Trait.PRICED):
            search = Tuning.least_for_prices + Tuning.per_cell * reduction.objective.mask.size
        self._search = max(self._search, search)
        self._budget.limit_default_effort(min(self._setup + self._search, self._ceiling))
