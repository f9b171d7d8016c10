"""The default effort: milliseconds for a few dozen vertices, and a few seconds from 500 on."""

from vcolor._methods.elimination import is_tiny
from vcolor._reductions.reduction import Reduction
from vcolor._schedule.budget import Budget


class Tuning:
    least, per_pair, most = 10_000, 12, 3_200_000
    per_vertex = 5  # beyond the most, for the greedy rules on a very large graph


class DefaultEffort:
    """All work counts toward a ceiling. Below that, it follows what the reductions leave."""

    def __init__(self, budget: Budget, n: int) -> None:
        self._budget, self._ceiling = budget, budget.work + Tuning.most + Tuning.per_vertex * n
        self._setup: float | None = None  # the work before the first search, and of reductions
        self._search = 0.0
        budget.limit_default_effort(self._ceiling)

    def follow(self, reduction: Reduction, automatic: bool) -> None:
        """Charge a reduction, and allow for the search of its parts by that kind of method."""
        self._setup = (self._budget.work if self._setup is None else self._setup) + reduction.work
        self._budget.charge(reduction.work)
        models = [part.model for part in reduction.parts]
        pairs = sum(model.n**2 for model in models)
        self._search = max(self._search, Tuning.least + Tuning.per_pair * pairs)
        # A tiny problem is solved exactly, which ends the call, and must not be cut short.
        is_exact = automatic and all(map(is_tiny, models))
        allowed = self._ceiling if is_exact else self._setup + self._search
        self._budget.limit_default_effort(min(allowed, self._ceiling))
