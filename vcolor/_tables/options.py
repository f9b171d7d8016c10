"""The arguments that settle how a table is read, and the errors that ask for one."""

from collections.abc import Collection, Sequence
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from vcolor._wording import advice, argument

Way: TypeAlias = dict[str, Any]  # Some of the options, by name.


class Options(NamedTuple):
    format: str | None = None
    header: bool | None = None
    decimal: str | None = None
    columns: Sequence[str | int] | None = None


class Unsettled(ValueError):
    """A table can be read in several `ways`. The user hears only of those that prove to work."""

    def __init__(self, line: int | None, message: str, *ways: Way) -> None:
        super().__init__(*line_error(line, message).args)
        self.ways = ways


def line_error(line: int | None, message: str) -> ValueError:
    return ValueError(f"line {line}: {message}" if line else message)


def quoted(*fields: str) -> str:
    """A piece of the file, short enough for a message."""
    text = ", ".join(fields).strip()
    return repr(text if len(text) <= 50 else text[:47] + "...")


def spelled(way: Way) -> str:
    return advice(" with ", " ").join(argument(f"{key}={value!r}") for key, value in way.items())


def checked(options: Options, formats: Collection[str], most_columns: int | None) -> Options:
    for name, choices in ("format", formats), ("header", (True, False)), ("decimal", ".,"):
        if (value := getattr(options, name)) not in (None, *choices):
            raise ValueError(f"{name} must be one of {tuple(choices)} or None, not {value!r}")
    if (columns := options.columns) is None:
        return options
    if not (
        isinstance(columns, Sequence)
        and not isinstance(columns, str | bytes)
        and all(isinstance(each, str) or _is_position(each) for each in columns)
        and 2 <= len(set(columns)) == len(columns) <= (most_columns or len(columns))
    ):
        raise ValueError(
            "columns must be the names, or the positions from 0, of two different columns and "
            f"perhaps {'a third for the weight' if most_columns else 'more'}, not {columns!r}"
        )
    return options._replace(columns=tuple(at if isinstance(at, str) else int(at) for at in columns))


def _is_position(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 0
