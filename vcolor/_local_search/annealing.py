"""Simulated annealing that finds its own temperatures, by heat-bath sweeps or Metropolis passes."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from vcolor._graph import Array
from vcolor._local_search.metropolis import Metropolis
from vcolor._local_search.sweeps import Sweeper, balance, independent_sets
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective
from vcolor._scheduler import Meter

_SAMPLE = 4096  # vertices from which the temperatures are estimated
_HOT_SHARE, _COLD_SHARE = 0.05, 0.002  # of the vertices that would leave their best color
_HOT_ENERGY = 0.04  # of what they would pay in random colors; decides where weights vary widely
_WIDEST_RANGE = 50  # hot over cold; weights of many magnitudes would otherwise never freeze
_QUENCH_STEPS, _QUENCH_FACTOR = 4, 0.3  # ever colder last steps, which undo the uphill moves
_HARD_PRICE = 16  # what a hard constraint costs at first, over the hot temperature
_METROPOLIS_BYTES, _CHANNEL_BYTES = 2**28, 2**30  # channels have no other annealer
_SMALL_SET = 16  # independent sets below this mean size are not worth sweeping


def uses_metropolis(objective: Objective) -> bool:
    """Only `Metropolis` knows of channels, and only `Sweeper` of class bounds."""
    weights = objective.weights
    row_bytes = 4 * (2 * weights.reach + 1) * objective.n**2
    if weights.reach or weights.hard:
        return row_bytes <= _CHANNEL_BYTES
    if objective.bounds or not weights.dense or row_bytes > _METROPOLIS_BYTES:
        return False
    return objective.n < _SMALL_SET * independent_sets(weights)


def _annealer(walk: Walk, price: float) -> Sweeper | Metropolis:
    return Metropolis(walk, price) if uses_metropolis(walk.objective) else Sweeper(walk)


def temperatures_at(
    objective: Objective, colors: Array, rng: np.random.Generator
) -> tuple[float, float]:
    """Temperatures to suit the gaps between each vertex's best color and its others in `colors`.

    Hot is where a fair share of the vertices would climb their gaps, and cold where hardly any.
    """
    forbidden = float(objective.weights.hard)
    costs = _annealer(Walk(objective, colors[None], rng), forbidden).sample_costs(_SAMPLE)
    gaps = costs - costs.min(0)
    uphill = (gaps > 0) & (gaps < (forbidden / 4 or np.inf))
    if not uphill.any():
        return 1.0, 0.5
    gaps = np.where(uphill, gaps, np.inf)[:, uphill.any(0)]
    steps, heights = gaps[np.isfinite(gaps)], np.nan_to_num(gaps, posinf=0)

    def temperature(measure: Callable[[Array], float], wanted: float) -> float:
        """Where `measure` of the odds of each uphill color, which rises with heat, is `wanted`."""

        def surplus(log_temperature: float) -> float:
            return measure(np.exp(-gaps / np.exp(log_temperature))) - wanted

        lowest, highest = np.log(steps.min() / 50), np.log(steps.max() * 50)
        return float(np.exp(brentq(surplus, lowest, highest, xtol=0.01)))

    def share_uphill(odds: Array) -> float:
        return float(1 - (1 / (1 + odds.sum(0))).mean())

    def energy(odds: Array) -> float:
        return float(((odds * heights).sum(0) / (1 + odds.sum(0))).sum())

    molten = energy(np.isfinite(gaps))
    hot = max(temperature(share_uphill, _HOT_SHARE), temperature(energy, _HOT_ENERGY * molten))
    return hot, max(temperature(share_uphill, _COLD_SHARE), hot / _WIDEST_RANGE)


def anneal(walk: Walk, meter: Meter, hot: float, cold: float, warmth: float, steps: int) -> bool:
    """Cool through the last share `warmth` of the range, and quench; return False if paused."""
    objective = walk.objective
    annealer = walk.engine(lambda: _annealer(walk, _HARD_PRICE * hot))
    total = steps + _QUENCH_STEPS
    while walk.steps < total and meter.grant(1, annealer.moves, annealer.work):
        left = steps - walk.steps
        factor = (
            (hot / cold) ** (warmth * left / steps) if left > 0 else _QUENCH_FACTOR ** (1 - left)
        )
        if left <= 0 and isinstance(annealer, Metropolis):
            annealer.heat(cold * factor, everyone=True)
        else:
            annealer.heat(cold * factor)
        walk.steps += 1
        if meter.paused:
            break
    if walk.steps == total and isinstance(annealer, Sweeper):
        balance(annealer, objective, meter)
    colors = annealer.colors
    passes = 1 + 8 / objective.k if objective.frustrated else 1  # many conflicts slow a recount
    meter.charge(len(colors) * passes * objective.graph.pass_work)
    walk.arrive(colors, objective.score(colors))
    return walk.steps == total or walk.is_settled()
