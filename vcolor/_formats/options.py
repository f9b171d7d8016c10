"""The arguments that settle how a file is read, and the error that asks for one."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from vcolor._graph.checks import is_integer

Way: TypeAlias = dict[str, Any]  # Some of the options, by name.


class Options(NamedTuple):
    format: str | None = None
    header: bool | None = None
    decimal: str | None = None
    columns: tuple[str | int, ...] | None = None


class Unsettled(ValueError):
    """The file can be read in several `ways`. The user hears only of those that prove to work."""

    def __init__(self, line: int | None, message: str, *ways: Way) -> None:
        super().__init__(message if line is None else f"line {line}: {message}")
        self.ways = ways


def as_columns(columns: Any, most: int | None = 3) -> tuple[str | int, ...] | None:
    if columns is None:
        return None
    is_listed = isinstance(columns, Sequence) and not isinstance(columns, str | bytes)
    if not (
        is_listed
        and all(isinstance(each, str) or (is_integer(each) and each >= 0) for each in columns)
        and len(set(columns)) == len(columns) in range(2, 1 + (most or len(columns)))
    ):
        raise ValueError(
            "columns must be the names, or the positions from 0, of two different columns and "
            f"perhaps {'a third for the weight' if most else 'more'}, not {columns!r}"
        )
    return tuple(each if isinstance(each, str) else int(each) for each in columns)
