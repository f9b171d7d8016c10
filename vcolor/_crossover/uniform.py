"""The aligned uniform crossover of the paper's Appendix B."""

import numpy as np

from vcolor._crossover.alignment import aligned, matched_to_colors
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array


def uniform_mix(a: Array, b: Array, rng: np.random.Generator) -> Array:
    return np.where(rng.random(a.shape) < 0.5, a, b)


def uniform_children(model: Objective, a: Array, b: Array, rng: np.random.Generator) -> Array:
    """Channels are not aligned, as their order matters."""
    if not model.weights.reach:
        b = aligned(a, b, model.k) if model.interchangeable else matched_to_colors(model, b, a)
    return model.mend(uniform_mix(a, b, rng), rng)
