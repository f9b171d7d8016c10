"""Colorings that meet the class bounds and color lists, whatever their conflicts."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from vcolor._constructions.exact_packing import exact_packing
from vcolor._graph import Array
from vcolor._objective import Impossible, Objective

_MOST_TO_LOOP_OVER = 200_000
_MOST_CELLS_TO_SOLVE = 300  # keeps an exact packing to a fraction of a second


def packs_exactly(objective: Objective) -> bool:
    """Whether `packed` has unequal sizes to place, and so few that it may try every way."""
    unequal = not all(bound.alike for bound in objective.bounds)
    return unequal and objective.k * objective.n <= _MOST_CELLS_TO_SOLVE


def packed(objective: Objective, colors: Array, rng: np.random.Generator) -> Array | None:
    """One coloring within the bounds, near `colors` where that is easy; None if none was found."""
    if not objective.excess(colors[None])[0]:
        return colors
    counted = [bound for bound in objective.bounds if bound.alike]
    n, k = objective.n, objective.k
    lower = np.max([np.zeros(k), *(bound.lower for bound in counted)], axis=0)
    upper = np.min([np.full(k, n), *(bound.most_vertices for bound in counted)], axis=0)
    lower, upper = lower.astype(np.intp), upper.astype(np.intp)
    if (lower > upper).any() or upper.sum() < objective.n:
        raise Impossible
    if objective.allowed is None:
        candidate = _leveled(colors, lower, upper, rng)
    else:
        candidate = _by_flow(objective.allowed, lower, upper)
    if len(counted) == len(objective.bounds):
        return None if objective.excess(candidate[None])[0] else candidate

    attempts: list[Callable[..., Array | None]] = [_dealt, _by_room, partial(_by_room, sign=-1)]
    if packs_exactly(objective):
        attempts.append(partial(exact_packing, fewest=lower))
    for attempt in attempts:
        found = attempt(objective, upper)
        if found is not None and not objective.excess(found[None])[0]:
            return found
    return None


def _leveled(colors: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Move as few vertices as will bring the class sizes between `lower` and `upper`."""
    counts = np.bincount(colors, minlength=len(upper))
    wanted = counts.clip(lower, upper)
    missing = len(colors) - wanted.sum()
    slack = upper - wanted if missing > 0 else wanted - lower
    wanted += np.sign(missing) * np.diff(np.minimum(slack.cumsum(), abs(missing)), prepend=0)
    shuffled = rng.permutation(len(colors))
    order = shuffled[colors[shuffled].argsort(kind="stable")]
    place = np.arange(len(colors)) - (counts.cumsum() - counts).repeat(counts)
    leaving = rng.permutation(order[place >= wanted.repeat(counts)])
    colors = colors.copy()
    colors[leaving] = np.arange(len(upper)).repeat(np.maximum(wanted - counts, 0))
    return colors


def _by_flow(allowed: Array, lower: Array, upper: Array) -> Array:
    """Source -> distinct lists -> colors -> sink; what is above `lower` goes by one more node."""
    k, n = allowed.shape
    records = np.ascontiguousarray(np.packbits(allowed, 0).T)
    _, examples, list_of, counts = np.unique(
        records.view(f"V{records.shape[1]}").ravel(), True, True, True
    )
    lists, colors = allowed[:, examples].T.nonzero()
    source, spare, sink = len(counts) + k + np.arange(3)
    color_nodes = len(counts) + np.arange(k)
    arcs = [
        np.broadcast_arrays(*arc)
        for arc in (
            (source, np.arange(len(counts)), counts),
            (lists, color_nodes[colors], counts[lists]),
            (color_nodes, sink, lower),
            (color_nodes, spare, upper - lower),
            ([spare], sink, n - lower.sum()),
        )
    ]
    tails, heads, capacities = np.concatenate(arcs, axis=1).astype(np.int32)
    network = csr_array((capacities, (tails, heads)), shape=(sink + 1, sink + 1))
    best = maximum_flow(network, source, sink)
    if best.flow_value < n:
        raise Impossible
    coloring = np.empty(n, np.intp)
    coloring[list_of.argsort(kind="stable")] = colors.repeat(best.flow[lists, color_nodes[colors]])
    return coloring


def _dealt(objective: Objective, upper: Array) -> Array | None:
    """Deal the vertices out by size, to and fro, which levels both the loads and the counts."""
    if objective.allowed is not None:
        return None
    k, sizes = objective.k, objective.bounds[-1].sizes
    lap, seat = np.divmod(np.arange(objective.n), k)
    colors = np.empty(objective.n, np.intp)
    colors[np.argsort(-sizes)] = np.where(lap % 2, k - 1 - seat, seat)
    return colors


def _by_room(objective: Objective, upper: Array, sign: int = 1) -> Array | None:
    """Place the vertices without a choice, then the largest, in the most room or the least."""
    if objective.n > _MOST_TO_LOOP_OVER:
        return None
    bound, allowed = objective.bounds[-1], objective.mask
    sizes, room, places = bound.sizes, bound.upper.copy(), upper.copy()
    colors = np.empty(objective.n, np.intp)
    for vertex in np.lexsort((-sizes, objective.n_choices > 1)).tolist():
        options = (allowed[:, vertex] & (room >= sizes[vertex]) & (places > 0)).nonzero()[0]
        if not len(options):
            return None
        colors[vertex] = color = options[(sign * room[options]).argmax()]
        room[color] -= sizes[vertex]
        places[color] -= 1
    return colors
