"""The slow greedy rules, which take turns with the search instead of holding it up."""

import math
from collections.abc import Callable

from vcolor._constructions.starts import Rule
from vcolor._scheduler import Budget, Claim, Meter, Subsolver


class Tuning:
    gain = 0.1  # of the quick rules' colors; a slow one seldom saves more
    share = 1 / 16  # once the search has saved more than that
    sure_share = 1 / 3  # of a time limit: a rule that takes no more is never missed
    last_call = 1.6  # times its work, in the time left


class LaterRules(Subsolver):
    """Each rule waits until the search has had as much work, or until it is now or never."""

    def __init__(self, rules: list[Rule], budget: Budget, apply: Callable[[Rule], None]) -> None:
        self._rules, self._budget, self._apply = rules, budget, apply
        self._beyond_reach = (1 - Tuning.gain) * budget.best_score
        self.finished = not rules

    def claim(self, meter: Meter) -> Claim:
        work = self._rules[0].work if self._rules else 0
        if self._budget.best_score < self._beyond_reach:
            return Claim(Tuning.share, work)
        is_sure = work <= Tuning.sure_share * 1e6 * meter.time_limit
        return Claim(
            1, -math.inf if is_sure and not meter.affords(Tuning.last_call * work) else work
        )

    def advance(self, meter: Meter) -> None:
        rule = self._rules.pop(0)
        self.finished = not self._rules
        if meter.affords(rule.work):
            meter.charge(rule.work)
            self._apply(rule)
