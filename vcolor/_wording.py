"""Warnings, and pieces of messages. The user of the command knows an argument as a flag."""

import inspect
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

flag_speller: ContextVar[Callable[[str], str]] = ContextVar("flag_speller")  # set by the command
_held: ContextVar[list[str]] = ContextVar("held")


def argument(*choices: str) -> str:
    """One or more of ``name``, ``name=`` or ``name=value``, as this user would type them."""
    return " or ".join(map(flag_speller.get(str), choices))


def advice(in_python: str, in_command: str) -> str:
    return in_command if flag_speller.get(None) else in_python


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def shown(label: object) -> str:
    """A NumPy scalar is shown as the string or number that it stands for, also within a tuple."""
    if "np." not in (text := repr(label)):  # Setting the options is slow, and seldom needed.
        return text
    with np.printoptions(legacy="1.25"):
        return repr(label)


def some_of(labels: Sequence[object], most: int = 3) -> str:
    return ", ".join([*map(shown, labels[:most]), *["..."] * (len(labels) > most)])


@contextmanager
def holding_warnings() -> Iterator[list[str]]:
    """Collect the messages of `warn`, in this thread alone, for a result that may be dropped."""
    token = _held.set([])
    try:
        yield _held.get()
    finally:
        _held.reset(token)


def warn(message: str) -> None:
    """Warn at the caller's line, however deep in this package the cause was found."""
    if (held := _held.get(None)) is not None:
        return held.append(message)
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "vcolor":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
