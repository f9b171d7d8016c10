"""Pieces of messages. The user of the command knows an argument as a flag."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar

flag_speller: ContextVar[Callable[[str], str]] = ContextVar("flag_speller")  # set by the command


def argument(*choices: str) -> str:
    """One or more of ``name``, ``name=`` or ``name=value``, as this user would type them."""
    return " or ".join(map(flag_speller.get(str), choices))


def advice(in_python: str, in_command: str) -> str:
    return in_command if flag_speller.get(None) else in_python


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def some_of(labels: Sequence[object], most: int = 3) -> str:
    return ", ".join([*map(repr, labels[:most]), *["..."] * (len(labels) > most)])
