"""The command's Jacobians and Hessians."""

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from vcolor._cli.flags import COLORING_FLAGS, TABLE_FLAGS, refuse
from vcolor._cli.job import Job, bound_of
from vcolor._derivatives.patterns import hessian_graph
from vcolor._derivatives.solvers import color_both_sides, color_columns, color_hessian
from vcolor._derivatives.splits import UNUSED
from vcolor._formats.pattern_file import read_pattern
from vcolor._formats.text import naming
from vcolor._results import Result
from vcolor._solvers.call import Call


class Derivative(Job):
    def __init__(self, flags: Namespace) -> None:
        flag = "--hessian" if flags.hessian else "--jacobian"
        refuse(
            flags,
            ["-k", "--enrollments", *COLORING_FLAGS],
            f"{flag} seeks the fewest colors, and nothing else",
        )
        refuse(flags, TABLE_FLAGS, f"{flag} reads no table")
        self._pattern, self._labels, self.reading = read_pattern(
            flags.file, flags.format, flags.encoding
        )
        self._row_labels = range(self._labels.start, self._labels.start + self._pattern.shape[0])
        self.name, self._kind = flags.file, flag[2:].title()
        self._by_rows, self._recovery = flags.by == "rows", flags.recovery or "direct"
        self.columns = ("row" if self._by_rows else "column", "color")
        with naming(flags.file):
            self.graph = hessian_graph(self._pattern, self._labels) if flags.hessian else None

    def solve(self, **search: Any) -> Result:
        return self._solve(Call(max_moves=None, callback=None, **search))

    def _solve(self, call: Call) -> Result:
        if self.graph is not None:
            return color_hessian(call, self.graph, self._recovery, None, self._present)
        if self._by_rows:
            transposed = self._pattern.T.tocsr()
            return color_columns(call, transposed, self._row_labels, None, self._present)
        return color_columns(call, self._pattern, self._labels, None, self._present)

    def _present(self, result: Result) -> Result:
        return result

    def has_failed(self, answer: Result) -> bool:
        return False

    def facts(self, answer: Result) -> dict[str, str]:
        shape = " x ".join(f"{size:,}" for size in self._pattern.shape)
        entries = self._pattern.nnz
        return {
            self._kind: f"{shape}, {entries:,} {'entry' if entries == 1 else 'entries'}",
            "colors": f"{answer.n_colors} ({bound_of(answer)}){self._manner(answer)}",
        }

    def _manner(self, answer: Result) -> str:
        return ", by rows" * self._by_rows + ", by substitution" * (self._recovery != "direct")


class TwoSided(Derivative):
    """Its answer lists only the columns and rows that are in some product."""

    def __init__(self, flags: Namespace) -> None:
        super().__init__(flags)
        self.columns = ("side", "number", "color")

    def _solve(self, call: Call) -> Result:
        labels = self._labels, self._row_labels
        return color_both_sides(call, self._pattern, labels, None, self._present)

    def _present(self, result: Result) -> Result:
        used, n = np.flatnonzero(result.colors != UNUSED), len(self._labels)
        labels = tuple(
            ("column", self._labels[place]) if place < n else ("row", self._row_labels[place - n])
            for place in used.tolist()
        )
        colors = result.colors[used]
        return replace(result, colors=colors, population=colors[None], _labels=labels)

    def _manner(self, answer: Result) -> str:
        width = len({color for side, _, color in self.rows(answer) if side == "column"})
        return f", {width} for columns and {answer.n_colors - width} for rows"

    def rows(self, answer: Any) -> Iterable[tuple[object, ...]]:
        return ((*label, color) for label, color in answer.to_dict().items())
