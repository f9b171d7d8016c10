"""The aligned uniform crossover of the paper's Appendix B."""

import numpy as np

from vcolor._crossover.alignment import aligned, matched_to_colors
from vcolor._graph import Array
from vcolor._objective import Objective, Trait


def uniform_mix(a: Array, b: Array, rng: np.random.Generator) -> Array:
    return np.where(rng.random(a.shape) < 0.5, a, b)


def uniform_children(objective: Objective, a: Array, b: Array, rng: np.random.Generator) -> Array:
    """Channels are not aligned, as their order matters."""
    if objective.has(Trait.INTERCHANGEABLE):
        b = aligned(a, b, objective.k)
    elif objective.has(Trait.SAME_COLOR):
        b = matched_to_colors(objective, b, a)
    return objective.mend(uniform_mix(a, b, rng), rng)
