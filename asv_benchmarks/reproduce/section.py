"""A section of a page: its text, and its findings for the summary."""

from collections.abc import Iterable
from typing import NamedTuple

from asv_benchmarks.common.report import Row, figure, table_lines
from asv_benchmarks.reproduce.verdicts import Finding


class Section(NamedTuple):
    title: str
    blocks: list[str]
    findings: list[Finding]


def table(header: Row, rows: Iterable[Row]) -> str:
    return "\n".join(table_lines(header, rows))


def millions(moves: float) -> str:
    return figure(moves / 1e6)
