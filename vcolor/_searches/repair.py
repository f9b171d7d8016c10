"""From a frequency plan with a few violations to a valid one nearby."""

import math

import numpy as np

from vcolor._local_search.metropolis import Metropolis
from vcolor._local_search.walk import Walk
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array, Weights
from vcolor._scheduler.meter import Meter
from vcolor._searches.eviction import Eviction
from vcolor._searches.search import Scored, Task


class Tuning:
    work_per_vertex = 200  # for eviction, after which the separations count as too tight
    warmths = (8, 6, 4, 3, 2, 1.5, 1, 0.3, 0.1)  # times the cold temperature, of the last passes
    price = 1e5  # times that temperature, which no move pays for a violation


def repaired(
    model: Objective, colors: Array, rng: np.random.Generator, meter: Meter, cold: float
) -> Scored:
    """Evict on the separations alone, and then lower the interference without breaking any."""
    separations = model.weights.derived("separations", lambda: _separations(model.weights))
    eviction = Eviction(Task(Objective(separations, model.k, model.allowed), rng))
    eviction.start(colors[None])
    turn = meter.pause_at, meter.pause_by  # a repair is short, and cannot pause
    meter.pause_at, meter.pause_by = meter.work + Tuning.work_per_vertex * model.n, math.inf
    eviction.advance(meter)
    meter.pause_at, meter.pause_by = turn
    plans = [eviction.best.colors]
    if not eviction.best.score:
        annealer = Metropolis(model, Walk(plans[0][None]), rng, Tuning.price * cold)
        for warmth in Tuning.warmths:
            if meter.grant(1, annealer.moves, annealer.work):
                annealer.heat(warmth * cold, everyone=warmth < 1)
        plans.append(annealer.colors[0])
    scores = model.score(np.array(plans))
    return Scored(plans[scores.argmin()], int(scores.min()))


def _separations(weights: Weights) -> Weights:
    forbidden = weights.forbidden
    kept = forbidden[0]
    indptr = np.append(0, kept.cumsum())[weights.indptr].astype(weights.indices.dtype)
    return Weights(indptr, weights.indices[kept], 2 * forbidden[:, kept].astype(np.int64), hard=2)
