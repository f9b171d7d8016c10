"""Kinds of problems, each of which favors other searches."""

from enum import Enum, auto

from vcolor._objective import Objective, Trait

MOST_FOR_TABU = 20_000  # vertices, since each step of a tabu search looks at them all
_LARGE_CLASS = 128  # vertices, of which a sweep moves many at once and a population only one


class Regime(Enum):
    """A problem is of the first kind that fits it."""

    CHANNELS = auto()  # nearby colors cost too, or the cost is of a kind unknown here
    FRUSTRATED = auto()  # most vertices will stay in conflict
    WEIGHTED = auto()
    LARGE = auto()  # too large for one move at a time
    BOUNDED = auto()  # by capacities, or equitable
    RANDOM = auto()  # one that passes for random, without lists
    STRUCTURED = auto()


def regime_of(objective: Objective) -> Regime:
    if not objective.has(Trait.SAME_COLOR):
        return Regime.CHANNELS
    if objective.frustrated:
        return Regime.FRUSTRATED
    if not objective.has(Trait.UNIT):
        return Regime.WEIGHTED
    if not (objective.weights.dense or objective.graph.is_packed):
        return Regime.LARGE
    if not objective.has(Trait.NO_BOUNDS):
        return Regime.LARGE if objective.n > MOST_FOR_TABU else Regime.BOUNDED
    if not objective.graph.quasirandom:
        return Regime.STRUCTURED
    if objective.n > _LARGE_CLASS * objective.k:
        return Regime.LARGE
    return Regime.RANDOM if objective.has(Trait.NO_LISTS) else Regime.STRUCTURED
