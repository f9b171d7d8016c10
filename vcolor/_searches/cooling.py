"""The temperatures and lengths of a series of anneals, at any scale of cost and for any budget.

A short descent shows the gaps between a vertex's colors. A *pilot* then cools from above most gaps
to below nearly all. The later anneals go by *warmth*: the share of the pilot's fall in cost that
was yet to come at a temperature. Each is far longer than the last, and one ends with the budget.
"""

import math

import numpy as np

from vcolor._graph import Array
from vcolor._scheduler import Meter


class Tuning:
    descent_steps = 7
    hot_quantile, hot_factor, cold_quantile, cold_factor = 0.95, 2, 0.02, 1 / 8  # of the gaps
    fewest_pilot_steps, most_pilot_steps, pilot_share = 16, 400, 0.03
    first_warmth, cool_share = 0.6, 0.1  # an anneal is cool at this share of its first warmth
    setback, caution = 0.03, 1 / 4  # a result so much worse than its start lowers the warmth
    phases = (0, 0.85, 0.99)  # where an anneal is hot, cool and cold. Then it only goes downhill
    growth = 10  # at least, so that all anneals but the last take a tenth of the budget
    sampled_cells = 2**16


class Cooling:
    is_pilot = False
    _is_last = False
    _temperatures: tuple[float, ...] = 0.0, 0.0, 0.0  # hot, cool and cold
    _work = _earlier_work = 0.0  # of this anneal, and of those before
    _start_cost = _cost = math.inf

    def __init__(self, step_work: float, meter: Meter) -> None:
        self._step_work, self._budget = step_work, _left(meter)
        self._length = Tuning.descent_steps * step_work  # the last anneal's is the whole budget's
        self._warmth = Tuning.first_warmth
        self._pilot_log: list[tuple[float, float]] = []  # temperatures and costs

    @property
    def has_ended(self) -> bool:
        return self._work >= self._length and not self._is_last

    def progress(self, meter: Meter) -> float:
        return 1 - _left(meter) / self._length if self._is_last else self._work / self._length

    def temperature(self, progress: float) -> float:
        if progress > Tuning.phases[-1] or not self._temperatures[0]:
            return 0.0
        return math.exp(np.interp(progress, Tuning.phases, np.log(self._temperatures)))

    def note(self, progress: float, cost: float, work: float) -> None:
        """Told after each step."""
        self._work, self._cost = self._work + work, cost
        if self.is_pilot:
            self._pilot_log.append((max(self.temperature(progress), self._temperatures[2]), cost))

    def begin_anneal(self, changes: Array, start_cost: float, meter: Meter) -> float:
        """Return about how much work it will have. `changes` are those of single moves now."""
        left = own = _left(meter)
        self._earlier_work += self._work
        if left < math.inf:  # other searches take their part of it
            own *= self._earlier_work / max(self._budget - left, self._earlier_work)
        self.is_pilot = not self._pilot_log
        length = self._plan_pilot(changes, own) if self.is_pilot else self._plan_later(own)
        self._is_last, self._work, self._start_cost = length >= own, 0.0, start_cost
        self._length = max(left, 1) if self._is_last else length
        return length

    def _plan_pilot(self, changes: Array, own: float) -> float:
        gaps = changes[:, :: 1 + changes.size // Tuning.sampled_cells]
        is_gap, hot, cold = (gaps > 0) & (gaps < np.inf), 1.0, 1.0
        if is_gap.any():
            # By each vertex's median, so that a few prohibitive prices do not count.
            usual = np.nanmedian(np.where(is_gap, gaps, np.nan)[:, is_gap.any(0)], 0)
            hot = Tuning.hot_factor * float(np.quantile(usual, Tuning.hot_quantile))
            cold = Tuning.cold_factor * float(np.quantile(gaps[is_gap], Tuning.cold_quantile))
        steps = min(Tuning.pilot_share * own / self._step_work, Tuning.most_pilot_steps)
        length = self._step_work * max(steps, Tuning.fewest_pilot_steps)
        if own < 3 * length:  # there is no time to cool down
            hot, length = cold, own
        self._temperatures = hot, hot * (cold / hot) ** (Tuning.phases[1] / Tuning.phases[2]), cold
        return length

    def _plan_later(self, own: float) -> float:
        temperatures, costs = np.array(self._pilot_log[::-1]).T
        rises = np.maximum.accumulate(costs) - costs[0]  # at its start, it was still warming up
        if self._cost - self._start_cost > Tuning.setback * rises[-1]:
            self._warmth *= Tuning.caution  # the start was precious, as an old plan may be
        warmths = rises / (rises[-1] or 1) + 1e-9 * np.arange(len(rises))
        wanted = self._warmth, Tuning.cool_share * self._warmth, 1e-6
        self._temperatures = tuple(np.interp(wanted, warmths, temperatures))
        length = Tuning.growth**2 * self._length
        if own == math.inf:
            return length / Tuning.growth
        return own / Tuning.growth ** math.ceil(math.log(max(own / length, 1), Tuning.growth))


def _left(meter: Meter) -> float:
    """The budget, in work. Under `max_moves`, it goes by work for as long as it can."""
    is_timed = math.isfinite(meter.time_limit) and math.isinf(meter.max_moves)
    return 1e6 * meter.seconds_left if is_timed else meter.work_left
