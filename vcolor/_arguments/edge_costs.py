"""A graph's weights as the user gave them, and as the searches see them."""

import math
from functools import cached_property

import numpy as np

from vcolor._graph import Array, Graph
from vcolor._graph.checks import as_flag
from vcolor._objective import Weights, conflict_counts, conflict_entries
from vcolor._objective.weights import whole_numbers


class EdgeCosts:
    def __init__(self, graph: Graph, weighted: object) -> None:
        has_weights = as_flag("weighted", weighted) and graph._parts.weights is not None
        self.values = graph._weights() if has_weights else None
        self.graph = graph._layout()

    @cached_property
    def scaled(self) -> Weights:
        """Whole numbers in the same proportions, without the edges of weight 0."""
        if self.values is None:
            return Weights(self.graph)
        kept = self.values != 0
        graph, given = self.graph.with_entries(kept), self.values[kept][None]
        whole = whole_numbers(given)
        if (whole == 1).all() and (given == given[:, :1]).all():
            return Weights(graph)
        return Weights(graph, whole, given=given)

    @property
    def unit(self) -> float:
        """The weight that 1 stands for in `scaled`."""
        if self.values is None or not self.values.any():
            return 1.0
        return float(np.abs(self.values).max() / np.abs(self.scaled.values).max())

    def recount(self, colors: Array) -> tuple[float, bool]:
        """One coloring's exact cost, and whether it is proper."""
        if self.values is None:
            count = int(conflict_counts(self.graph, colors[None])[0])
            return count, not count
        entries = conflict_entries(self.graph, colors)
        return exact_sum(self.values[entries]), not len(entries)

    def least(self, conflicts: int, colors: Array) -> tuple[float, bool]:
        """A bound from below if `scaled` must have so many conflicts, and if `colors` meets it."""
        if self.values is None:
            return conflicts, self.recount(colors)[0] <= conflicts
        entries = conflict_entries(self.graph, colors)
        # Each edge is stored twice, and sorting brings its copies together.
        terms = np.sort(self.values[self.values < 0])[::2]
        if not len(terms):
            terms = np.sort(self.values[self.values > 0])[: 2 * conflicts : 2]
        return exact_sum(terms), adds_up_to_no_more(self.values[entries], terms)


def adds_up_to_no_more(terms: Array, others: Array) -> bool:
    """Exactly: two sums can round to one float, but their difference keeps its sign."""
    if terms.dtype.kind != "f":
        return exact_sum(terms) <= exact_sum(others)
    return exact_sum(np.concatenate([terms, -others])) <= 0


def exact_sum(values: Array) -> float:
    """Free of wrapping and of the order of the terms, so that a bound that is met is equal."""
    try:
        return math.fsum(values.tolist()) if values.dtype.kind == "f" else sum(values.tolist())
    except OverflowError:
        raise ValueError("the weights add up to more than a float can hold") from None
