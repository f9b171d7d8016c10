"""The fewest products for a Jacobian, with its columns and its rows together."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from vcolor._constructions.first_fit import first_fit_work, largest_first
from vcolor._derivatives.border import Border
from vcolor._derivatives.bounds import edges_among_first
from vcolor._derivatives.fewest_products import FewestProducts
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.splits import UNUSED, Entries, Side, two_sided
from vcolor._derivatives.star_eviction import TwoSidedEviction
from vcolor._goals.goal import Resources
from vcolor._graph import Array, Graph
from vcolor._graph.parts import parts_of_pairs
from vcolor._graph.shared_rows import SharedRows
from vcolor._methods.parameters import Parameters
from vcolor._scheduler import Claim, Status, Steps


class Tuning:
    slack = 2  # a coloring with so many more products than the best is still gone on from
    round_work, round_per_vertex, round_growth = 20_000, 300, 1.03
    eviction_share = 2


class FewestTwoSided(FewestProducts):
    """The colorings are those of `splits`."""

    def __init__(self, pattern: csr_array, method: Parameters | None, resources: Resources) -> None:
        self._pattern, self._entries = pattern, Entries(pattern)
        (m, n), entries = pattern.shape, self._entries
        graph = Graph._from_parts(parts_of_pairs(range(n + m), entries.columns, n + entries.rows))
        super().__init__(graph, method, resources)
        self._n, self._edges = n, Edges(graph)
        self._front: dict[int, Array] = {}  # the best coloring for each number of column colors

    def _is_valid(self, colors: Array) -> bool:
        return self._entries.are_read(colors)

    def _bound_by_counting(self, order: Array) -> int:
        """A product gives one number for each row, or one for each column."""
        is_column = order < self._n
        longer = np.maximum(is_column.cumsum(), (~is_column).cumsum())
        return int(-(-edges_among_first(self._edges.ends, order) // longer).min(initial=0))

    def _offer(self, column_colors: Array, row_colors: Array) -> None:
        """Record a valid coloring, and keep it to go on from if none of its width is better."""
        colors = two_sided(column_colors, row_colors)
        width = int(colors[: self._n].max(initial=UNUSED)) + 1
        if colors.max(initial=UNUSED) <= self._front.get(width, colors).max(initial=UNUSED):
            self._front[width] = colors
            self._record(colors)

    def _construct(self, initial: Array | None) -> None:
        (m, n), pattern = self._pattern.shape, self._pattern
        if best := self._budget.best:
            self._offer(best.colors[:n], best.colors[n:])
        splits = self._entries.splits()
        first = next(splits)
        count = self._color_greedily(first)
        self._add_one_side(SharedRows(pattern), lambda c: self._offer(c, np.full(m, UNUSED)))
        transposed = pattern.T.tocsr()
        if m != n or (transposed != pattern).nnz:
            self._add_one_side(SharedRows(transposed), partial(self._offer, np.full(n, UNUSED)))
        self._scheduler.add(Steps(self._search({count: first}, splits)))

    def _search(self, tried: dict[int, Array], splits: Iterator[Array]) -> Iterator[Claim]:
        seen = {hash(np.packbits(each).tobytes()) for each in tried.values()}
        for split in splits:
            self._budget.charge_as_moves(self._recount_work / 4)
            if (key := hash(np.packbits(split).tobytes())) not in seen:
                seen.add(key)
                if self._entries.fewest_colors(split) < self._best_score + Tuning.slack:
                    count = self._color_greedily(split)
                    tried = {count: split} if count < min(tried) else tried
            yield Claim(Tuning.eviction_share)
        self._descend_on(tried[min(tried)])
        yield from self._evictions()

    def _color_greedily(self, split: Array) -> int:
        """Returns the products."""
        self._budget.charge_as_moves(500 + self._recount_work)
        colors = []
        for side in self._entries.sides(split):
            if not (graph := self._graph_of(side.rows, self._best_score + Tuning.slack)):
                return self._graph.n + 1
            self._budget.charge_as_moves(first_fit_work(layout := graph._layout()))
            colors.append(side.spread(largest_first(layout, self._rng)))
        self._offer(*colors)
        return sum(int(each.max(initial=UNUSED)) + 1 for each in colors)

    def _descend_on(self, split: Array) -> None:
        """The descent of `color` on each side, whose dense columns need no search."""
        sides = self._entries.sides(split)
        graphs = [self._graph_of(side.rows, self._best_score + Tuning.slack) for side in sides]
        if not all(side.is_used.any() for side in sides) or None in graphs:
            return
        found: dict[int, Array] = {}

        def record(index: int, side: Side, border: Border, colors: Array) -> None:
            found[index] = side.spread(border.outward(colors))
            if len(found) == 2:
                self._offer(found[0], found[1])

        for index, (side, border) in enumerate(zip(sides, map(Border, graphs), strict=True)):
            fewest = side.rows.fewest_colors - border.n_apart
            descent = self._add_descent(border.core, fewest, partial(record, index, side, border))
            descent.n_apart = border.n_apart + sides[1 - index].rows.fewest_colors
            descent.construct()

    def _evictions(self) -> Iterator[Claim]:
        """Rounds that each take a color from one side, and may give it to the other."""
        budget, rng, n, growth = self._budget, self._rng, self._n, 1.0
        while TwoSidedEviction.is_worth_starting(self._graph, self._best_score + 3, budget):
            near = [w for w, c in self._front.items() if c.max() < budget.best_score + Tuning.slack]
            odds = np.array([0.5 ** (self._front[w].max() - budget.best_score) for w in near])
            width = int(rng.choice(near, p=odds / odds.sum()))
            colors = self._front[width] - UNUSED
            k = int(colors.max())
            from_rows = not width or (width < k and rng.random() < 0.5)
            first, last = (width + 1, k + 1) if from_rows else (1, width + 1)
            dropped = first + np.bincount(colors)[first:last].argmin()
            gives = k == budget.best_score and rng.random() < 0.5
            if gives:
                width += 1 if from_rows else -1
            elif not from_rows:
                width -= 1
            # Renumber: the columns from 1, the rows after `width`, and those that wait last.
            is_waiting = colors == dropped
            sides = [np.where(is_waiting, 0, colors)[part] for part in (slice(n), slice(n, None))]
            own = [np.unique(np.append(0, each), return_inverse=True)[1][1:] for each in sides]
            colors = np.append(own[0], np.where(own[1], own[1] + width, 0))
            colors[is_waiting] = k + gives
            search = TwoSidedEviction(self._graph, self._edges, colors, rng, n, width)
            growth *= Tuning.round_growth
            end = budget.work + growth * (
                Tuning.round_work + Tuning.round_per_vertex * search.n_waiting
            )
            while search.n_waiting and budget.work < end:
                search.advance(budget)
                budget.log(Status(k + gives - 1, search.n_waiting))
                if not search.n_waiting:
                    self._offer(search.colors[:n] + UNUSED, search.colors[n:] + UNUSED)
                yield Claim(Tuning.eviction_share)
