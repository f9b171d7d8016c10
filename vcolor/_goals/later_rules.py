"""The slow greedy rules, which take turns with the search instead of holding it up."""

import math
from collections.abc import Callable

from vcolor._constructions.starts import Rule
from vcolor._scheduler import Claim, Meter, Subsolver

RULE_GAIN = 0.1  # of the quick rules' colors; a slow one seldom saves more
_NOW = Claim(step=-math.inf)


class Tuning:
    passed_share = 1 / 16
    sure_share, sure_work = 1 / 3, 500_000  # of a time limit, or without one: it is never missed
    last_call = 1.6  # times its work, in what is left of the budget


class LaterRules(Subsolver):
    """Each rule waits until the search has had as much work, or until it is now or never.

    It waits far longer once the search `has_passed` what a rule is likely to reach.
    """

    def __init__(
        self, rules: list[Rule], apply: Callable[[Rule], None], has_passed: Callable[[], bool]
    ) -> None:
        self._rules, self._apply, self._has_passed = rules, apply, has_passed
        self.finished = not rules

    def claim(self, meter: Meter) -> Claim:
        work = self._rules[0].work if self._rules else 0
        if self._has_passed():
            return Claim(Tuning.passed_share, work)
        is_timed, room = math.isfinite(meter.time_limit), Tuning.last_call * work
        sure_work = Tuning.sure_share * 1e6 * meter.time_limit if is_timed else Tuning.sure_work
        is_last_call = meter.work_left < room or not meter.affords(room)
        return _NOW if work <= sure_work and is_last_call else Claim(1, work)

    def advance(self, meter: Meter) -> None:
        rule = self._rules.pop(0)
        self.finished = not self._rules
        if meter.affords(rule.work):
            meter.charge(rule.work)
            self._apply(rule)
