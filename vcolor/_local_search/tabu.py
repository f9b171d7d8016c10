"""Galinier and Hao's tabu search, one move per member per step."""

from typing import NamedTuple

import numpy as np

from vcolor._cost_matrix.bounded import BoundedCostMatrix
from vcolor._cost_matrix.matrix import SAFE_MOVES, CostMatrix
from vcolor._graph import Array
from vcolor._local_search.walk import Walk
from vcolor._scheduler import Meter

_NOISE_OFFSETS = 2**14  # noise is drawn once and read at random offsets, which is far cheaper
_WIDEST_GAIN = 2**55  # leaves the low byte of a 64-bit key for noise


class Tenure(NamedTuple):
    """A ban lasts a random number of steps below `spread`, plus so many per conflicted vertex."""

    spread: float
    per_vertex: float


GALINIER_HAO = Tenure(10, 0.6)
WITHIN_BOUNDS = Tenure(10, 0.25)  # all the vertices of a class that is too full count as conflicted


def tabu_search(
    walk: Walk, meter: Meter, steps: int, tenure: Tenure = GALINIER_HAO, aspiration: bool = True
) -> bool:
    """Go on until each member has made `steps` moves; return False if paused before that.

    Steps come in blocks. Whatever can wait is done once a block: drawing random numbers, counting
    the conflicted vertices for the tenure, and copying out the best colorings.
    """

    objective, rng = walk.objective, walk.rng

    def start() -> tuple[CostMatrix, _MovePicker, _Bans]:
        matrix = (BoundedCostMatrix if objective.bounds else CostMatrix)(objective, walk.colors)
        meter.charge(matrix.build_work)
        walk.arrive(matrix.colors, matrix.score)
        return matrix, _MovePicker(matrix, rng), _Bans(matrix.size)

    matrix, picker, bans = walk.engine(start)
    if objective.k < 2 or not objective.n:
        return True
    size, records = matrix.size, walk.scores.copy()

    while walk.steps < steps and not walk.is_settled():
        block = meter.grant(min(steps - walk.steps, SAFE_MOVES), size, matrix.step_work)
        if not block:
            return False
        matrix.make_room()
        conflicted = np.add.reduce(matrix.restless().view(np.uint8), 1, np.uint32)
        tenures = rng.random((block, size)) * tenure.spread
        tenures += np.floor(tenure.per_vertex * conflicted)
        expiring = bans.open_block(matrix, tenures.astype(np.intp))
        left_colors = np.empty((block, size), np.intp)
        scores = np.empty((block, size), np.int64)

        for step, (noise, color_order) in enumerate(picker.draw(block)):
            matrix.reopen(bans.cells[expiring[step]])
            if aspiration:
                bans.lift_for_records(matrix, step, records)
            vertices, slots, new_colors = picker.best_moves(noise, color_order)
            bans.new_cells[step] = matrix.move(vertices, slots, new_colors, True)
            bans.new_slots[step] = slots
            left_colors[step] = matrix.left_colors
            scores[step] = matrix.score

        _keep_best(matrix, bans.new_slots, left_colors, scores, walk.best, walk.scores)
        matrix.adapt()
        walk.steps += block
        if meter.paused and walk.steps < steps:
            return False
    return True


def _keep_best(
    matrix: CostMatrix, slots: Array, left: Array, scores: Array, best: Array, best_scores: Array
) -> None:
    """Update `best` from a block's log (steps, P), by undoing the moves after each lowest point.

    Of equal scores the last is kept, being the furthest from where the search began.
    """
    lowest = scores.min(0)
    better = (lowest <= best_scores).nonzero()[0]
    if not len(better):
        return
    best[better], best_scores[better] = matrix.colors[better], lowest[better]
    steps_back = scores[::-1, better].argmin(0)
    undone = np.arange(len(scores))[:, None] < steps_back
    # Of repeated indices the last is assigned, which in reverse order is the earliest move.
    best.ravel()[slots[::-1, better][undone]] = left[::-1, better][undone]


class _MovePicker:
    """Finds each member's best open move of a conflicted vertex, with ties broken at random."""

    def __init__(self, matrix: CostMatrix, rng: np.random.Generator) -> None:
        self._matrix, self._rng = matrix, rng
        colors = np.tile(np.arange(matrix.objective.k), (2 * SAFE_MOVES, 1))
        self._color_orders = list(rng.permuted(colors, axis=1))
        self._noise = rng.integers(256, size=_NOISE_OFFSETS + matrix.own.size, dtype=np.uint8)
        self._keys = np.empty(0, np.uint8)

    def draw(self, steps: int) -> list[tuple[Array, Array]]:
        """For each step, noise for every slot and an order of the colors."""
        matrix = self._matrix
        dtype = np.dtype(f"u{min(2 * matrix.table.itemsize, 8)}")
        if self._keys.dtype != dtype:
            self._keys = np.empty(matrix.own.shape, dtype)
            self._flat_keys = self._keys.ravel()
            self._noise = self._noise.astype(dtype)
            self._shift = np.array(256, dtype)
        slots, orders = self._keys.size, self._color_orders
        return [
            (self._noise[offset : offset + slots], orders[offset % len(orders)])
            for offset in self._rng.integers(_NOISE_OFFSETS, size=steps).tolist()
        ]

    def best_moves(self, noise: Array, color_order: Array) -> tuple[Array, Array, Array]:
        matrix, keys = self._matrix, self._flat_keys
        gains = matrix.gains()
        if gains.itemsize == 8:
            lowest = matrix.own_flag - np.uint64(_WIDEST_GAIN)
            gains = np.maximum(gains, lowest) - lowest
        self._keys[:] = gains
        np.multiply(keys, self._shift, keys)
        np.add(keys, noise, keys)
        vertices = self._keys.argmax(1)
        slots = vertices + matrix.first_slots
        options = matrix.columns.take(slots, 1, None, "wrap").take(color_order, 0)
        return vertices, slots, color_order[options.argmin(0)]


class _Bans:
    """The bans in force, of all members together, followed by those of the current block."""

    def __init__(self, size: int) -> None:
        self._size = size
        self.cells = self.slots = self._ends = self._members = np.empty(0, np.intp)
        self._block = 0

    def open_block(self, matrix: CostMatrix, tenures: Array) -> list[Array]:
        """Make room for bans of these tenures (steps, P); return which expire at each step."""
        block, size = tenures.shape
        live = (self._ends >= self._block).nonzero()[0]
        ends = tenures + np.arange(1, block + 1)[:, None]
        self._ends = np.concatenate([self._ends[live] - self._block, ends.ravel()])
        self.cells = np.concatenate([self.cells[live], ends.ravel()])
        self.slots = np.concatenate([self.slots[live], ends.ravel()])
        self._members = np.concatenate([self._members[live], np.tile(matrix.members, block)])
        self._most = np.array(matrix.cost_bits, np.int64)
        self._signed = np.dtype(f"i{matrix.table.itemsize}")
        self._block, self._older = block, len(live)
        self.new_cells = self.cells[len(live) :].reshape(block, size)
        self.new_slots = self.slots[len(live) :].reshape(block, size)

        ends = np.minimum(self._ends, block).astype(np.uint8)
        order = ends.argsort(kind="stable")
        stops = np.bincount(ends, minlength=block).cumsum().tolist()
        return [order[start:stop] for start, stop in zip([0, *stops], stops[:block], strict=False)]

    def lift_for_records(self, matrix: CostMatrix, step: int, records: Array) -> None:
        """Aspiration: reopen the moves that would take a member below its best score so far."""
        np.minimum(records, matrix.score, out=records)
        count = self._older + step * self._size
        cells, slots = self.cells[:count], self.slots[:count]
        gains = matrix.flat_own.take(slots, None, None, "wrap")
        gains -= matrix.cells.take(cells, None, None, "wrap") | matrix.closed_flag
        # The flags leave `closed_flag` plus the gain, or a negative number for an own color.
        slack = np.minimum(matrix.score - records, self._most).astype(gains.dtype)
        slack |= matrix.closed_flag
        needed = slack.take(self._members[:count], None, None, "wrap")
        lifted = gains.view(self._signed) > needed.view(self._signed)
        if np.count_nonzero(lifted):
            matrix.reopen(cells[lifted])
