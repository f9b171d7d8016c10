"""The one judge of a coloring: what it costs, whether it is valid, and how low a cost can go."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from enum import Flag, auto
from functools import cached_property

import numpy as np

from vcolor._graph import Adjacency, Array
from vcolor._objective.classes import ClassBound
from vcolor._objective.weights import Weights

INFEASIBLE = 2**60  # a coloring that is not valid scores this or more
_EXCESS_RESOLUTION = 1024  # parts of a mean vertex size in which a bound's excess is counted
_BLOCK_CELLS = 2**20


class Trait(Flag):
    """What an objective vouches for. A search or reduction takes part only if its needs are met."""

    NONE = 0
    # Of the cost.
    EDGE_SUM = auto()  # it is the sum of `weights` over the edges, so c(i, mu) prices every move
    SAME_COLOR = auto()  # in that sum, only edges within a class count
    NONNEGATIVE = auto()  # no edge lowers that sum
    UNIT = auto()  # that sum is the number of conflicts
    PROPER_IS_FREE = auto()  # it is 0 for the proper colorings, and more for all others
    PRICED = auto()  # it is that of `ProperCost`: only proper colorings count, each at its price
    # Of the cost, unless the constraints rule them out.
    INTERCHANGEABLE = auto()  # renaming the colors changes no score
    SEPARABLE = auto()  # it is the sum over the components, as `Objective.among` gives them
    PEELABLE = auto()  # a vertex adds nothing in a color that no neighbor has, and more in others
    # Of the constraints.
    NO_LISTS = auto()  # every vertex may take every color
    NO_BOUNDS = auto()  # a class may have any size
    EQUITABLE = auto()  # the only bound is that the classes differ by at most one vertex


@dataclass(frozen=True, eq=False)
class Objective(ABC):
    """A cost, on the colorings with k colors that meet the lists and the class bounds.

    A new objective defines `cost`, in integers, and states in `cost_traits` and `least_cost` what
    holds for it. If it adds fields, it is only split into parts if it also extends `among`.
    """

    weights: Weights
    k: int = 1
    allowed: Array | None = None  # (k, n), color-major like the cost matrix
    bounds: tuple[ClassBound, ...] = ()
    target: int | None = None  # a proved least score, where one above `least_cost` is known
    within_reach: bool = False  # whether a coloring at hand suggests that k is about enough

    def __init_subclass__(cls) -> None:
        """What was stated of a parent's cost need not hold for a new one, so it is withdrawn."""
        judge = next(index for index, each in enumerate(cls.__mro__) if "cost" in vars(each))
        for name in ("cost_traits", "least_cost", "least_cost_with"):
            if not any(name in vars(each) for each in cls.__mro__[: judge + 1]):
                setattr(cls, name, vars(Objective)[name])

    @abstractmethod
    def cost(self, colors: Array) -> Array:
        """Recount each row of `colors` (P, n), whatever its class bounds."""

    @property
    def cost_traits(self) -> Trait:
        return Trait.NONE

    @property
    def least_cost(self) -> int:
        """No coloring costs less."""
        return -INFEASIBLE

    def least_cost_with(self, conflicts: int) -> int:
        """The same, once it is proved that every coloring has so many conflicts."""
        return self.least_cost

    @property
    def graph(self) -> Adjacency:
        return self.weights.graph

    @property
    def n(self) -> int:
        return self.weights.n

    @property
    def floor(self) -> int:
        """The score at which to stop searching."""
        return self.least_cost if self.target is None else self.target

    def has(self, needs: Trait) -> bool:
        return self.traits & needs == needs

    def require(self, needs: Trait, user: str) -> None:
        if lacking := [each.name for each in Trait if each & needs & ~self.traits]:
            raise TypeError(f"{user} cannot minimize {type(self).__name__}, which lacks {lacking}")

    @cached_property
    def traits(self) -> Trait:
        traits, bounds = self.cost_traits, self.bounds
        if len(fields(self)) > len(fields(Objective)) and type(self).among is Objective.among:
            traits &= ~(Trait.SEPARABLE | Trait.PEELABLE)
        if self.allowed is None:
            traits |= Trait.NO_LISTS
        if self.allowed is not None or any((each.upper != each.upper[0]).any() for each in bounds):
            traits &= ~Trait.INTERCHANGEABLE
        if not bounds:
            return traits | Trait.NO_BOUNDS
        if len(bounds) == 1 and bounds[0].is_equitable:
            traits |= Trait.EQUITABLE
        return traits & ~(Trait.SEPARABLE | Trait.PEELABLE)

    @property
    def mask(self) -> Array:
        """(k, n): `allowed`, even if there are no lists."""
        return np.broadcast_to(True if self.allowed is None else self.allowed, (self.k, self.n))

    @cached_property
    def n_choices(self) -> Array:
        """(n,): how many colors each vertex may take."""
        return np.broadcast_to(self.k if self.allowed is None else self.allowed.sum(0), self.n)

    @cached_property
    def frustrated(self) -> bool:
        """Whether most vertices are likely to stay in conflict, whatever the search does.

        A random graph has no proper coloring beyond a mean degree of 2 k ln k. A dense one with
        structure may have, as those of Pauli strings do.
        """
        graph = self.graph
        crowded = bool(graph.n_entries > self.n * 2 * self.k * np.log(self.k))
        if crowded and self.within_reach and graph.is_packed:
            crowded = graph.quasirandom
        return self.weights.signed or crowded

    @cached_property
    def barred_colors(self) -> dict[int, Array]:
        """For each vertex that may not take every color, (k,): infinity for those, or else 0."""
        if self.allowed is None:
            return {}
        limited = np.flatnonzero(self.n_choices < self.k)
        rows = np.where(self.allowed.T[limited], np.float32(0), np.float32(np.inf))
        return dict(zip(limited.tolist(), np.ascontiguousarray(rows), strict=True))

    def among(self, vertices: Array) -> "Objective":
        """What remains on the subgraph on `vertices`. Class bounds do not carry over."""
        allowed = None if self.allowed is None else self.allowed.take(vertices, 1)
        weights = self.weights.among(vertices)
        return replace(self, weights=weights, allowed=allowed, bounds=(), target=None)

    def excess(self, colors: Array) -> Array:
        """Per member, the total by which its classes break their bounds."""
        total = np.zeros(len(colors))
        for bound in self.bounds:
            total += bound.excess(bound.loads(colors)).sum(1)
        return total

    def score(self, colors: Array) -> Array:
        """Recount each member: its cost, or from `INFEASIBLE` up if it breaks a bound."""
        cost = self.cost(colors).astype(np.int64, casting="same_kind", copy=False)  # no floats
        return ranked(cost, self.excess(colors)) if self.bounds else cost

    def random_colors(self, vertices: Array, rng: np.random.Generator) -> Array:
        """An allowed color for each of `vertices`, uniformly at random."""
        if self.allowed is None:
            return rng.integers(self.k, size=vertices.shape)
        # A table of all lists would take gigabytes where there are thousands of colors.
        flat = vertices.ravel()
        colors = rng.integers(self.k, size=len(flat))
        barred = np.flatnonzero(~self.allowed[colors, flat])
        for block in np.array_split(barred, 1 + len(barred) * self.k // _BLOCK_CELLS):
            counts = self.allowed[:, flat[block]].cumsum(0, np.int32)
            colors[block] = (counts <= rng.integers(counts[-1])).sum(0)
        return colors.reshape(vertices.shape)

    def misplaced(self, colors: Array) -> Array:
        """Where `colors` (P, n) has a color that is missing or forbidden."""
        wrong = (colors < 0) | (colors >= self.k)
        if self.allowed is not None:
            wrong |= ~self.allowed[np.where(wrong, 0, colors), np.arange(self.n)]
        return wrong

    def mend(self, colors: Array, rng: np.random.Generator) -> Array:
        """`colors` (P, n), with a random allowed color wherever it is `misplaced`."""
        wrong, colors = self.misplaced(colors), colors.astype(np.intp)
        colors[wrong] = self.random_colors(wrong.nonzero()[1], rng)
        return colors

    def random_population(self, size: int, rng: np.random.Generator) -> Array:
        return self.mend(np.full((size, self.n), -1), rng)


def ranked(cost: Array, excess: Array) -> Array:
    """One score that puts every coloring within its bounds before any outside them."""
    shortfall = np.ceil(excess * _EXCESS_RESOLUTION).astype(np.int64)
    return np.where(excess > 0, INFEASIBLE + shortfall, cost)
