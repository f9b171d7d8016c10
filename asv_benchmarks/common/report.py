"""Markdown tables, the numbers in them, and the machine that they come from."""

import math
import platform
import re
import statistics
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

Row = Sequence[object]


def table_lines(header: Row, rows: Iterable[Row]) -> Iterator[str]:
    yield _line(header)
    yield "|---" * len(header) + "|"
    yield from map(_line, rows)


def _line(cells: Row) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def print_table(header: Row, rows: Iterable[Row]) -> None:
    """Print each row as soon as `rows` yields it."""
    for line in table_lines(header, rows):
        print(line, flush=True)
    print(flush=True)


def figure(value: float) -> str:
    """Three significant digits, or the whole number where that is longer."""
    if math.isnan(value):
        return "-"
    if math.isinf(value):
        return "∞"
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def spread(values: Iterable[float], show: Callable[[float], str] = figure) -> str:
    """The median, followed by the range if there is one."""
    ordered = sorted(values)
    if not ordered:
        return "-"
    low, median, high = map(show, (ordered[0], statistics.median(ordered), ordered[-1]))
    return median if low == high else f"{median} ({low} to {high})"


def tally(successes: Iterable[object]) -> str:
    truths = list(map(bool, successes))
    return f"{sum(truths)} of {len(truths)}"


def machine(*peers: str) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = cpuinfo.exists() and re.search(r"model name\s*: (.*)", cpuinfo.read_text())
    processor = model[1] if model else platform.processor() or platform.machine()
    packages = [f"{name} {version(name)}" for name in ("numpy", "scipy", "vcolor", *peers)]
    return ", ".join([processor, f"Python {platform.python_version()}", *packages])
