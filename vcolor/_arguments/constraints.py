"""The constraint arguments, checked. Whatever is refused here is proved impossible."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from vcolor._arguments.arrays import as_amounts, as_integers, as_mask
from vcolor._arguments.by_label import REQUIRED, Labels, in_vertex_order
from vcolor._graph import Array, Graph
from vcolor._graph.checks import as_flag
from vcolor._graph.labels import is_missing
from vcolor._graph.pandas_types import is_series
from vcolor._objective import Constraints, conflict_ends
from vcolor._objective.whole_sizes import exact_total, in_whole_units
from vcolor._wording import advice, counted, shown


def as_constraints(
    graph: Graph, k: int | None, fixed: Any, allowed: Any, capacity: Any, sizes: Any, equitable: Any
) -> Constraints:
    """`k` is None where the number of colors is free."""
    fixed = _as_fixed(graph, k, fixed)
    if allowed is not None and k is not None:
        allowed = as_mask(allowed, graph.labels, range(k))
        _check_lists(graph, fixed, allowed)
    if capacity is not None:
        capacity = _as_capacity(capacity, k)
        sizes, capacity = _with_room(
            graph, k, fixed, allowed, capacity, as_sizes(graph.labels, sizes)
        )
    elif sizes is not None:
        raise ValueError("sizes have no meaning without a capacity")
    return Constraints(fixed, allowed, capacity, sizes, as_flag("equitable", equitable))


def check_fixed_neighbors(graph: Graph, fixed: Array | None, way_out: str = "") -> None:
    if fixed is not None:
        pinned = np.flatnonzero(fixed >= 0)
        ends = conflict_ends(graph._layout().among(pinned), fixed[pinned])
        for lower, higher in pinned[np.transpose(ends)]:
            names = f"{shown(graph.labels[lower])} and {shown(graph.labels[higher])}"
            raise ValueError(
                f"the neighbors {names} are both fixed to color {fixed[lower]}{way_out}"
            )


def _check_length(labels: Labels, name: str, values: Array) -> None:
    if values.shape != (len(labels),):
        raise ValueError(f"{name} must have shape ({len(labels)},), not {values.shape}")


def _as_fixed(graph: Graph, k: int | None, fixed: Any) -> Array | None:
    if fixed is None:
        return None
    colors = as_integers("fixed", in_vertex_order("fixed", fixed, graph.labels, -1))
    _check_length(graph.labels, "fixed", colors)
    for vertex in np.flatnonzero(
        (colors < -1) | (colors >= k if k is not None else False)
    ).tolist():
        span = "from 0" if k is None else f"from 0 to {k - 1}"
        raise ValueError(
            f"vertex {shown(graph.labels[vertex])} is fixed to color {colors[vertex]}, out of "
            f"range: colors run {span}, and -1 leaves a vertex free"
        )
    return colors if (colors >= 0).any() else None


def _check_lists(graph: Graph, fixed: Array | None, allowed: Array) -> None:
    for vertex in np.flatnonzero(~allowed.any(1)).tolist():
        raise ValueError(f"vertex {shown(graph.labels[vertex])} has no allowed color")
    if fixed is not None:
        for vertex in np.flatnonzero(
            (fixed >= 0) & ~allowed[np.arange(len(fixed)), fixed]
        ).tolist():
            label, color = graph.labels[vertex], fixed[vertex]
            raise ValueError(
                f"vertex {shown(label)} is fixed to color {color}, which it is not allowed"
            )


def _as_capacity(capacity: Any, k: int | None) -> Array:
    is_keyed = isinstance(capacity, Mapping) or is_series(capacity)
    if is_keyed and len(capacity) == k and set(capacity.keys()) == set(range(k)):
        capacity = [capacity[color] for color in range(k)]
    amounts = as_amounts("capacity", capacity)
    if amounts.ndim and k is None:
        raise ValueError("capacity must be one number here; for one per color, use k_color")
    if amounts.shape not in ((), (k,)):
        raise ValueError(f"capacity must be one number or have shape ({k},), not {amounts.shape}")
    return amounts


def as_sizes(labels: Labels, sizes: Any) -> Array:
    if sizes is None:
        return np.ones(len(labels))
    # A dict may name only the large vertices, but a column of a table has lost a row by mistake.
    is_sparse = isinstance(sizes, Mapping) and not any(map(is_missing, sizes.values()))
    default = 1 if is_sparse else REQUIRED
    amounts = as_amounts("sizes", in_vertex_order("sizes", sizes, labels, default))
    _check_length(labels, "sizes", amounts)
    for vertex in np.flatnonzero(np.isinf(amounts)).tolist():
        raise ValueError(f"sizes must be finite, but vertex {shown(labels[vertex])} has inf")
    with np.errstate(over="ignore"):
        if np.isinf(4 * amounts.sum()):  # the searches need some room above the total
            raise ValueError("the sizes add up to more than a float can hold")
    return amounts


def _with_room(
    graph: Graph,
    k: int | None,
    fixed: Array | None,
    allowed: Array | None,
    capacity: Array,
    sizes: Array,
) -> tuple[Array, Array]:
    """The sizes and the capacity in whole units, which decide. The messages quote those given."""
    whole, room = in_whole_units(sizes, capacity)

    def largest_open(limits: Array) -> Array:
        largest = limits.max() if allowed is None else np.where(allowed, limits, 0).max(1)
        return np.broadcast_to(largest, sizes.shape)

    for vertex in np.flatnonzero(whole > largest_open(room)).tolist():
        raise ValueError(
            f"vertex {shown(graph.labels[vertex])} has size {sizes[vertex]:.15g}, which is more "
            f"than the capacity of {largest_open(capacity)[vertex]:.15g}"
        )
    copies = 1 if k is None or capacity.ndim else min(k, len(sizes))
    if k is not None and exact_total(whole) > copies * exact_total(room):
        held, needed = copies * sum(capacity.ravel().tolist()), sizes.sum()
        if needed <= held:  # the sizes have a common factor, which leaves some room unusable
            raise unmet(Constraints(capacity=room), k, proved=True)
        raise ValueError(
            f"too little total capacity: the {k} colors hold {held:.15g}, and the vertices "
            f"need {needed:.15g}, so it is proved that no coloring fits"
        )
    if fixed is not None:
        colors, classes = np.unique(fixed[fixed >= 0], return_inverse=True)
        own = colors if capacity.ndim else np.zeros_like(colors)
        for at in np.flatnonzero(np.bincount(classes, whole[fixed >= 0]) > room.flat[own]):
            raise ValueError(
                f"the vertices fixed to color {colors[at]} need "
                f"{sizes[fixed == colors[at]].sum():.15g}, which is more than its capacity of "
                f"{capacity.flat[own[at]]:.15g}"
            )
    return whole, np.asarray(room)


def unmet(constraints: Constraints, k: int | None, proved: bool) -> ValueError:
    """The error for constraints that no coloring was seen to meet."""
    coloring = "proper coloring" if k is None else f"coloring with {k} colors"
    if proved:
        return ValueError(f"impossible: it is proved that no {coloring} meets {constraints.names}")
    return ValueError(
        f"not found: the search met no {coloring} within {constraints.names}, though one may "
        f"exist; allow it {advice('more time', 'a longer --time-limit')} or more room"
    )


def no_proper_coloring(constraints: Constraints, k: int, proved: bool) -> ValueError:
    """The same where conflicts are not allowed either."""
    coloring = f"proper coloring with {counted(k, 'color')}"
    coloring += f" within {constraints.names}" if constraints.names else ""
    if proved:
        return ValueError(f"impossible: it is proved that there is no {coloring}; {_way_out()}")
    return ValueError(
        f"not found: the search met no {coloring}, though one may exist; allow it "
        f"{advice('more time', 'a longer --time-limit')}; or {_way_out()}"
    )


def _way_out() -> str:
    return advice(
        "raise k, or use k_color for the fewest conflicts",
        "raise -k, or drop --proximity and --keep for the fewest conflicts",
    )
