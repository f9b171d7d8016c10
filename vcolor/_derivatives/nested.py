"""A goal that runs as one of the searches of another, with its own branch of the budget."""

import math
from collections.abc import Callable

from vcolor._goals.fewest_colors import FewestColors
from vcolor._goals.goal import Goal
from vcolor._graph import Array
from vcolor._scheduler import Budget, Claim, Meter, Subsolver

Record = Callable[[Array], object]


class Tuning:
    tied_share = 2  # for a simpler kind of coloring, while it does as well as any
    trailing_share = 1 / 3  # for a graph that has more conflicts left than another


class Nested(Subsolver):
    def __init__(self, goal: Goal, whole: Budget, record: Record) -> None:
        """`record` gets each better coloring."""
        self.goal, self._whole, self._own, self._record = goal, whole, goal._budget, record
        self._counted, self._reported = (0, 0.0), self._own.best
        self._own.listener = self._report

    def construct(self, initial: Array | None = None) -> None:
        self.goal.start(initial)
        self._report()

    def _advance_below(self, colors: int) -> None:
        """It ends once it is proved not to get there."""
        self.finished = self.goal.lower_bound >= colors or self.goal.finished
        if not self.finished:
            self.goal.advance()
            self._report()

    def _report(self) -> None:
        """Pass on to the whole budget what this one has spent and found."""
        own, whole = self._own, self._whole
        self._count_moves(own.moves - self._counted[0])
        whole.charge(own.work - self._counted[1])
        self._counted = own.moves, own.work
        if own.best and own.best is not self._reported:
            self._reported = own.best
            self._record(own.best.colors)
        if whole.is_cut_short:
            own.stop(whole.reason, override=True)

    def _count_moves(self, moves: int) -> None:
        self._whole.moves += moves


class DerivedDescent(Nested):
    """The whole descent of `color` on one derived graph. It skips to below the best of all."""

    goal: FewestColors
    rivals: list["DerivedDescent"]  # those on all the graphs
    n_apart = 0  # the fewest colors that a result has beside those of this graph
    _conflicts = math.inf  # the fewest, with fewer colors than the best has

    def claim(self, meter: Meter) -> Claim:
        leads = all(self._conflicts <= each._conflicts for each in self.rivals if not each.finished)
        return Claim(1 if leads else Tuning.trailing_share)

    def advance(self, meter: Meter) -> None:
        own, whole, colors = self._own, self._whole, self._whole.best_score - self.n_apart
        own.max_moves = own.moves + whole.max_moves - whole.moves
        self.goal.aim_below(colors)
        self._advance_below(colors)
        if own.status and own.status.k < colors:
            whole.log(own.status._replace(k=own.status.k + self.n_apart))
            self._conflicts = own.status.best


class SimplerKind(Nested):
    """The search for a kind of coloring that would do too, just as a call of its own would run it.

    It does not skip to the best of the others, and its moves do not count against theirs.
    """

    def claim(self, meter: Meter) -> Claim:
        is_tied = self._own.best_score == self._whole.best_score
        return Claim(Tuning.tied_share if is_tied else Tuning.trailing_share)

    def advance(self, meter: Meter) -> None:
        self._advance_below(self._whole.best_score)

    def _count_moves(self, moves: int) -> None:
        super()._count_moves(moves)
        self._whole.max_moves += moves
