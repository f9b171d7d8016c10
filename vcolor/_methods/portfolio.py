"""Several searches on one problem, which share the work by their measured progress."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vcolor._costs.model import CostModel
from vcolor._costs.weights import Array
from vcolor._methods.budget import Best, Budget
from vcolor._methods.evicting import Evicting
from vcolor._methods.genetic import Evolution, Members
from vcolor._methods.lineup import Entry
from vcolor._methods.steered import Steered

_LEAST_SHARE = 0.03  # of a challenger, where the main search has 1
_SHORTEST_TURN, _LONGEST_TURN, _TURN_SHARE = 500, 50_000, 1 / 16  # of all the work so far
_CHALLENGER_DELAY = 20_000
_FAVOR = 3  # the last winner has a full share for this many times the work that it took


class Experience(NamedTuple):
    """What the search at one k hands on to the next."""

    winner: str = ""  # the search that found the best coloring
    work: float = 0  # that it did
    effort: float = 1  # that the wide search had come to


@dataclass
class _Seat:
    entry: Entry
    due: float  # the seat with the lowest is next; a turn adds its work over its share
    favor: float  # up to this much work, its share is full
    search: Evolution | Evicting | None = None
    work: float = 0
    record: float = np.inf  # the lowest level, and the work at which it was reached
    record_work: float = 0


class Portfolio:
    """The main search always has a full share. A challenger's share grows as its level nears or
    passes that of the main search, and as the main search goes without progress."""

    def __init__(
        self, model: CostModel, entries: list[Entry], starts: Array, last: Experience
    ) -> None:
        scores = model.score(starts)
        self._starts = Members(starts, scores)
        self.best = Best(starts[scores.argmin()].copy(), int(scores.min()))
        self._last = last
        self._seats = []
        for place, entry in enumerate(entries):
            won = _FAVOR * last.work if last.winner == entry.name else 0
            favor = max(entry.head_start, won)
            due = -entry.head_start if favor or not place else _CHALLENGER_DELAY
            self._seats.append(_Seat(entry, due, favor))

    @property
    def _evolution(self) -> Evolution | None:
        searches = (seat.search for seat in self._seats)
        return next((search for search in searches if isinstance(search, Evolution)), None)

    @property
    def members(self) -> Members:
        """The main population, which is the one given until a search has made its own."""
        return self._evolution.members if self._evolution else self._starts

    @property
    def diversity(self) -> float:
        return self._evolution.diversity if self._evolution else np.nan

    @property
    def experience(self) -> Experience:
        schemes = (seat.entry.scheme for seat in self._seats)
        efforts = (scheme.effort for scheme in schemes if isinstance(scheme, Steered))
        return self._last._replace(effort=next(efforts, self._last.effort))

    def take_turn(self, model: CostModel, rng: np.random.Generator, budget: Budget) -> None:
        seat = min(self._seats, key=lambda seat: seat.due)
        share, before = self._share(model, seat), budget.work
        turn = min(_SHORTEST_TURN + _TURN_SHARE * sum(s.work for s in self._seats), _LONGEST_TURN)
        budget.pause_at = before + max(turn * min(1, 4 * share), 4 * model.weights.recount_work)
        search = seat.search = seat.search or self._start(model, seat.entry, rng)
        search.advance(model, rng, budget)
        seat.work += budget.work - before
        seat.due += max(budget.work - before, 1) / share
        if search.level < seat.record:
            seat.record, seat.record_work = search.level, seat.work
        if search.best.score < self.best.score:
            self._accept(seat, search.best)

    def _start(
        self, model: CostModel, entry: Entry, rng: np.random.Generator
    ) -> Evolution | Evicting:
        starts = self._starts.colors
        if entry.scheme is None:
            return Evicting(model, starts, rng)
        return Evolution(model, entry.scheme, starts, rng)

    def _share(self, model: CostModel, seat: _Seat) -> float:
        main = self._seats[0]
        if seat is main or seat.work < seat.favor:
            return 1.0
        if seat.search is None or main.search is None:
            return _LEAST_SHARE
        behind = (seat.search.level - main.record) / model.weights.typical
        stalled = (main.work - main.record_work) / (main.work + main.entry.patience + 1)
        return min(_LEAST_SHARE + 2.0 ** -max(behind, -1) * (0.1 + 2 * stalled), 1.0)

    def _accept(self, finder: _Seat, found: Best) -> None:
        self.best = found
        self._last = self._last._replace(winner=finder.entry.name, work=finder.work)
        self._starts.colors[0], self._starts.scores[0] = found
        for seat in self._seats:
            hosts = seat is self._seats[0] or isinstance(seat.search, Evicting)
            if hosts and seat.search and seat is not finder:
                seat.search.welcome(found)

    def welcome(self, guest: Best) -> None:
        """Take a member of another island into the main population.

        A steered one takes it only once stalled: until then, two chances are better kept apart.
        """
        if evolution := self._evolution:
            scheme = evolution.scheme
            if not isinstance(scheme, Steered) or scheme.stalled:
                evolution.welcome(guest)
