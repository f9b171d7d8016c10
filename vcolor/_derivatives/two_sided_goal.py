"""The fewest products for a Jacobian, with its columns and its rows together."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from vcolor._constructions.first_fit import first_fit_work, largest_first
from vcolor._derivatives.border import Border
from vcolor._derivatives.bounds import edges_among_first
from vcolor._derivatives.fewest_products import FewestProducts
from vcolor._derivatives.nested import Record
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.splits import UNUSED, Colors, Entries, Side
from vcolor._derivatives.two_sided_eviction import TwoSidedEviction
from vcolor._goals.goal import Resources
from vcolor._graph import Array, Graph
from vcolor._graph.parts import parts_of_pairs
from vcolor._graph.shared_rows import SharedRows
from vcolor._methods.parameters import Parameters
from vcolor._scheduler import Claim, Status, Steps


class Tuning:
    slack = 2  # a split is tried if it may come within so many products of the best
    round_work, round_per_vertex, round_growth = 85_000, 500, 1.03
    eviction_share = 2
    one_side_work = 4  # times that of a split's graphs


class FewestTwoSided(FewestProducts):
    """The colorings are those of `splits`."""

    def __init__(self, pattern: csr_array, method: Parameters | None, resources: Resources) -> None:
        self._pattern, self._entries = pattern, Entries(pattern)
        (m, n), entries = pattern.shape, self._entries
        graph = Graph._from_parts(parts_of_pairs(range(n + m), entries.columns, n + entries.rows))
        super().__init__(graph, method, resources)
        self._n, self._edges = n, Edges(graph)
        self._front: dict[int, Colors] = {}  # the best coloring for each number of column colors

    def _is_valid(self, colors: Array) -> bool:
        return self._entries.are_read(colors)

    def _bound_by_counting(self, order: Array) -> int:
        """A product gives one number for each row, or one for each column."""
        is_column = order < self._n
        longer = np.maximum(is_column.cumsum(), (~is_column).cumsum())
        return int(-(-edges_among_first(self._edges.ends, order) // longer).min(initial=0))

    def _offer(self, column_colors: Array, row_colors: Array) -> None:
        """Record a valid coloring, and keep it to go on from if none of its width is better."""
        colors = Colors(column_colors, row_colors).without_gaps()
        width, height = colors.widths
        if height <= self._front.get(width, colors).widths[1]:
            self._front[width] = colors
            self._record(colors.joined())

    def _construct(self, initial: Array | None) -> None:
        (m, n), pattern = self._pattern.shape, self._pattern
        if best := self._budget.best:
            self._offer(*Colors.of(best.colors, n))
        one_side: dict[SharedRows, Record] = {
            SharedRows(pattern): partial(self._offer, row_colors=np.full(m, UNUSED))
        }
        transposed = pattern.T.tocsr()
        if m != n or (transposed != pattern).nnz:
            one_side[SharedRows(transposed)] = partial(self._offer, np.full(n, UNUSED))
        # A side alone goes first if it looks as good as a split, and its graph is about as small.
        sides = self._entries.sides(next(self._entries.splits()))
        fewest, work = np.sum([(side.shared.fewest_colors, side.shared.work) for side in sides], 0)
        for rows in sorted(one_side, key=lambda rows: rows.fewest_colors):
            is_small = rows.work <= Tuning.one_side_work * work
            if not (self._budget.best or (is_small and rows.fewest_colors <= fewest)):
                self._color_greedily(sides)
            self._add_one_side(rows, one_side[rows], is_due=is_small)
        self._scheduler.add(Steps(self._search()))

    def _search(self) -> Iterator[Claim]:
        """Color the splits that look good, add a descent on the best of them, and then evict."""
        fewest, found = {}, {}  # by each split's bits
        for split in self._entries.splits():
            self._budget.charge_as_moves(self._recount_work / 4)
            fewest[np.packbits(split).tobytes()] = self._entries.fewest_colors(split)
            yield Claim(Tuning.eviction_share)
        for bits in sorted(fewest, key=fewest.__getitem__):
            if fewest[bits] < self._best_score + Tuning.slack:
                found[bits] = self._color_greedily(self._sides_of(bits))
                yield Claim(Tuning.eviction_share)
        if found:
            self._descend_on(self._sides_of(min(found, key=found.__getitem__)))
        yield from self._evictions()

    def _sides_of(self, bits: bytes) -> tuple[Side, Side]:
        split = np.unpackbits(np.frombuffer(bits, np.uint8), count=self._pattern.nnz).view(bool)
        return self._entries.sides(split)

    def _color_greedily(self, sides: tuple[Side, Side]) -> int:
        """Returns the products."""
        self._budget.charge_as_moves(500 + self._recount_work)
        colors = []
        for side in sides:
            if not (graph := self._graph_of(side.shared, self._best_score + Tuning.slack)):
                return self._graph.n + 1
            self._budget.charge_as_moves(first_fit_work(layout := graph._layout()))
            colors.append(side.spread(largest_first(layout, self._rng)))
        self._offer(*colors)
        return sum(int(each.max(initial=UNUSED)) + 1 for each in colors)

    def _descend_on(self, sides: tuple[Side, Side]) -> None:
        """The descent of `color` on each side, whose dense columns need no search."""
        most = self._best_score + Tuning.slack
        graphs = (self._graph_of(side.shared, most) for side in sides if side.is_used.any())
        if len(borders := [Border(graph) for graph in graphs if graph]) < 2:
            return
        found: dict[int, Array] = {}

        def record(index: int, side: Side, border: Border, colors: Array) -> None:
            found[index] = side.spread(border.outward(colors))
            if len(found) == 2:
                self._offer(found[0], found[1])

        for index, (side, border) in enumerate(zip(sides, borders, strict=True)):
            fewest = side.shared.fewest_colors - border.n_apart
            descent = self._add_descent(border.core, fewest, partial(record, index, side, border))
            descent.n_apart = border.n_apart + sides[1 - index].shared.fewest_colors
            descent.construct()

    def _evictions(self) -> Iterator[Claim]:
        """Rounds that each start afresh, for which keeping the weights gains nothing."""
        budget, growth = self._budget, 1.0
        while TwoSidedEviction.is_worth_starting(self._graph, self._best_score + 2, budget):
            start, widths = self._next_aim()
            search = TwoSidedEviction(self._graph, self._edges, start, widths, self._rng)
            growth *= Tuning.round_growth
            length = growth * (Tuning.round_work + Tuning.round_per_vertex * search.n_waiting)
            end = budget.work + length
            while search.n_waiting and budget.work < end:
                search.advance(budget)
                budget.log(Status(sum(widths), search.n_waiting))
                if not search.n_waiting:
                    self._offer(*search.sides)
                yield Claim(Tuning.eviction_share)

    def _next_aim(self) -> tuple[Colors, tuple[int, int]]:
        """A coloring near the best loses a color on one side, which the other side may get."""
        best, aims, odds = self._best_score, [], []
        for start in self._front.values():
            width, height = start.widths
            for widths in np.add((width, height), [(-1, 0), (0, -1), (-1, 1), (1, -1)]).tolist():
                if min(widths) >= 0 and sum(widths) <= best:
                    aims.append((start, (widths[0], widths[1])))
                    odds.append(0.5 ** (width + height - best))
        return aims[self._rng.choice(len(aims), p=np.divide(odds, sum(odds)))]
