"""A descent in which many vertices of each member move in one step.

Every vertex with an open color as good as its own is a candidate. One move out of each class and
one into it are kept. Two such moves meet only where one vertex enters the class that the other
leaves, which saves their edge's weight, so no step raises the cost. Where a weight is negative,
that saving is a loss, and only one move may touch a class.
"""

from collections import deque

import numpy as np

from vcolor._cost_matrix.many_moves import ManyMovesMatrix
from vcolor._cost_matrix.matrix import SAFE_MOVES
from vcolor._graph import Array
from vcolor._local_search.picking import BestColors, last_claims
from vcolor._local_search.walk import Walk
from vcolor._scheduler import Meter

TENURE = 3  # steps for which a vertex may not go back, or most moves would undo the last
# Vertices that pay nothing are candidates by chance, or they would crowd out those that do.
_MOST_ROAMING, _ROAMING_PER_CLASS = 0.42, 0.5
_CROWDED = 2  # candidates for each class, beyond which a random sample of them will do
_OFFSETS = 2**13  # noise is drawn once and read at random offsets
_LOOK_EVERY = 8  # steps between two looks at the costs, where gains are counted
_BATCH_CELLS = 2**21  # a larger table leaves the cache, and a step takes up to 3 times as long


def descend_steps(walk: Walk, meter: Meter, steps: int) -> bool:
    """Go on until each member has taken `steps` steps; return False if paused before that."""
    descent = walk.engine(lambda: _Descent(walk, meter, TENURE))
    while walk.steps < steps and not walk.is_settled():
        if not descent.run(walk, meter, min(steps - walk.steps, SAFE_MOVES)):
            return False
        if meter.paused and walk.steps < steps:
            return False
    return True


def descend_to_minimum(walk: Walk, meter: Meter, patience: int, tenure: int = TENURE) -> None:
    """Go on until each member has had `patience` steps without a gain, and to a local minimum."""
    size, objective = len(walk.colors), walk.objective
    batches = min(size, 1 + size * objective.n * objective.k // _BATCH_CELLS)
    for rows in np.array_split(np.arange(size), batches):
        batch = Walk(objective, walk.colors[rows], walk.rng, walk.one_will_do)
        if walk.is_settled():
            batch.arrive(batch.colors, objective.score(batch.colors))
        else:
            _descend_batch(batch, meter, patience, tenure)
        walk.colors[rows], walk.best[rows] = batch.colors, batch.best
        walk.scores[rows] = batch.scores


def _descend_batch(walk: Walk, meter: Meter, patience: int, tenure: int) -> None:
    descent = _Descent(walk, meter, tenure)
    idle = np.zeros(len(walk.colors), np.intp)
    while (left := patience - int(idle.min())) > 0 and not walk.is_settled():
        before, steps = walk.scores.copy(), min(left, _LOOK_EVERY)
        if not descent.run(walk, meter, steps):
            return
        idle = np.where((walk.scores < before) & (idle < patience), 0, idle + steps)
    descent.allow_only_gains()
    while not walk.is_settled():
        before = walk.scores.copy()
        if not descent.run(walk, meter, _LOOK_EVERY) or (walk.scores == before).all():
            return


class _Descent:
    def __init__(self, walk: Walk, meter: Meter, tenure: int) -> None:
        objective, rng = walk.objective, walk.rng
        self._matrix = matrix = ManyMovesMatrix(objective, walk.colors)
        meter.charge(matrix.build_work)
        walk.arrive(matrix.colors, matrix.score)
        self._rng, self._best_colors = rng, BestColors(objective.k, rng)
        self._draws = rng.integers(256, size=_OFFSETS + matrix.own.size, dtype=np.uint8)
        self._claims = np.empty(len(matrix.rows), np.intp)
        self._bans: deque[Array] = deque()
        self._tenure, self._only_gains = tenure, False
        self._step_work = 35 + 0.003 * matrix.own.size + 7e-5 * matrix.table.nbytes

    def allow_only_gains(self) -> None:
        self._tenure, self._only_gains = 0, True
        while self._bans:
            self._matrix.reopen(self._bans.pop())

    def run(self, walk: Walk, meter: Meter, steps: int) -> int:
        """Take up to `steps` steps, which are at most `SAFE_MOVES`; return how many."""
        matrix = self._matrix
        steps = meter.grant(steps, matrix.size, self._step_work)
        matrix.make_room()
        free = int(np.count_nonzero(np.minimum.reduce(matrix.columns) == 0))
        roaming = min(_MOST_ROAMING, _ROAMING_PER_CLASS * len(matrix.rows) / max(free, 1))
        self._resting = (self._draws > int(256 * roaming)).view(np.uint8)
        candidates = sum(map(self._step, self._rng.integers(_OFFSETS, size=steps).tolist()))
        meter.charge(0.02 * candidates)
        matrix.settle()
        walk.arrive(matrix.colors, matrix.score)
        walk.steps += steps
        return steps

    def _step(self, offset: int) -> int:
        """Returns the number of candidates."""
        matrix, claims = self._matrix, self._claims
        own, cheapest = matrix.own_costs(), np.minimum.reduce(matrix.columns)
        if self._only_gains:
            slots = (cheapest < own).nonzero()[0]
        else:
            resting = self._resting[offset : offset + len(own)]
            slots = (np.maximum(cheapest, resting) <= own).nonzero()[0]
        if (candidates := len(slots)) > _CROWDED * len(claims):
            slots = slots.take(self._rng.integers(candidates, size=_CROWDED * len(claims)))
        elif offset % 2:
            slots = slots[::-1]

        slots = slots.take(last_claims(claims, matrix.row_of.take(slots), matrix.slots))
        options = matrix.columns.take(slots, 1, None, "wrap")
        entered = self._best_colors(options, cheapest.take(slots), offset)
        entered *= matrix.size
        entered += matrix.member_of.take(slots)
        if matrix.weights.signed:
            kept = self._alone_in_both(matrix.row_of.take(slots), entered)
        else:
            kept = last_claims(claims, entered, matrix.slots)
        ban = self._tenure > 0
        left_cells = matrix.move_many(slots.take(kept), entered.take(kept), ban)
        if ban:
            self._bans.append(left_cells)
            if len(self._bans) > self._tenure:
                matrix.reopen(self._bans.popleft())
        return candidates

    def _alone_in_both(self, left: Array, entered: Array) -> Array:
        """The moves that are the last to touch each of their two rows. A member's last one is."""
        moves, claims = self._matrix.slots[: len(left)], self._claims
        claims[np.column_stack([left, entered]).ravel()] = moves.repeat(2)
        return ((claims.take(left) == moves) & (claims.take(entered) == moves)).nonzero()[0]
