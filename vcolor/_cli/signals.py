"""Requests to end, from a user, a batch scheduler or a closed terminal, all act as Ctrl-C does."""

import signal
import threading
from typing import Any

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP")


class Signals:
    """While it is entered, each raises `KeyboardInterrupt`. One that is ignored stays so."""

    status = 128 + signal.SIGINT  # By the shells' rule, for the first signal that came.
    is_writing = False  # A scheduler repeats its signal, which must not cost the answer.

    def __init__(self) -> None:
        self._before: dict[int, Any] = {}
        self._has_come = False

    def __enter__(self) -> "Signals":
        if threading.current_thread() is threading.main_thread():
            for number in (getattr(signal, name) for name in _NAMES if hasattr(signal, name)):
                if signal.getsignal(number) not in (signal.SIG_IGN, None):
                    self._before[number] = signal.signal(number, self._handle)
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._before.items():
            signal.signal(number, handler)

    def _handle(self, number: int, _frame: object) -> None:
        is_repeat, self._has_come = self._has_come, True
        if not is_repeat:
            self.status = 128 + number
        if number == signal.SIGINT or not (is_repeat or self.is_writing):
            raise KeyboardInterrupt
