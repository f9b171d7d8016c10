"""A one-line progress bar on standard error."""

import sys
from collections.abc import Callable
from contextlib import suppress

from vcolor._scheduler import Budget

_WIDTH = 20
_REDRAW_SECONDS = 0.1


class ProgressBar:
    def __init__(self, budget: Budget, best_value: Callable[[], str]) -> None:
        self._budget, self._best_value = budget, best_value
        self._drawn_at, self._length = -_REDRAW_SECONDS, 0

    def update(self) -> None:
        if self._budget.runtime >= self._drawn_at + _REDRAW_SECONDS:
            self._draw("")

    def close(self) -> None:
        if self._length:
            self._draw("\n")

    def _draw(self, end: str) -> None:
        share, self._drawn_at = self._budget.share_spent, self._budget.runtime
        bar = ("#" * round(share * _WIDTH)).ljust(_WIDTH)
        line = f"[{bar}] {share:4.0%} {self._drawn_at:6.1f} s  best: {self._best_value()}"
        with suppress(OSError):  # a closed terminal must not cost the answer
            print("\r" + line.ljust(self._length), end=end, file=sys.stderr, flush=True)
        self._length = len(line)
