"""Search on whole independent sets at once: the path for large sparse graphs.

The vertices of an independent set cannot interact, so all may choose a color together, and their
rows of c(i, mu) are one sparse product. Time and memory follow the edges.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from vcolor._constructions.first_fit import largest_first
from vcolor._graph import Adjacency, Array
from vcolor._local_search.quotas import Quota, admitted
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective, Weights
from vcolor._scheduler import Meter

VISITS_PER_MOVE = 32  # a sweep visits vertices about this much faster than tabu search moves them
_BLOCK_CELLS = 2**18  # larger blocks are cut, to keep their arrays in the cache
_NOISE_OFFSETS = 2**16  # noise is drawn once and read at random offsets
_NOISE_LIFT = 20.0  # keeps Gumbel noise positive
_HEADWAY, _PRICE_STEP = 0.9, 1.25  # a price rises only if the excess stays, as it costs conflicts
_PRICE_PER_DEGREE = 2.0  # of temperature, so that the noise does not drown it
_FORBIDDEN = np.float32(1e30)


@dataclass(frozen=True)
class _Layout:
    """The vertices in an order that makes each independent set a slice."""

    order: Array
    stops: list[int]
    matrix: csr_array  # in that order, as uint64
    lane: np.dtype  # holds one cost; where it is narrow, several share a word of the product


def _sets(graph: Adjacency) -> Array:
    return graph.derived("sweep sets", lambda: largest_first(graph, np.random.default_rng(0)))


def _layout(weights: Weights) -> _Layout:
    def build() -> _Layout:
        sets = _sets(weights.graph)
        order = np.argsort(sets, kind="stable")
        rank = np.empty(weights.n, weights.graph.indices.dtype)
        rank[order] = np.arange(weights.n)
        lane = np.min_scalar_type(weights.ceiling)
        rows = weights.layer()[order]
        # Unsigned words wrap, so a negative weight borrows from lanes that the bias then refills.
        values = rows.data.astype(np.uint64)
        matrix = csr_array((values, rank[rows.indices], rows.indptr), shape=rows.shape)
        return _Layout(order, np.bincount(sets).cumsum().tolist(), matrix, lane)

    return weights.derived("sweep layout", build)


def _blocks(weights: Weights, most: int) -> list[tuple[slice, csr_array]]:
    """Slices of at most `most` independent vertices, with views of their rows."""
    layout, blocks = _layout(weights), []
    matrix = layout.matrix
    for first, stop in pairwise([0, *layout.stops]):
        for start in range(first, stop, most):
            end = min(start + most, stop)
            rows = csr_array((end - start, weights.n), dtype=matrix.dtype)
            entries = slice(matrix.indptr[start], matrix.indptr[end])
            # The constructor would copy these views.
            rows.data, rows.indices = matrix.data[entries], matrix.indices[entries]
            rows.indptr = matrix.indptr[start : end + 1] - matrix.indptr[start]
            blocks.append((slice(start, end), rows))
    return blocks


def independent_sets(weights: Weights) -> int:
    """The number of blocks in a sweep."""
    return int(_sets(weights.graph).max(initial=-1)) + 1


class Sweeper:
    """A population that can be swept at any temperature."""

    def __init__(self, walk: Walk) -> None:
        objective, colors, rng = walk.objective, walk.colors, walk.rng
        self._objective, self._rng = objective, rng
        self._layout = layout = _layout(objective.weights)
        self._size, k = len(colors), objective.k
        self._colors = np.ascontiguousarray(colors.T[layout.order])  # (n, P)
        most = max(1, _BLOCK_CELLS // (k * self._size))
        self._blocks = _blocks(objective.weights, most)

        # One-hot rows, read as words, so that the product adds several counts at a time.
        per_word = 8 // layout.lane.itemsize
        self._width = 1 << (k - 1).bit_length() if k < per_word else -(-k // per_word) * per_word
        padded = -(-self._size * self._width // per_word) * per_word // self._width
        self._one_hot = np.zeros((objective.n, padded, self._width), layout.lane)
        self._words = self._one_hot.reshape(objective.n, -1).view(np.uint64)
        self._cells = self._one_hot.ravel()
        slots = np.arange(objective.n)[:, None] * padded + np.arange(self._size)
        self._first_cells = slots * self._width
        self._cells[self._first_cells + self._colors] = 1
        ones = np.ones(per_word, layout.lane).view(np.uint64)
        self._bias = objective.weights.bias[layout.order, None].astype(np.uint64) * ones

        cells = k * self._size * min(most, objective.n)
        self._noise = (_NOISE_LIFT - rng.gumbel(size=_NOISE_OFFSETS + cells)).astype(np.float32)
        np.maximum(self._noise, 0, out=self._noise)
        allowed = objective.allowed
        self._barred = None if allowed is None else ~allowed[:, layout.order, None]
        self._quotas = [Quota(bound, colors, layout.order) for bound in objective.bounds]

        # What one sweep is charged.
        self.moves = -(-self._size * objective.n // VISITS_PER_MOVE)
        words = -(-self._size * k * layout.lane.itemsize // 8)
        per_block = 36 + 90 * len(objective.bounds)
        per_visit = 0.008 + 0.002 * k + 0.16 * len(objective.bounds)
        per_entry = (0.0005 + 0.0008 * words) * objective.graph.miss_factor**0.6
        product = objective.graph.n_entries * per_entry
        self.work = len(layout.stops) * per_block + product + self._size * objective.n * per_visit

    @property
    def colors(self) -> Array:
        colors = np.empty((self._size, self._objective.n), np.intp)
        colors[:, self._layout.order] = self._colors.T
        return colors

    @property
    def excess(self) -> float:
        """The total by which all classes break their bounds."""
        return sum(quota.excess for quota in self._quotas)

    def sample_costs(self, count: int) -> Array:
        """c(i, mu) of the first member for about `count` vertices: (k, vertices), inf if barred."""
        stride, parts = -(-self._objective.n // count), []
        for block, rows in self._blocks:
            costs = self._costs(block, rows)[:, ::stride, 0].astype(float)
            if self._barred is not None:
                costs[self._barred[:, block][:, ::stride, 0]] = np.inf
            parts.append(costs)
        return np.concatenate(parts, axis=1)

    def _costs(self, block: slice, rows: csr_array) -> Array:
        """c(i, mu) plus bias for a block, as a (k, vertices, P) view."""
        words = rows @ self._words
        if self._objective.weights.signed:
            words += self._bias[block]
        costs = words.view(self._layout.lane).reshape(len(words), -1, self._width)
        return costs[:, : self._size, : self._objective.k].transpose(2, 0, 1)

    def heat(self, temperature: float, price: float | None = None) -> None:
        """One heat-bath sweep. `price` draws vertices from classes too full to those too empty."""
        price = _PRICE_PER_DEGREE * temperature if price is None else price
        k = self._objective.k
        # Positive floats sort like their bits, so with the color in the low bits, a minimum over
        # colors is an argmin, which NumPy is slow at along the first axis.
        color_bits = np.int32((1 << (k - 1).bit_length()) - 1)
        tags = np.arange(k, dtype=np.int32)[:, None, None]
        offsets = self._rng.integers(_NOISE_OFFSETS, size=len(self._blocks)).tolist()
        for (block, rows), offset in zip(self._blocks, offsets, strict=True):
            energy = self._costs(block, rows).astype(np.float32, order="C")
            noise = self._noise[offset : offset + energy.size].reshape(energy.shape)
            energy += noise * np.float32(temperature)
            for quota in self._quotas:
                energy += (price * (quota.pressure() + 1)).T[:, None].astype(np.float32)
            if self._barred is not None:
                energy += self._barred[:, block] * _FORBIDDEN
            keys = energy.view(np.int32)
            keys &= ~color_bits
            keys |= tags
            self._recolor(block, (np.minimum.reduce(keys) & color_bits).astype(np.intp), energy)

    def descend(self, sideways: bool) -> None:
        """One exact sweep to best colors. Only if `sideways` may a vertex leave one for another."""
        for block, rows in self._blocks:
            costs = self._costs(block, rows).astype(np.int64, order="C")
            if self._barred is not None:
                costs += self._barred[:, block] * np.int64(2**62)
            old, best = self._colors[block], costs == costs.min(0)
            offset = self._rng.integers(_NOISE_OFFSETS)
            noise = self._noise[offset : offset + costs.size].reshape(costs.shape)
            new = (best * (noise + 1)).argmax(0)
            if not sideways:
                new = np.where(np.take_along_axis(best, old[None], 0)[0], old, new)
            self._recolor(block, new, costs)

    def _recolor(self, block: slice, new: Array, costs: Array) -> None:
        old = self._colors[block]
        if self._quotas:
            new = admitted(self._quotas, block, old, new, costs)
        first = self._first_cells[block]
        self._cells[first + old] = 0
        self._cells[first + new] = 1
        self._colors[block] = new


def balance(sweeper: Sweeper, objective: Objective, meter: Meter) -> None:
    """Sweep the classes into their bounds, at the lowest price that makes headway."""
    price, excess = objective.weights.typical / 8, sweeper.excess
    while excess and price < 8 * (objective.weights.ceiling + 1):
        if not meter.grant(1, sweeper.moves, sweeper.work):
            return
        sweeper.heat(price / 25, price)
        price *= 1 if sweeper.excess < _HEADWAY * excess else _PRICE_STEP
        excess = sweeper.excess


def sweep_descent(walk: Walk, meter: Meter, patience: int) -> bool:
    """Vertex Descent with the vertices in order of their independent sets."""
    objective, sweeper = walk.objective, Sweeper(walk)
    balance(sweeper, objective, meter)
    idle, scores = 0, objective.score(sweeper.colors)
    while not walk.is_settled(scores) and meter.grant(1, sweeper.moves, 3 * sweeper.work):
        sweeper.descend(sideways=idle < patience)
        before, scores = scores, objective.score(sweeper.colors)
        if (scores < before).any():
            idle = 0 if idle < patience else idle
        elif idle >= patience:
            break
        else:
            idle += 1
    walk.arrive(sweeper.colors, scores)
    return True
