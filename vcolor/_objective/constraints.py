"""The hard constraints of a problem, for any k."""

from dataclasses import dataclass, replace

import numpy as np

from vcolor._graph import Array
from vcolor._graph.limits import check_channels, check_memory
from vcolor._objective.classes import ClassBound
from vcolor._objective.objective import Objective
from vcolor._objective.whole_sizes import exact_total


class Impossible(Exception):
    """It is proved that no coloring meets the constraints."""


@dataclass(frozen=True, eq=False)
class Constraints:
    fixed: Array | None = None  # (n,), -1 for a free vertex
    allowed: Array | None = None  # (n, k)
    capacity: Array | None = None  # () or (k,)
    sizes: Array | None = None  # (n,), given with every capacity; both are `in_whole_units`
    equitable: bool = False
    margin: int = 0  # colors at each end that nobody may take; goes with no other constraint

    @property
    def n_pinned(self) -> int:
        """How many colors must exist for the fixed vertices."""
        return 0 if self.fixed is None else int(self.fixed.max(initial=-1)) + 1

    @property
    def names(self) -> str:
        """The arguments that are in force, for messages."""
        given = [
            name for name in ("fixed", "allowed", "capacity") if getattr(self, name) is not None
        ]
        return " and ".join(given + ["equitable"] * self.equitable)

    def imposed_on(self, objective: Objective, k: int) -> Objective:
        allowed, bounds = self._open_colors(objective.n, k), self._bounds(objective.n, k)
        return replace(objective, k=k, allowed=allowed, bounds=bounds)

    def _open_colors(self, n: int, k: int) -> Array | None:
        if self.margin:
            check_channels(n, k)
            return np.pad(np.ones((k - 2 * self.margin, n), bool), [(self.margin,) * 2, (0, 0)])
        if self.fixed is None:
            return None if self.allowed is None else np.ascontiguousarray(self.allowed.T)
        check_memory(f"a mask of {n:,} vertices and {k:,} colors", 2 * n * k)
        mask = np.ones((k, n), bool) if self.allowed is None else self.allowed.T.copy()
        pinned = np.flatnonzero(self.fixed >= 0)
        mask[:, pinned] &= self.fixed[pinned] == np.arange(k)[:, None]
        return mask

    def _bounds(self, n: int, k: int) -> tuple[ClassBound, ...]:
        bounds = []
        if self.equitable:
            bounds.append(ClassBound(np.ones(n), np.full(k, n // k), np.full(k, -(-n // k))))
        if self.capacity is not None and self.sizes is not None and self.sizes.any():
            # A sum that drifts can leave an empty class a little below zero.
            capacity = ClassBound(self.sizes, np.full(k, -np.inf), np.resize(self.capacity, k))
            if not (self.equitable and capacity.alike):
                bounds.append(capacity)
            else:
                upper = np.minimum(bounds[0].upper, capacity.most_vertices)
                bounds[0] = ClassBound(bounds[0].sizes, bounds[0].lower, upper)
        return tuple(bounds)

    def met_by(self, colors: Array, k: int) -> bool:
        """Whether one coloring with all of k colors has the fixed colors, and is within bounds."""
        if self.fixed is not None and ((self.fixed >= 0) & (colors != self.fixed)).any():
            return False
        bounds = self._bounds(len(colors), k) if k else ()
        return not any(bound.excess(bound.loads(colors[None])).any() for bound in bounds)

    def fewest_colors(self, degrees: Array) -> int:
        """A bound from below on the colors of a proper coloring within these constraints."""
        n, fewest = len(degrees), self.n_pinned
        if self.capacity is not None and self.sizes is not None and self.sizes.any():
            fewest = max(fewest, _packing_bound(self.sizes, int(self.capacity)))
        if self.equitable and n:
            # A hub's class holds only non-neighbors, and no other class holds more than one more.
            fewest = max(fewest, n // (n - int(degrees.max()) + 1) + 1)
        return fewest

    def most_colors(self, n: int) -> int:
        """A bound from above: with more, an equitable class could not hold its fixed vertices."""
        if not self.equitable or self.fixed is None:
            return n
        crowd = int(np.bincount(self.fixed[self.fixed >= 0]).max(initial=0))
        return (n - 1) // (crowd - 1) if crowd > 1 else n


def _packing_bound(sizes: Array, capacity: int) -> int:
    """By total size, and by how many of the largest vertices one class can hold."""
    falling = np.sort(sizes[sizes > 0])[::-1].astype(np.int64)
    by_count = -(-np.arange(1, len(falling) + 1) // (capacity // falling))
    return max(int(by_count.max()), -(-exact_total(falling) // capacity))
