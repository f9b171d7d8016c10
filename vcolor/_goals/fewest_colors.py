"""The descent over k for `color`: where it starts, and which k it tries."""

from collections.abc import Iterator

import numpy as np

from vcolor._constructions.constrained import constrained_colorings
from vcolor._constructions.packing import packed, packs_exactly
from vcolor._constructions.recoloring import fitted, without_gaps
from vcolor._goals.descent_over_k import DescentOverK
from vcolor._goals.goal import FORCED, Resources
from vcolor._objective.constraints import Impossible
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._portfolio.search_at_k import Problem


class Tuning:
    side_share = 1 / 8  # of a slice, for a k that is less likely to work than the next


class FewestColors(DescentOverK):
    _proper: Array  # the coloring with the fewest colors, whatever its class bounds

    def __init__(self, problem: Problem, resources: Resources, longest_row: int = 0) -> None:
        """The graph of a matrix's columns has a clique as large as its `longest_row`."""
        super().__init__(problem, resources)
        self._most_colors = self._constraints.most_colors(self._weights.n)
        self._raise_bound(longest_row, f"a row of {longest_row} entries" * (longest_row > 1))

    def aim_below(self, colors: int) -> None:
        """Pass over so many colors and more, which have been reached some other way."""
        self._most_colors = min(self._most_colors, colors - 1)

    def run(self, initial: Array | None) -> None:
        super().run(initial)
        if self.lower_bound > self._most_colors:
            raise Impossible

    @property
    def _best_score(self) -> int:
        """With no coloring yet, the descent begins at the most colors that could do."""
        return min(super()._best_score, self._most_colors + 1)

    def _record(self, colors: Array) -> bool:
        return super()._record(without_gaps(colors))

    def _construct(self, initial: Array | None) -> None:
        self._raise_bound(self._constraints.fewest_colors(self._weights.degrees), FORCED)
        if self.problem.parameters is not None:  # the model itself can take gigabytes
            self._check_method(self.problem.model(max(self._constraints.n_pinned, 1)))
        given = self._starts if initial is None else initial
        self._memory["starts are given"] = initial is not None
        for colors in given:
            self._record(colors)
        if self._sides is None:
            self._raise_bound(3, "an odd cycle")
        else:
            self._raise_bound(int(self._sides.max(initial=-1)) + 1, "")
        for index, colors in enumerate(self._greedy_colorings()):
            self._record_within_constraints(colors, is_first=not index)
            if not index:
                self._seek_clique_if_due()
            if self._finished:
                break
        best = self._budget.best
        first = best.colors if best and not self._constraints.equitable else self._proper
        self._starts = np.concatenate([first[None], given])

    def _record_within_constraints(self, colors: Array, is_first: bool) -> None:
        variants = constrained_colorings(self._weights.pattern, colors, self._constraints)
        proper = next(variants)
        if is_first or proper.max(initial=0) <= self._proper.max(initial=0):
            self._proper = proper
            if not self._record(proper):
                for variant in variants:
                    self._record(variant)

    def _starts_for(self, model: Objective) -> Array:
        given = self._constraints
        may_not_fit = given.equitable and (given.fixed is not None or given.capacity is not None)
        if may_not_fit or packs_exactly(model):
            # This may raise Impossible, which refutes k.
            fitting = packed(model, fitted(model, self._starts[:1], self._rng)[0], self._rng)
            if fitting is not None and packs_exactly(model):
                return np.concatenate([self._starts, fitting[None]])
        return self._starts

    def _candidates(self, failures: int) -> Iterator[tuple[int, float]]:
        """An equitable coloring can exist for one k and not for the next, and the first one found
        may have far too many colors. So there, others are tried beside the next one down."""
        if not self._constraints.equitable:
            yield from super()._candidates(failures)
            return
        lowest, below = self.lower_bound, self._best_score - 1
        first, step = max(lowest, int(self._proper.max()) + 1), 0
        while first + step < below:
            yield first + step, Tuning.side_share if failures else 1
            step = 2 * step or 1
        yield below, 1
        if below > lowest:
            yield below - 1 - failures % (below - lowest), Tuning.side_share
