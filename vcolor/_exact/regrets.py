"""A bound on the cost of completing partial colorings, in which color k stands for *open*.

An open vertex *prefers* its cheapest color, and its *regret* is what the next would cost more. Of
two neighbors that prefer one color, or of a class that would overflow, someone must give way. A
vertex stakes its regret evenly on such disputes, and each adds its lowest stake to the bound.
"""

import numpy as np

from vcolor._graph import Array
from vcolor._objective import ProperCost, class_indicator, class_totals


def around(objective: ProperCost, colors: Array, amounts: Array | None = None) -> Array:
    """(k, B, n): c(i, mu), in which a neighbor counts its `amounts` (B, n), or else its edge's."""
    k, (size, n) = objective.k, colors.shape
    classes = class_indicator(colors, k + 1, float)[: k * size]
    if amounts is not None:
        members = np.tile(np.arange(size), k).repeat(np.diff(classes.indptr))
        classes.data = amounts[members, classes.indices].astype(float)
    totals = classes @ objective.rows(weighted=amounts is None)
    return (totals if isinstance(totals, np.ndarray) else totals.toarray()).reshape(k, size, n)


def clashes(objective: ProperCost, colors: Array) -> Array:
    """(2, edges): the ends of those within a class, as positions in `colors.ravel()`."""
    lower, higher, _ = objective.edges
    narrow = colors.astype(np.min_scalar_type(objective.k))
    at_lower = narrow.take(lower, 1)
    found = np.flatnonzero((at_lower == narrow.take(higher, 1)) & (at_lower < objective.k))
    members, edges = np.divmod(found, max(len(lower), 1))
    return members * objective.n + np.array([lower[edges], higher[edges]])


def extra_costs(
    objective: ProperCost, nodes: Array, surcharges: Array, room: Array, bans_conflicts: bool
) -> Array:
    """(k, B, n): what each choice costs at least, beyond the preferred colors.

    `surcharges` (k, B, n) are over those, and 0 for a vertex that is not open. No regret counts for
    more than the `room` (B, 1) below the cutoff.
    """
    k, (size, n) = objective.k, nodes.shape
    preferred, others = surcharges.argmin(0), surcharges.copy()
    np.put_along_axis(others, preferred[None], np.inf, 0)
    regrets = np.minimum(others.min(0), room) * (nodes == k)
    firm = np.where(regrets > 0, preferred, k)  # one without regret disputes nothing

    ends = clashes(objective, firm) if bans_conflicts else np.empty((2, 0), np.intp)
    reliefs = []  # the share of its class's overflow that each vertex would remove
    for bound in objective.bounds:
        loads = class_totals(np.minimum(nodes, firm), k + 1, bound.sizes)
        overflow = np.take_along_axis(loads - np.append(bound.upper, np.inf), firm, 1)
        reliefs.append(
            (np.minimum(bound.sizes / np.maximum(overflow, 1), 1) * (overflow > 0)).ravel()
        )
    disputes = np.bincount(ends.ravel(), minlength=size * n) + sum(each > 0 for each in reliefs)
    stakes, staked = regrets.ravel() / np.maximum(disputes, 1), np.zeros(size * n)

    dues, total = stakes[ends].min(0), np.zeros(size)
    total += np.bincount(ends[0] // n, dues, size)
    staked += np.bincount(ends.ravel(), np.tile(dues, 2), size * n)
    for relief in reliefs:
        slots, dues = relief.nonzero()[0], np.full((size, k), np.inf)
        classes = slots // n * k + firm.take(slots)
        np.minimum.at(dues.ravel(), classes, stakes[slots] / relief[slots])
        total += dues.sum(1, where=dues < np.inf)
        staked[slots] += dues.take(classes) * relief[slots]

    # Whoever moves pays what it has not staked, and so do the neighbors that it drives out.
    extra = np.maximum(surcharges - staked.reshape(size, n), 0) + total[:, None]
    if bans_conflicts and regrets.any():
        extra += around(objective, firm, regrets - staked.reshape(size, n))
    return extra
