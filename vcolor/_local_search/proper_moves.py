"""Three ways to change proper colorings, each of which proposes many moves at once.

A move is proposed if it costs less than its *allowance*: the temperature times exponential noise.
"""

import numpy as np

from vcolor._cost_matrix.price_table import PriceTable
from vcolor._graph import Array
from vcolor._local_search.group_moves import Moves
from vcolor._local_search.kempe import kempe_chains, random_mates
from vcolor._objective import ProperCost

_NOISE_OFFSETS = 2**15  # noise is drawn once and read at random offsets
_BARRED = 1e30  # above any cost, and unlike infinity, safe in a matrix product


def member_work(objective: ProperCost) -> float:
    """Of a step of one member, but for the vertices that move."""
    k, graph = objective.k, objective.graph
    per_cell = 0.003 if objective.nearness is None else 0.005 + 4e-5 * k
    return (graph.n * (0.03 + k * per_cell) + 0.003 * (graph.n_entries + k**2)) * graph.miss_factor


class ProperMoves:
    def __init__(self, table: PriceTable, rng: np.random.Generator) -> None:
        self.table, self._rng = table, rng
        noise = rng.standard_exponential(_NOISE_OFFSETS + table.changes.size)
        self._noise = noise.astype(table.dtype)

    def chains(self, temperature: float) -> Moves:
        """Pair off the classes, and price each Kempe chain of each pair."""
        table = self.table
        mates = random_mates(table.size, table.objective.k, self._rng)
        others = mates.take(table.first_classes + table.colors)
        by_member = (each.reshape(table.size, -1) for each in (table.colors, others))
        chain_of, traded = kempe_chains(table.objective.graph, *by_member), self._traded(others)
        changes = np.bincount(chain_of, traded)
        allowances = self._allowances(len(changes), temperature)
        if table.objective.bounds:
            chain_of = _exchanges(table, chain_of, others, changes - allowances)[chain_of]
            changes = np.bincount(chain_of, traded, len(changes))
        slots = np.flatnonzero((changes < allowances)[chain_of] & (others != table.colors))
        return Moves(slots, others[slots], chain_of[slots], allowances)

    def ejections(self, temperature: float) -> Moves:
        """A vertex takes any color, and its neighbors there take their cheapest free ones.

        A heavy vertex seldom has a free color, and its chains take in nearly both classes.
        """
        table, objective = self.table, self.table.objective
        changes, is_barred = table.changes.copy(), table.neighbors > 0
        changes.ravel()[table.own_cells] = np.inf
        for bound, loads in zip(objective.bounds, table.loads, strict=True):
            is_barred |= ((bound.upper - loads).T[..., None] < bound.sizes).reshape(changes.shape)
        escapes = changes + is_barred * table.dtype.type(_BARRED)
        changes += table.around(escapes.min(0).clip(0, _BARRED))
        if table.has_edge_costs:  # as in `_traded`
            changes += table.shared * table.nearness.take(table.colors, 1)
        allowances = self._allowances(changes.size, temperature).reshape(changes.shape)
        changes -= allowances
        slots = np.flatnonzero(changes.min(0) < 0)
        targets = changes[:, slots].argmin(0)

        ejecting = np.flatnonzero(table.neighbors[targets, slots])
        neighbors, lengths = table.graph.rows(slots[ejecting])
        groups = ejecting.repeat(lengths)
        in_the_way = np.flatnonzero(table.colors.take(neighbors) == targets.take(groups))
        ejected, ties = neighbors[in_the_way], self._allowances(objective.k, 1e-3 * temperature)
        return Moves(
            np.append(slots, ejected),
            np.append(targets, (escapes[:, ejected] - ties[:, None]).argmin(0)),
            np.append(np.arange(len(slots)), groups[in_the_way]),
            allowances[targets, slots],
        )

    def swaps(self, temperature: float) -> Moves:
        """Two whole classes trade their colors, if each likes that trade best."""
        table, k = self.table, self.table.objective.k
        classes, colors = table.first_classes + table.colors, np.arange(k)
        cells, traded = classes * k + colors[:, None], self._traded(colors[:, None])
        changes = np.bincount(cells.ravel(), traded.ravel(), table.size * k * k).reshape(-1, k, k)
        allowances = np.triu(self._rng.exponential(temperature, changes.shape), 1)
        hurdles = changes - allowances
        mates = (hurdles + hurdles.transpose(0, 2, 1)).argmin(2)
        mates = np.where(np.take_along_axis(mates, mates, 1) == colors, mates, colors)
        others = mates.take(classes)
        slots = np.flatnonzero(others != table.colors)
        groups = table.first_classes + np.minimum(others, table.colors)
        allowances = np.take_along_axis(allowances, mates[..., None], 2).ravel()
        return Moves(slots, others[slots], groups[slots], allowances)

    def _allowances(self, count: int, temperature: float) -> Array:
        offset = self._rng.integers(_NOISE_OFFSETS)
        return self._noise[offset : offset + count] * self.table.dtype.type(temperature)

    def _traded(self, colors: Array) -> Array:
        """Each slot's change of cost, if its neighbors in these colors take its own in return.

        An edge to one of those keeps its cost, though both its ends were priced as if it vanished.
        """
        table = self.table
        changes = table.changes.take(cells := colors * len(table.slots) + table.slots)
        if table.has_edge_costs:
            pairs = colors * table.objective.k + table.colors
            changes += table.shared.take(cells) * table.nearness.take(pairs)
        return changes


def _exchanges(table: PriceTable, chain_of: Array, others: Array, hurdles: Array) -> Array:
    """A new number for each chain: one without room is joined to one that makes just that room."""
    count, k = len(hurdles), table.objective.k
    bound, loads = table.objective.bounds[0], table.loads[0].ravel()
    sizes = np.tile(bound.sizes, table.size) * np.sign(others - table.colors)
    upward = np.bincount(chain_of, sizes, count)  # the load that goes to the higher color
    lower, higher = np.empty((2, count), np.intp)
    lower[chain_of] = table.first_classes + np.minimum(others, table.colors)
    higher[chain_of] = table.first_classes + np.maximum(others, table.colors)
    source, target = np.where(upward > 0, (lower, higher), (higher, lower))
    room = bound.upper[target % k] - loads[target]
    is_stuck = np.abs(upward) > np.minimum(room, loads[source] - bound.lower[source % k])

    # Those of one pair and one load stand in two lines, by direction. The best meets the best.
    kinds = np.unique(np.abs(upward), return_inverse=True)[1] * len(loads) + lower
    order = np.lexsort((hurdles, lines := 2 * kinds + (upward > 0)))
    lines, numbers = lines[order], np.arange(count)
    opposite = numbers - lines.searchsorted(lines) + lines.searchsorted(lines ^ 1)
    has_one = opposite < lines.searchsorted(lines ^ 1, "right")
    first, second = order[has_one], order[opposite[has_one]]
    joins = (hurdles[first] < hurdles[second]) & is_stuck[first]
    numbers[second[joins]] = first[joins]
    return numbers
