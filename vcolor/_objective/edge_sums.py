"""The objectives that add up over the edges: conflicts, weights, and frequency costs."""

import numpy as np

from vcolor._graph import Array
from vcolor._objective.objective import Objective, Trait
from vcolor._objective.recounts import conflict_counts, edge_totals
from vcolor._objective.weights import Weights


def edge_sum(weights: Weights, k: int = 1, allowed: Array | None = None) -> Objective:
    """The objective that these weights state."""
    if weights.reach or weights.hard:
        return Interference(weights, k, allowed)
    plain = weights.uniform and weights.given is None
    return (Conflicts if plain else WeightedConflicts)(weights, k, allowed)


class _EdgeSum(Objective):
    def cost(self, colors: Array) -> Array:
        if self.weights.uniform:
            return conflict_counts(self.graph, colors)
        return edge_totals(self.graph, self.weights.values, colors)

    @property
    def least_cost(self) -> int:
        return self.weights.floor

    @property
    def cost_traits(self) -> Trait:
        weights = self.weights
        traits = Trait.EDGE_SUM | Trait.SEPARABLE
        if not weights.reach:
            traits |= Trait.SAME_COLOR | Trait.INTERCHANGEABLE
        if weights.uniform:
            traits |= Trait.UNIT
        if weights.uniform or (not weights.reach and (weights.values > 0).all()):
            traits |= Trait.PROPER_IS_FREE | Trait.PEELABLE
        return traits if weights.signed else traits | Trait.NONNEGATIVE


class Conflicts(_EdgeSum):
    """The number of edges whose ends share a color."""

    def least_cost_with(self, conflicts: int) -> int:
        return conflicts


class WeightedConflicts(_EdgeSum):
    """The total weight of the edges whose ends share a color. A weight may be negative."""

    def least_cost_with(self, conflicts: int) -> int:
        values, given = self.weights.values[0], self.weights.given
        lightest = np.sort(values)[: 2 * conflicts : 2]  # each edge is there twice
        if self.weights.signed or not len(lightest):
            return self.least_cost
        # Where rounding has made unequal weights alike, the wrong one would pass for the lightest.
        alike = lightest[-1:] if given is None else given[0, values == lightest[-1]]
        return int(lightest.sum()) - bool((alike != alike[0]).any())


class Interference(_EdgeSum):
    """What carriers pay on equal and nearby channels. A broken separation outweighs all else."""


def separations_of(objective: Objective) -> Objective:
    """The same problem, with nothing to pay but for a broken separation."""
    weights, graph = objective.weights, objective.graph

    def build() -> Weights:
        kept = (forbidden := weights.forbidden)[0]
        return Weights(graph.with_entries(kept), 2 * forbidden[:, kept].astype(np.int64), hard=2)

    return Interference(weights.derived("separations", build), objective.k, objective.allowed)
