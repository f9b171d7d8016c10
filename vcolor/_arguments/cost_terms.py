"""The terms of `min_cost_color`: checked, recounted as given, and scaled for the searches."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from vcolor._arguments.arrays import as_amounts, as_costs, as_integers, in_color_order
from vcolor._arguments.by_label import Labels, in_vertex_order, unknown_labels
from vcolor._arguments.edge_costs import exact_sum
from vcolor._graph import Array, Graph
from vcolor._graph.checks import is_number
from vcolor._graph.limits import check_memory
from vcolor._graph.pandas_types import is_frame, is_series
from vcolor._graph.structure import entry_rows
from vcolor._objective import ProperCost, Weights
from vcolor._objective.weights import common_step
from vcolor._results import Result
from vcolor._wording import argument, counted, shown, some_of, warn

_BYTES_PER_CELL = 80  # of all the tables that a search has
_WHOLE_BITS, _FINE_BITS = 50, 58  # for the highest cost: exact in a float, or just a score


class Scaled(NamedTuple):
    objective: ProperCost
    unit: float  # the cost that a score of 1 stands for


class CostTerms:
    def __init__(
        self,
        graph: Graph,
        k: int,
        proximity: Any = None,
        color_costs: Any = None,
        keep: Any = None,
        move_cost: Any = 1,
    ) -> None:
        n, labels = graph.n_vertices, graph.labels
        cells = k * (n + k)
        check_memory(f"a search on {n:,} vertices and {k:,} colors", _BYTES_PER_CELL * cells)
        self._graph, self._k = graph._layout(), k
        self._nearness = None if proximity is None else _as_nearness(proximity, k)
        self._amounts = None if proximity is None else graph._weights()
        self._color_costs = None if color_costs is None else _as_table(color_costs, labels, k)
        self.old_colors = None if keep is None else _as_old_colors(keep, labels, k)
        self._move_costs = _as_move_costs(move_cost, labels)
        if keep is None and (self._move_costs != 1).any():
            raise ValueError("move_cost has no meaning without a plan to keep")

    def recount(self, colors: Array) -> dict[str, float]:
        """Each term of one coloring's cost, by the name of its argument."""
        terms = {}
        if self._nearness is not None and self._amounts is not None:
            rows, columns = entry_rows(self._graph.indptr), self._graph.indices
            once = rows < columns
            amounts, near = self._amounts[once], self._nearness[colors[rows], colors[columns]][once]
            if (amounts.dtype, near.dtype) == (np.int64, np.int64):
                may_wrap = _largest(amounts) * _largest(near) >= 2**62
                amounts = amounts.astype(object) if may_wrap else amounts
            terms["proximity"] = exact_sum(amounts * near)
        if self._color_costs is not None:
            terms["color_costs"] = exact_sum(self._color_costs[np.arange(len(colors)), colors])
        if self.old_colors is not None:
            terms["keep"] = exact_sum(self._move_costs[self.moved(colors)])
        return terms

    def moved(self, colors: Array) -> Array:
        """Where `colors` (..., n) has left the old plan."""
        assert self.old_colors is not None
        return (self.old_colors >= 0) & (self.old_colors != colors)

    def scaled(self) -> Scaled:
        """In whole numbers if the costs have a common step, which lets a proof skip the ties."""
        graph, k, amounts, nearness = self._graph, self._k, self._amounts, self._nearness
        prices = np.zeros((k, graph.n))
        with np.errstate(over="ignore"):
            if self._color_costs is not None:
                prices += self._color_costs.T
            if self.old_colors is not None:
                prices += self.moved(np.arange(k)[:, None]) * self._move_costs
            highest = float(np.abs(prices).max(0).sum())
            if amounts is None or nearness is None or not (amounts.any() and nearness.any()):
                amounts = nearness = None
            else:
                highest += float((np.abs(amounts) * _largest(nearness)).sum())
        if math.isinf(4 * highest):
            raise ValueError("the costs add up to more than a float can hold")

        amount_step = None if amounts is None else common_step(amounts)
        steps = [common_step(prices)] if prices.any() else []
        if amounts is not None and nearness is not None:
            steps.append((amount_step or 0.0) * common_step(nearness))
        unit = common_step(np.array(steps)) if all(steps) else 0.0
        if not (is_whole := unit > 0 and highest <= unit * 2**_WHOLE_BITS):
            _warn_if_drowned(highest, prices, amounts, nearness)
            unit = math.ldexp(1, max(math.frexp(highest)[1] - _FINE_BITS, -1074))
        rounded = np.rint if is_whole else np.asarray
        if amounts is not None and nearness is not None:
            step = amount_step if is_whole else math.ldexp(1, math.frexp(_largest(amounts))[1])
            amounts, nearness = rounded(amounts / step), rounded(nearness * step / unit)
        fields = rounded(prices / unit), amounts, nearness, is_whole
        return Scaled(ProperCost(Weights(graph), k, None, (), None, False, *fields), unit)


def _warn_if_drowned(
    highest: float, prices: Array, amounts: Array | None, nearness: Array | None
) -> None:
    """One such as 1e30, for "never", leaves no digits of a sum to the ordinary costs."""
    sizes = np.abs(prices).ravel()
    if amounts is not None and nearness is not None:
        sizes = np.append(sizes, np.abs(nearness) * _largest(amounts))
    if highest > 2**_WHOLE_BITS * (ordinary := float(np.quantile(sizes[sizes > 0], 0.1))):
        warn(
            f"the costs add up to {highest:.3g}, beside which the search cannot see those of "
            f"{ordinary:.3g}; make the largest smaller, or rule colors out with allowed or fixed"
        )


def _largest(values: Array) -> float:
    return float(np.abs(values, dtype=float).max(initial=0))


def _as_nearness(proximity: Any, k: int) -> Array:
    """(k, k). No edge of a proper coloring pays its diagonal."""
    table = as_costs("proximity", proximity)
    if table.ndim == 1:
        by_distance = np.pad(table[: k - 1], (1, max(k - 1 - len(table), 0)))
        return by_distance[np.abs(np.arange(k) - np.arange(k)[:, None])]
    if table.shape != (k, k):
        raise ValueError(
            f"proximity must be a list of costs by distance, or have shape ({k}, {k}), "
            f"not {table.shape}"
        )
    for first, second in np.argwhere(table != table.T).tolist():
        raise ValueError(
            f"proximity must be symmetric, but has {table[first, second]} at [{first}, {second}] "
            f"and {table[second, first]} at [{second}, {first}]"
        )
    np.fill_diagonal(table, 0)
    return table


def _as_table(color_costs: Any, labels: Labels, k: int) -> Array:
    """(n, k). A vertex or a color that a mapping leaves out costs nothing."""
    name, costs = "color_costs", color_costs
    if is_frame(costs):
        if set(costs.columns) <= set(labels) and set(costs.columns).isdisjoint(range(k)):
            raise ValueError(f"{name} has the labels as its columns, not as its rows; pass its .T")
        costs = in_vertex_order(name, in_color_order(costs, range(k)), labels, [0] * k)
    elif isinstance(costs, Mapping) or is_series(costs):
        if len(costs) and all(map(is_number, dict(costs).values())):
            costs = _as_row(name, costs, k)
        else:
            rows = zip(labels, in_vertex_order(name, costs, labels, [0] * k), strict=True)
            costs = [_as_row(f"{name} of {shown(label)}", row, k) for label, row in rows] or [0] * k
    table = as_costs(name, costs)
    if table.shape not in ((k,), (len(labels), k)):
        raise ValueError(
            f"{name} must have shape ({k},) or ({len(labels)}, {k}), not {table.shape}"
        )
    return np.broadcast_to(table, (len(labels), k))


def _as_row(name: str, costs: Any, k: int) -> Any:
    if not (isinstance(costs, Mapping) or is_series(costs)):
        if np.shape(costs) != (k,):
            raise ValueError(f"{name} must have shape ({k},), not {np.shape(costs)}")
        return costs
    for color in (color for color in dict(costs) if color not in range(k)):
        raise ValueError(
            f"{name} has a cost for {shown(color)}, which is not a color from 0 to {k - 1}; "
            "a label takes a cost for each color"
        )
    return [costs.get(color, 0) for color in range(k)]


def _as_old_colors(keep: Any, labels: Labels, k: int) -> Array:
    keep = keep.to_dict() if isinstance(keep, Result) else keep
    gone = unknown_labels(keep, labels)
    # If no label is known, it is no old plan but a mistake, and the usual error says which.
    is_outdated = 0 < len(gone) < len(keep) if gone else False
    colors = as_integers(
        "keep", in_vertex_order("keep", keep, labels, -1, ignore_others=is_outdated)
    )
    if colors.shape != (len(labels),):
        raise ValueError(
            f"keep must have shape ({len(labels)},), not {colors.shape}; if vertices have come or "
            "gone, pass a mapping from label to color"
        )
    for vertex in np.flatnonzero(colors < -1).tolist():
        raise ValueError(
            f"keep gives {shown(labels[vertex])} the color {colors[vertex]}, out of range: "
            "colors run from 0, and -1 leaves a vertex free"
        )
    if is_outdated:
        warn(
            f"{argument('keep')} has {counted(len(gone), 'label')} that the graph lacks, "
            f"now dropped: {some_of(gone)}"
        )
    if beyond := [labels[vertex] for vertex in np.flatnonzero(colors >= k).tolist()]:
        warn(
            f"{argument('keep')} has {counted(len(beyond), 'label')} with a color of {k} or more, "
            f"which must move: {some_of(beyond)}"
        )
    return colors


def _as_move_costs(move_cost: Any, labels: Labels) -> Array:
    costs = as_costs("move_cost", in_vertex_order("move_cost", move_cost, labels, 1))
    as_amounts("move_cost", costs)
    if costs.shape not in ((), (len(labels),)):
        raise ValueError(
            f"move_cost must be one number or have shape ({len(labels)},), not {costs.shape}"
        )
    return np.broadcast_to(costs, len(labels))
