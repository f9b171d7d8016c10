"""Appendix A's Vertex Descent, one visit per member per step."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vcolor._cost_matrix.bounded import BoundedCostMatrix
from vcolor._cost_matrix.matrix import SAFE_MOVES, CostMatrix
from vcolor._graph import Array
from vcolor._local_search.simultaneous import TENURE, descend_to_minimum
from vcolor._local_search.sweeps import sweep_descent
from vcolor._local_search.tabu import tabu_search
from vcolor._local_search.walk import Walk
from vcolor._objective import INFEASIBLE, Trait
from vcolor._scheduler import Meter

_PRICE_STEP = 3.0  # large, since each price takes a whole descent
_FEWEST_TO_SHED = 8  # finished members are dropped once they are half, and this many


def vertex_descent(
    walk: Walk, meter: Meter, patience: int, simultaneous: bool = False, tenure: int = TENURE
) -> bool:
    """Sweep until `patience` sweeps in a row gain nothing, and end in a local minimum.

    Only the `simultaneous` form has a `tenure`.
    """
    objective = walk.objective
    if not objective.weights.dense and not objective.weights.reach:
        return sweep_descent(walk, meter, patience=patience)
    fewest_moves = meter.moves + len(walk.colors)
    if simultaneous and objective.has(Trait.SAME_COLOR | Trait.NO_BOUNDS):
        descend_to_minimum(walk, meter, patience=patience, tenure=tenure)
    elif objective.bounds:
        _descend_within_bounds(walk, meter, patience)
    else:
        descend_in_order(walk, meter, patience=patience)
    # A move for each member, or a population that is stuck would hardly use up `max_moves`.
    if meter.moves < fewest_moves:
        meter.grant(fewest_moves - meter.moves, 1, 0)
    return True


def descend_in_order(walk: Walk, meter: Meter, patience: int, gains_reset: bool = True) -> None:
    """Without `gains_reset`, sweeps that gain count against `patience` too.

    Members finish at very different times, so the table shrinks to those still at work.
    """
    active = np.arange(len(walk.colors))
    position, idle = np.zeros_like(active), np.zeros_like(active)
    while len(active):
        matrix = CostMatrix(walk.objective, walk.colors[active])
        meter.charge(matrix.build_work)
        going = _descend(walk, matrix, position, idle, patience, meter, gains_reset=gains_reset)
        walk.colors[active], walk.scores[active] = matrix.colors, matrix.score
        active, position, idle = active[going], position[going], idle[going]
    walk.best = walk.colors


def _descend_within_bounds(walk: Walk, meter: Meter, patience: int) -> None:
    """Descend at a low price, which lets vertices trade places, and then at ever higher ones."""
    matrix = BoundedCostMatrix(walk.objective, walk.colors)
    meter.charge(matrix.build_work)
    walk.arrive(matrix.colors, matrix.score)
    while True:
        position, idle = np.zeros((2, matrix.size), np.intp)
        _descend(walk, matrix, position, idle, patience, meter, shed=False)
        walk.arrive(matrix.colors, matrix.score)
        patience = min(patience, 2)
        if matrix.score.max() < INFEASIBLE or not matrix.raise_prices(_PRICE_STEP):
            break
    if walk.scores.min() >= INFEASIBLE:  # a tight packing can need uphill moves
        tabu_search(walk, meter, steps=matrix.n + SAFE_MOVES)


def _descend(
    walk: Walk,
    matrix: CostMatrix,
    position: Array,
    idle: Array,
    patience: int,
    meter: Meter,
    shed: bool = True,
    gains_reset: bool = True,
) -> Array:
    """Visit vertices until enough members have finished; return which are to go on.

    Each member jumps to its next vertex, from `position` on, that has a degree of freedom or a
    better color. `idle` counts the sweeps that it has ended since its last gain. Once that
    exceeds `patience`, only a better color will do. Only a change of color counts as a move.

    `cheapest` is at most each vertex's cheapest other color. Without rewards or channels, costs
    fall only in the class that a vertex leaves, so one row keeps that true. Where it has become too
    low, a visit is in vain.
    """
    objective, size, n = matrix.objective, matrix.size, matrix.n
    nobody = np.zeros(size, bool)
    if objective.k < 2 or not n:
        return nobody
    # Row n - p is 2 from vertex p on and 1 before it: an argmax finds the next, or wraps around.
    precedence = sliding_window_view(np.repeat(np.array([1, 2], np.uint8), n), n)
    falls_elsewhere = matrix.weights.signed or matrix.weights.reach
    while not walk.is_settled(matrix.score):
        block = meter.grant(SAFE_MOVES, size, 1.3 * matrix.step_work)
        if not block:
            break
        matrix.make_room()
        color_orders = walk.rng.permuted(np.tile(np.arange(objective.k), (block, 1)), axis=1)
        unused = block * size
        for step, color_order in enumerate(color_orders):
            if not step or falls_elsewhere:
                cheapest = np.minimum.reduce(matrix.table)
            else:
                np.minimum(cheapest, matrix.table[matrix.left_colors, matrix.members], out=cheapest)
            strict = idle > patience
            least_gain = matrix.own_flag + strict
            choosing = (matrix.own - cheapest >= least_gain[:, None]).view(np.uint8)
            vertices = (choosing * precedence[n - position]).argmax(1)
            slots = vertices + matrix.first_slots
            going = choosing.ravel()[slots].view(bool)
            if not (still_going := np.count_nonzero(going)):
                break
            idle += vertices < position
            position[:] = vertices + 1

            costs = matrix.columns.take(slots, 1).take(color_order, 0)
            cheapest.ravel()[slots] = lowest = np.minimum.reduce(costs)
            gains, before = matrix.flat_own[slots] - lowest, matrix.flat_colors[slots]
            if gains_reset:
                idle[(gains > matrix.own_flag) & ~strict] = 0
            best = color_order[(costs & ~matrix.own_flag).argmin(0)]
            after = np.where(gains >= least_gain, best, before)
            unused -= int(np.count_nonzero(after != before))
            matrix.move(vertices, slots, after)
        meter.refund(unused, 0)
        if not still_going or (shed and size - still_going >= max(size // 2, _FEWEST_TO_SHED)):
            return going
    return nobody
