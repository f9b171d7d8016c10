"""The descent over k for `color`: where it starts, and which k it tries."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from vcolor._bounds.clique import clique_work
from vcolor._constructions.constrained import RUNS_PER_CLASS, constrained_colorings, in_even_runs
from vcolor._constructions.packing import packed, packs_exactly
from vcolor._constructions.recoloring import fitted, without_gaps
from vcolor._constructions.starts import Rule, later_rules
from vcolor._goals.descent_over_k import DescentOverK
from vcolor._goals.goal import FORCED, Resources
from vcolor._goals.later_rules import RULE_GAIN, LaterRules
from vcolor._graph import Array
from vcolor._objective import Impossible, Objective, Trait
from vcolor._portfolio.problem import Problem
from vcolor._searches.regimes import Regime, regime_of


class Tuning:
    first_slice = 17  # times the work of a clique search, between changes of an equitable k
    side_share = 1 / 8  # of a slice, for a k that is less likely to work than the next
    roomy, wide_gap = 3, 1.5  # times the plain colors: equitable classes are easy, or too many


class FewestColors(DescentOverK):
    needs = Trait.PROPER_IS_FREE
    _proper: Array  # the coloring with the fewest colors, whatever its class bounds

    def __init__(self, problem: Problem, resources: Resources, longest_row: int = 0) -> None:
        """The graph of a matrix's columns has a clique as large as its `longest_row`."""
        super().__init__(problem, resources)
        self._most_colors = self._constraints.most_colors(self._graph.n)
        self._failed_work: dict[int, float] = {}  # the longest slice that each k has had in vain
        proof = f"{longest_row} entries in one row or column" if longest_row > 1 else ""
        self._raise_bound(longest_row, proof)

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
        self._raise_bound(self._constraints.fewest_colors(self._graph.degrees), FORCED)
        if self.problem.method is not None:  # the objective itself can take gigabytes
            self._check_method(self.problem.at(max(self._constraints.n_pinned, 1)))
        given = self._starts if initial is None else initial
        self._memory.starts_are_given = initial is not None
        for colors in given:
            self._record(colors)
        if self._sides is None:
            self._raise_bound(3, "an odd cycle")
        else:
            self._raise_bound(int(self._sides.max(initial=-1)) + 1, "")
        for index, colors in enumerate(self._greedy_colorings()):
            self._record_within_constraints(colors, is_first=not index)
            # A clique may spare the other rules, but on packed rows only quick ones come now.
            if not (index or self.finished or self._graph.is_packed):
                self._cliques.advance(self._budget)
            if self.finished:
                break
        if self._graph.is_packed and not self.finished:
            self._cliques.advance(self._budget)
        best = self._budget.best
        first = best.colors if best and not self._constraints.equitable else self._proper
        self._starts = np.concatenate([first[None], given])
        rules = later_rules(self._graph, self._budget) if self._sides is None else []
        if rules and not self._extracts():
            reach = (1 - RULE_GAIN) * self._best_score
            self._scheduler.add(LaterRules(rules, self._apply, lambda: self._best_score < reach))

    def _extracts(self) -> bool:
        """Whether class extraction will lead, which beats every greedy rule in less time."""
        is_plain = self.problem.method is None and not self._constraints.names
        return is_plain and regime_of(self.problem.at(self._best_score)) is Regime.RANDOM

    def _apply(self, rule: Rule) -> None:
        best = self._budget.best
        self._record_within_constraints(rule.color(self._graph, self._rng), is_first=False)
        if self._budget.best is not best and self._budget.best:
            self._starts = self._budget.best.colors[None]

    def _record_within_constraints(self, colors: Array, is_first: bool) -> None:
        variants = constrained_colorings(self._graph, colors, self._constraints, self._budget)
        proper = next(variants)
        if is_first or proper.max(initial=0) <= self._proper.max(initial=0):
            self._proper = proper
            if not self._record(proper):
                for variant in variants:
                    self._record(variant)

    def _starts_for(self, objective: Objective) -> Array:
        given = self._constraints
        if given.equitable and objective.k > RUNS_PER_CLASS * (self._proper.max() + 1):
            return in_even_runs(self._proper, objective, self._rng)[None]
        may_not_fit = given.equitable and (given.fixed is not None or given.capacity is not None)
        if may_not_fit or packs_exactly(objective):
            # This may raise Impossible, which refutes k.
            fitting = packed(
                objective, fitted(objective, self._starts[:1], self._rng)[0], self._rng
            )
            if fitting is not None and packs_exactly(objective):
                return np.concatenate([self._starts, fitting[None]])
        return self._starts

    def _attempts(self) -> Iterator[tuple[int, float]]:
        """An equitable coloring can exist for one k and not for the next, and the first one found
        may have far too many colors. So there, several values of k get ever longer slices."""
        if not self._constraints.equitable:
            yield from super()._attempts()
        work = Tuning.first_slice * clique_work(self._graph)
        for failures in count():
            for k, share in self._equitable_candidates(failures):
                if k == self._best_score - 1 or share * work > self._failed_work.get(k, 0):
                    yield k, share * work
                    self._failed_work[k] = share * work
            work *= 2

    def _equitable_candidates(self, failures: int) -> Iterator[tuple[int, float]]:
        """Up from the plain colors in doubling steps, then one below the best, and one other.

        While the best has far too many colors, a k between them comes first, as it is easy.
        """
        lowest, below = self.lower_bound, self._best_score - 1
        first, step = max(lowest, int(self._proper.max()) + 1), 0
        if below > Tuning.wide_gap * first:
            yield min(Tuning.roomy * first, (first + below) // 2), 1
        while first + step < below:
            yield first + step, Tuning.side_share if failures else 1
            step = 2 * step or 1
        yield below, 1
        if below > lowest:
            yield below - 1 - failures % (below - lowest), Tuning.side_share
