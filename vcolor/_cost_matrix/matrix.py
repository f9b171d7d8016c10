"""The cost matrix c(i, mu) of a whole population, kept up to date move by move.

The layout and the calls follow what NumPy makes cheap. The table is color-major, so a move adds
one adjacency row to two contiguous rows. Operands share a dtype and a shape, since a cast, a
broadcast or a Python scalar costs more than the arithmetic on so few elements.
"""

import numpy as np

from vcolor._graph import Array, row_entries
from vcolor._objective import Objective, Weights, class_indicator, class_totals

SAFE_MOVES = 32  # moves that may follow one call of `make_room`
_UNSIGNED = [np.dtype(kind) for kind in (np.uint8, np.uint16, np.uint32, np.uint64)]


def neighbor_costs(weights: Weights, colors: Array, k: int, headroom: int = 1) -> Array:
    """c(i, mu) for `colors` (P, n), counted afresh: (k, P, n).

    The dtype cannot wrap, even if a class grows to `headroom` times the largest.
    """
    size, n = colors.shape
    bound = weights.ceiling
    if not weights.signed:
        bound = min(bound, headroom * int(class_totals(colors, k).max(initial=0)) * weights.largest)
    dtype = np.dtype(np.int64) if weights.signed or weights.reach else np.min_scalar_type(bound)
    classes = class_indicator(colors, k, dtype)
    if weights.dense and not weights.reach:
        return (classes @ weights.rows(dtype)[:, 0]).reshape(k, size, n)
    if weights.uniform and weights.graph.is_packed:
        table = np.zeros((k * size, n), dtype)
        for row, members in zip(
            table, np.split(classes.indices, classes.indptr[1:-1]), strict=True
        ):
            neighbors, counts = weights.graph.tally(members)
            row[neighbors] = counts
        return table.reshape(k, size, n)
    table = (classes @ weights.layer(0, dtype)).toarray().reshape(k, size, n)
    for distance in range(1, weights.reach + 1):
        nearby = (classes @ weights.layer(distance, dtype)).toarray().reshape(k, size, n)
        table[distance:] += nearby[:-distance]
        table[:-distance] += nearby[distance:]
    return table


def _signed(array: Array) -> Array:
    return array.view(f"i{array.itemsize}")


class CostMatrix:
    """What each vertex of each member would pay in each color.

    A *slot* is `member * n + vertex`, and a *cell* is `color * P * n + slot`.

    Attributes
    ----------
    table : (k, P, n) unsigned
        c(i, mu) plus the vertex's bias, under two flags. The top bit, `own_flag`, marks a vertex's
        own color. The next, `closed_flag`, marks a color that is tabu or not allowed. So the
        minimum over colors is the cheapest open move.
    own : (P, n)
        Each vertex's cell in its own color, flag included.
    colors : (P, n) intp
    score : (P,) int64
        As `Objective.score` would recount it.
    """

    def __init__(self, objective: Objective, colors: Array, scale: int = 1, spare: int = 0) -> None:
        """Count the weights `scale` times, and leave room to add `spare` to any cell."""
        self.objective, self._spare = objective, spare
        self.weights = objective.weights if scale == 1 else objective.weights.times(scale)
        self.colors = np.array(colors, np.intp, order="C")
        self.size, self.n = size, n = self.colors.shape
        self.flat_colors = self.colors.ravel()
        self.members = np.arange(size)
        self.first_slots = self.members * n

        costs = neighbor_costs(self.weights, self.colors, objective.k)
        self.score = self._at_own_colors(costs).sum(1, dtype=np.int64) // 2
        if self.weights.signed:
            costs += self.weights.bias
        closed = None if objective.allowed is None else ~objective.allowed[:, None]
        self._store(costs, closed, self._narrowest(int(costs.max(initial=0))))

        # The color, row and cell that each member's last move left (first half) and entered.
        self._pair = np.empty(2 * size, np.intp)
        self.left_colors, self._entered_colors = self._pair[:size], self._pair[size:]
        self._pair_rows = np.empty(2 * size, np.intp)
        self._pair_members = np.tile(self.members, 2)
        self._row_stride = np.array(size, np.intp)
        self._cell_stride = np.array(size * n, np.intp)
        self._change = np.empty(size, np.int64)

    @property
    def step_work(self) -> float:
        """The work of choosing and making one move in every member."""
        per_slot = (self.objective.k + 25) * self.table.itemsize * 2.8e-5
        simple = self.weights.dense and not self.weights.reach
        per_slot += 0.004 * self.weights.reach
        return (30 if simple else 60) + self.size * (0.15 + self.n * per_slot)

    @property
    def build_work(self) -> float:
        """The work of counting the table afresh, and of setting a search up on it."""
        additions = self.n**2 * 1e-4 if self.weights.dense else self.weights.graph.n_entries * 5e-3
        return 400 + self.size * additions + self.table.nbytes * 1e-3

    def adapt(self) -> None:
        """Learn from where the latest moves have led. Only class bounds need to."""

    def _at_own_colors(self, table: Array) -> Array:
        return np.take_along_axis(table, self.colors[None], 0)[0]

    def _narrowest(self, highest: int) -> np.dtype:
        """The first dtype that holds any cost, or that `make_room` can guard from `highest` on."""
        for dtype in _UNSIGNED[:-1]:
            room = 1 << (8 * dtype.itemsize - 3)
            if self._always_fits(room):
                return dtype
            growth = SAFE_MOVES * self.weights.largest + self._spare
            if highest < room and growth <= room:
                return dtype
        return _UNSIGNED[-1]

    def _always_fits(self, room: int) -> bool:
        return self.weights.ceiling + self._spare < room

    def _store(self, costs: Array, closed: Array | None, dtype: np.dtype) -> None:
        size, n, k = self.size, self.n, self.objective.k
        top = 1 << (8 * dtype.itemsize - 1)
        self.own_flag, self.closed_flag = np.array(top, dtype), np.array(top >> 1, dtype)
        self.cost_bits = np.array((top >> 1) - 1, dtype)
        self._room = top >> 2
        self._open_bits = ~self.closed_flag
        self._both_flags = np.array(top | top >> 1, dtype)

        self.table = table = np.ascontiguousarray(costs, dtype)
        if closed is not None:
            np.bitwise_or(table, self.closed_flag, out=table, where=closed)
        self.own = self._at_own_colors(table) | self.own_flag
        np.put_along_axis(table, self.colors[None], self.own[None], 0)
        self.cells, self.flat_own = table.ravel(), self.own.ravel()
        self.rows, self.columns = table.reshape(k * size, n), table.reshape(k, size * n)
        self._signed_own = _signed(self.own)

        self._restless = np.empty((size, n), bool)
        self._restless_bytes = self._restless.view(np.uint8)
        self._gains = np.empty((size, n), dtype)
        self._wrapped_change = np.empty(size, dtype)
        self._signed_change = _signed(self._wrapped_change)

        # `_spread` is unbound: a cycle would keep each spent table until a full garbage collection.
        if self.weights.dense and not self.weights.reach:
            self._adjacency = self.weights.rows(dtype)[:, 0]
            self._neighbors = np.empty((size, n), dtype)
            self._changed = np.empty((2 * size, n), dtype)
            self._left, self._joined = self._changed[:size], self._changed[size:]
            self._signed_left = _signed(self._left)
            # As opaque records, whole rows are scattered by memcpy.
            record = f"V{n * dtype.itemsize}"
            self._row_records = self.cells.view(record)
            self._changed_records = self._changed.ravel().view(record)
            self._spread = CostMatrix._add_two_rows
        else:
            self._spread = CostMatrix._add_row_bands if self.weights.dense else CostMatrix._scatter

    def make_room(self) -> None:
        """Widen the table if the next `SAFE_MOVES` moves could carry a cost into the flags."""
        if self._always_fits(self._room) or not np.bitwise_or.reduce(self.cells) & self._room:
            return
        closed = (self.table & self.closed_flag) != 0
        wider = _UNSIGNED[_UNSIGNED.index(self.table.dtype) + 1]
        self._store(self.table & self.cost_bits, closed, wider)

    def restless(self) -> Array:
        """(P, n) bool: the vertices that pay more than the least possible."""
        return np.not_equal(self.own, self.own_flag, self._restless)

    def gains(self) -> Array:
        """(P, n): `own_flag` plus what a restless vertex would save by its best open move, or 0."""
        self.restless()
        gains = np.minimum.reduce(self.table, 0, out=self._gains)
        np.subtract(self.own, gains, gains)
        return self._keep_restless(gains)

    def _keep_restless(self, gains: Array) -> Array:
        return np.multiply(gains, self._restless_bytes, gains)

    def reopen(self, cells: Array) -> None:
        """Lift the bans on `cells`."""
        self.cells[cells] &= self._open_bits

    def move(self, vertices: Array, slots: Array, colors: Array, ban: bool = False) -> Array:
        """Give one vertex of each member a color; a closed color, or its own, leaves it be.

        Returns the cells that were left. With `ban`, they are closed until `reopen`.
        """
        old, new, cells = self.left_colors, self._entered_colors, self.cells
        self.flat_colors.take(slots, None, old, "wrap")
        new[:] = colors
        entered_cells = new * self._cell_stride
        entered_cells += slots
        entered, left = cells[entered_cells], self.flat_own[slots]
        left_cells = old * self._cell_stride
        left_cells += slots
        left &= self.cost_bits

        staying = None
        flags = entered & self._both_flags
        if np.count_nonzero(flags):
            staying = flags.nonzero()[0]
            new[staying], entered[staying] = old[staying], left[staying]
            entered_cells[staying] = left_cells[staying]
        np.subtract(entered, left, self._wrapped_change)
        self._change[:] = self._signed_change
        self.score += self._change

        np.multiply(self._pair, self._row_stride, self._pair_rows)
        self._pair_rows += self._pair_members
        self._spread(self, vertices, staying)

        # No vertex is its own neighbor, so these cells still hold the costs read above.
        cells[left_cells] = left | self.closed_flag if ban else left
        entered |= self.own_flag
        cells[entered_cells] = self.flat_own[slots] = entered
        self.flat_colors[slots] = new
        return left_cells

    def _add_two_rows(self, vertices: Array, staying: Array | None) -> None:
        neighbors, left, joined = self._neighbors, self._left, self._joined
        self._adjacency.take(vertices, 0, neighbors, "wrap")
        if staying is not None:
            neighbors[staying] = 0
        self.rows.take(self._pair_rows, 0, self._changed, "wrap")
        np.subtract(left, neighbors, left)
        np.add(joined, neighbors, joined)
        self._row_records[self._pair_rows] = self._changed_records

        if self.weights.signed:
            self._copy_own(left)
            self._copy_own(joined)
        else:  # each half of `_copy_own`, as these costs only rose and those only fell
            np.maximum(self.own, joined, out=self.own)
            np.minimum(self._signed_own, self._signed_left, out=self._signed_own)

    def _copy_own(self, rows: Array) -> None:
        """Copy into `own` the flagged cells of `rows` (P, n), one class of each member.

        The flag makes those the largest cells and, read as signed numbers, the smallest. So a
        maximum and a minimum touch just them, many times faster than a masked copy.
        """
        np.maximum(self.own, rows, out=self.own)
        np.minimum(self._signed_own, _signed(rows), out=self._signed_own)

    def _add_row_bands(self, vertices: Array, staying: Array | None) -> None:
        """A move also changes the rows of nearby colors, which are never past the table's ends."""
        reach, size = self.weights.reach, self.size
        bands = self.weights.rows(self.table.dtype).take(vertices, 0)
        rows = self._pair_rows[:, None] + np.arange(-reach, reach + 1) * size
        self.rows[rows[:size]] -= bands
        self.rows[rows[size:]] += bands
        slots = np.arange(size * self.n)
        self.cells.take(self.flat_colors * self._cell_stride + slots, None, self.flat_own, "wrap")

    def _scatter(self, vertices: Array, staying: Array | None) -> None:
        entries, counts = row_entries(self.weights.graph.indptr, vertices)
        slots = self.weights.graph.indices[entries] + self.first_slots.repeat(counts)
        left = (self.left_colors * self._cell_stride).repeat(counts) + slots
        joined = (self._entered_colors * self._cell_stride).repeat(counts) + slots
        amounts = self.weights.values[:, entries].astype(self.table.dtype)
        for offset in range(-self.weights.reach, self.weights.reach + 1):
            shift = offset * self._cell_stride
            self.cells[left + shift] -= amounts[abs(offset)]
            self.cells[joined + shift] += amounts[abs(offset)]
        self.flat_own[slots] = self.cells[self.flat_colors[slots] * self._cell_stride + slots]
