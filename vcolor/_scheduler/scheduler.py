"""The one place where turns are taken: by searches, parts, bounds and whole descents alike.

This is stride scheduling, after Waldspurger and Weihl. It goes by work and never by the clock, so
a seeded run repeats.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from vcolor._scheduler.meter import Meter


class Tuning:
    turn_share = 1 / 16  # of a subsolver's work so far: switching costs little, and none waits long
    longest_turn = 50_000  # so that the history and the callback keep up


class Claim(NamedTuple):
    """What a subsolver asks of the scheduler."""

    share: float = 1.0  # work is handed out in proportion to the shares
    step: float = 0.0  # the work of a long next step, which its share must earn first


class Subsolver(ABC):
    """Whatever works a turn at a time."""

    finished = False  # whether it wants no more turns

    def start(self) -> None:  # noqa: B027
        """Prepare for the first turn. The constructor stays cheap, as many never get a turn."""

    @abstractmethod
    def advance(self, meter: Meter) -> None:
        """Take the steps that `meter.grant` allows, at least one, until `meter.paused`."""

    def claim(self, meter: Meter) -> Claim:
        return Claim()


class Steps(Subsolver):
    """A generator as a subsolver. A turn runs it up to the next claim that it yields."""

    def __init__(self, steps: Iterator[Claim]) -> None:
        self._steps, self._claim = steps, Claim()

    def advance(self, meter: Meter) -> None:
        claim = next(self._steps, None)
        self._claim, self.finished = claim or self._claim, claim is None

    def claim(self, meter: Meter) -> Claim:
        return self._claim


_S = TypeVar("_S", bound=Subsolver)


@dataclass(eq=False)
class Entry(Generic[_S]):
    subsolver: _S
    due: float  # the lowest is next; a turn adds its work divided by its share
    work: float = 0.0  # that it has had, which is above 0 once it has started


class Scheduler(Generic[_S]):
    def __init__(self, shortest_turn: float = math.inf) -> None:
        """Without a `shortest_turn`, a subsolver ends its turns by itself."""
        self.entries: list[Entry[_S]] = []
        self._shortest_turn = shortest_turn

    def add(self, subsolver: _S, delay: float = 0.0) -> None:
        """It waits while one with a share of 1 does `delay` work. Below 0, that is a head start."""
        self.entries.append(Entry(subsolver, delay))

    @property
    def finished(self) -> bool:
        return all(entry.subsolver.finished for entry in self.entries)

    def turn(
        self, meter: Meter, revise: Callable[[Entry[_S], Claim], Claim] | None = None
    ) -> Entry[_S]:
        """Advance the subsolver that is furthest behind its claim, which `revise` may change."""

        def claim_of(entry: Entry[_S]) -> Claim:
            claim = entry.subsolver.claim(meter)
            return revise(entry, claim) if revise else claim

        claims = {entry: claim_of(entry) for entry in self.entries if not entry.subsolver.finished}
        entry = min(claims, key=lambda each: each.due + claims[each].step / claims[each].share)
        before, outer_pause = meter.work, meter.pause_at
        length = self._shortest_turn + min(Tuning.turn_share * entry.work, Tuning.longest_turn)
        meter.pause_at = min(before + length, outer_pause)
        if not entry.work:
            entry.subsolver.start()
        entry.subsolver.advance(meter)
        meter.pause_at, work = outer_pause, max(meter.work - before, 1)
        entry.work += work
        # If the turn has shown that it deserves more, it should not wait as if it did not.
        entry.due += work / max(claims[entry].share, claim_of(entry).share)
        return entry
