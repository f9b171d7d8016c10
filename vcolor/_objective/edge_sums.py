"""The objectives that add up over the edges: conflicts, weights, and frequency costs."""

import numpy as np

from vcolor._graph import Array
from vcolor._objective.objective import Objective, Trait
from vcolor._objective.recounts import conflict_counts, edge_totals
from vcolor._objective.weights import Weights

_WITHIN_CLASSES = Trait.EDGE_SUM | Trait.SAME_COLOR | Trait.INTERCHANGEABLE | Trait.SEPARABLE


def edge_sum(weights: Weights, k: int = 1, allowed: Array | None = None) -> Objective:
    """The objective that these weights state."""
    if weights.reach or weights.hard:
        return Interference(weights, k, allowed)
    plain = weights.uniform and weights.given is None
    return (Conflicts if plain else WeightedConflicts)(weights, k, allowed)


class Conflicts(Objective):
    """The number of edges whose ends share a color."""

    least_cost = 0

    def cost(self, colors: Array) -> Array:
        return conflict_counts(self.graph, colors)

    @property
    def cost_traits(self) -> Trait:
        return _traits_of(self.weights)

    def least_cost_with(self, conflicts: int) -> int:
        return conflicts


class _Weighted(Objective):
    def cost(self, colors: Array) -> Array:
        return edge_totals(self.graph, self.weights.values, colors)

    @property
    def cost_traits(self) -> Trait:
        return _traits_of(self.weights)

    @property
    def least_cost(self) -> int:
        return self.weights.floor


class WeightedConflicts(_Weighted):
    """The total weight of the edges whose ends share a color. A weight may be negative."""

    def least_cost_with(self, conflicts: int) -> int:
        values, given = self.weights.values[0], self.weights.given
        lightest = np.sort(values)[: 2 * conflicts : 2]  # each edge is there twice
        if self.weights.signed or not len(lightest):
            return self.least_cost
        # Where rounding has made unequal weights alike, the wrong one would pass for the lightest.
        alike = lightest[-1:] if given is None else given[0, values == lightest[-1]]
        return int(lightest.sum()) - bool((alike != alike[0]).any())


class Interference(_Weighted):
    """What carriers pay on equal and nearby channels. A broken separation outweighs all else."""


def separations_of(objective: Objective) -> Objective:
    """The same problem, with nothing to pay but for a broken separation."""
    weights, graph = objective.weights, objective.graph

    def build() -> Weights:
        kept = (forbidden := weights.forbidden)[0]
        return Weights(graph.with_entries(kept), 2 * forbidden[:, kept].astype(np.int64), hard=2)

    return Interference(weights.derived("separations", build), objective.k, objective.allowed)


def _traits_of(weights: Weights) -> Trait:
    traits = Trait.EDGE_SUM | Trait.SEPARABLE if weights.reach else _WITHIN_CLASSES
    if weights.signed:
        return traits
    if weights.uniform:
        traits |= Trait.UNIT
    if weights.uniform or (not weights.reach and weights.values.all()):
        traits |= Trait.PROPER_IS_FREE | Trait.PEELABLE
    return traits | Trait.NONNEGATIVE
