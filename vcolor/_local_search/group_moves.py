"""Many groups of vertices move in one step, each judged as if those of higher rank had moved."""

from typing import NamedTuple

import numpy as np

from vcolor._cost_matrix.price_table import PriceTable
from vcolor._graph import Array, row_entries


class Moves(NamedTuple):
    """Groups of slots, each of which could move by itself without making a conflict."""

    slots: Array
    targets: Array  # the colors that they would take
    groups: Array  # of each slot
    allowances: Array  # of each group: it moves if that raises the cost by less

    def only(self, passes: Array) -> "Moves":
        kept = passes[self.groups]
        return Moves(self.slots[kept], self.targets[kept], self.groups[kept], self.allowances)


def apply_moves(table: PriceTable, moves: Moves, rng: np.random.Generator) -> float:
    """Move the groups that pass, which keeps every member proper and within bounds.

    Returns the work that depends on their number.
    """
    count, objective = len(moves.allowances), table.objective
    # Heavy groups tend to rank high, since they seldom have a chance.
    weights = objective.highest_prices[moves.slots % objective.n] + 1
    ranks = np.bincount(moves.groups, weights, count) / rng.standard_exponential(count)
    highest, passes = np.zeros(len(table.slots)), np.ones(count, bool)
    np.maximum.at(highest, moves.slots, ranks[moves.groups])
    passes[moves.groups[ranks[moves.groups] < highest[moves.slots]]] = False  # one for each slot

    moves = moves.only(passes)
    entries, lengths = row_entries(table.graph.indptr, moves.slots)
    passes &= _pass_together(table, moves, ranks, entries, lengths)
    if objective.bounds:
        passes[_out_of_bounds(table, moves.only(passes), ranks)] = False
    kept = passes[moves.groups]
    table.move(moves.slots[kept], moves.targets[kept], entries[kept.repeat(lengths)])
    work = (0.035 if table.has_edge_costs else 0.02) * len(entries) * objective.graph.miss_factor
    return work + (100 + 0.3 * len(kept)) * len(objective.bounds)


def _pass_together(
    table: PriceTable, moves: Moves, ranks: Array, entries: Array, lengths: Array
) -> Array:
    """For each group. The table prices a slot alone, so the edges between movers are set right."""
    slots, targets, groups, allowances = moves
    mover_of, count = np.full(len(table.slots), -1), len(allowances)
    mover_of[slots] = np.arange(len(slots))
    second = mover_of.take(table.graph.indices.take(entries))
    between = np.flatnonzero(second >= 0)
    first, second = np.arange(len(slots)).repeat(lengths)[between], second[between]
    own, other = groups[first], groups[second]

    changes: Array = np.bincount(groups, table.changes[targets, slots], count)
    if table.has_edge_costs:
        near, sources = table.nearness, table.colors[slots]
        jointly = near[targets[first], targets[second]] + near[sources[first], sources[second]]
        jointly -= near[targets[first], sources[second]] + near[sources[first], targets[second]]
        jointly *= table.amounts[entries[between]]
        changes = changes + np.bincount(own, jointly * (own == other), count) / 2
    passes = changes < allowances
    gives_way = passes[other] & (ranks[other] >= ranks[own]) & (own != other)
    passes[own[gives_way & (targets[first] == targets[second])]] = False
    if table.has_edge_costs:
        changes = changes + np.bincount(own, jointly * (gives_way & passes[other]), count)
    return passes & (changes < allowances)


def _out_of_bounds(table: PriceTable, moves: Moves, ranks: Array) -> Array:
    """The groups that find no room, once those of higher rank have taken theirs."""
    (slots, targets, groups, _), objective = moves, table.objective
    order, count = np.argsort(-ranks), max(len(ranks), 1)
    classes = np.append(targets, table.colors[slots]) + np.tile(table.first_classes[slots], 2)
    # One visit for each group and each class that it touches: by class, and then by rank.
    keys = classes * count + np.tile(order.argsort()[groups], 2)
    keys, visit_of = np.unique(keys, return_inverse=True)
    classes, turns = np.divmod(keys, count)
    colors, starts = classes % objective.k, classes.searchsorted(classes)
    is_refused = np.zeros(len(keys), bool)
    for bound, all_loads in zip(objective.bounds, table.loads, strict=True):
        sizes, loads = bound.sizes[slots % objective.n], all_loads.take(classes)
        gains = np.bincount(visit_of, np.append(sizes, -sizes))
        for sign, room in ((1, bound.upper[colors] - loads), (-1, loads - bound.lower[colors])):
            total = (wanted := np.maximum(sign * gains, 0)).cumsum()
            is_refused |= (wanted > 0) & (total - (total - wanted)[starts] > room)
    return order[turns[is_refused]]
