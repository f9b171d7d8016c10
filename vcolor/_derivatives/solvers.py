"""From a pattern to its `Result`. `present` turns that into what the caller hands on."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from scipy.sparse import csr_array

from vcolor._arguments.arrays import as_integers, as_starts
from vcolor._arguments.by_label import Labels, PerVertex, in_vertex_order
from vcolor._constructions.recoloring import compacted
from vcolor._derivatives.border import Border
from vcolor._derivatives.hessian_goals import FewestAcyclicColors, FewestStarColors
from vcolor._derivatives.splits import UNUSED, Colors
from vcolor._derivatives.two_sided_goal import FewestTwoSided
from vcolor._goals.fewest_colors import FewestColors
from vcolor._graph import Array, Graph
from vcolor._graph.derived import column_graph
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._results import Result
from vcolor._solvers.call import Call
from vcolor._solvers.color import solve_for_fewest
from vcolor._solvers.palette import Palette
from vcolor._wording import advice, argument

_Answer = TypeVar("_Answer")

SIDES = ("columns", "rows", "both")
HESSIAN_GOALS = {"direct": FewestStarColors, "substitution": FewestAcyclicColors}


def color_columns(
    call: Call,
    pattern: csr_array,
    labels: Labels,
    initial: PerVertex | None,
    present: Callable[[Result], _Answer],
) -> _Answer:
    starts, longest_row = as_starts(initial, labels), int(np.diff(pattern.indptr).max(initial=0))
    try:
        graph = column_graph(pattern)
    except ValueError as error:
        both, hessian = argument("by='both'"), advice("compress_hessian", "--hessian")
        raise ValueError(
            f"{error}; its longest row or column takes {longest_row:,} colors, so try {both}, "
            f"or if it is symmetric, {hessian}"
        ) from None
    goal = FewestColors(
        Problem(conflicts_of(graph), method=call.method), call.resources, longest_row
    )
    return solve_for_fewest(call, goal, Palette(None), starts, labels, present)


def color_hessian(
    call: Call,
    graph: Graph,
    recovery: str,
    initial: PerVertex | None,
    present: Callable[[Result], _Answer],
) -> _Answer:
    starts, border = as_starts(initial, graph.labels), Border(graph)
    goal = HESSIAN_GOALS[recovery](border.core, call.method, call.resources)
    return solve_for_fewest(call, goal, border, starts, graph.labels, present)


def color_both_sides(
    call: Call,
    pattern: csr_array,
    labels: tuple[Labels, Labels],
    initial: Any,
    present: Callable[[Result], _Answer],
) -> _Answer:
    """`labels` are those of the columns, and of the rows. The colors are as in `splits`."""
    starts = None if initial is None else _as_two_sided(initial, labels)[None]
    goal = FewestTwoSided(pattern, call.method, call.resources)
    return solve_for_fewest(
        call, goal, _SameNumbers(None), starts, range(sum(pattern.shape)), present
    )


class _SameNumbers(Palette):
    def inward(self, colors: Array | None) -> Array | None:
        return colors

    def outward(self, colors: Array) -> Array:
        return colors


def _as_two_sided(initial: Any, labels: tuple[Labels, Labels]) -> Array:
    expected = "with by='both', initial must be a pair, (column_colors, row_colors)"
    if not isinstance(initial, tuple | list) or len(initial) != 2:
        raise TypeError(f"{expected}, not this {type(initial).__name__}")
    sides = []
    for name, given, names in zip(("column", "row"), initial, labels, strict=True):
        colors = as_integers("initial", in_vertex_order("initial", given, names, UNUSED))
        if colors.shape != (len(names),):
            raise ValueError(f"{expected}, with {len(names):,} {name} colors, not {colors.shape}")
        for color in colors[colors < UNUSED]:
            raise ValueError(f"initial has the color {color}: colors run from 0, or are -1")
        sides.append(compacted(np.append(UNUSED, colors)[None])[0, 1:] + UNUSED)
    return Colors(*sides).joined()
