"""A tabu search for a larger clique: a vertex comes in, and the members that it misses go out."""

import numpy as np

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.traversal import dense_part

_MOST_VERTICES = 2047  # so that their count, in units, stays below a mark
_UNIT, _MARK = 4, 2**13  # noise below the unit breaks ties; a mark is for a member, or a ban
_EPISODE = 1024  # steps with one setting, since no setting suits all graphs
_TENURES, _PATIENCES = (4, 15, 15, 30), (15, 50, 200)


def swapped_clique(
    graph: Adjacency, clique: np.ndarray, rng: np.random.Generator, work: float, target: int
) -> np.ndarray:
    """The largest clique met within about `work`, from `clique` on, or the first of `target`."""
    near = np.arange(graph.n)
    if len(near) > _MOST_VERTICES:
        if len(clique) >= _MOST_VERTICES:
            return clique
        near = dense_part(graph, clique, min(_MOST_VERTICES, 16 * len(clique)))
        graph = graph.among(near)
    n, misses = len(near), ~graph.block()
    rows = misses * np.int16(_UNIT)
    np.fill_diagonal(rows, _MARK)
    best = inside = np.isin(near, clique)
    for _ in range(int(max(work - 0.004 * n * n, 0) / (_EPISODE * (5 + 0.002 * n))) + 1):
        inside = inside.copy()
        best = max(best, _episode(rows, misses, inside, rng), key=np.count_nonzero)
        if best.sum() >= target:
            break
    assert misses[best][:, best].sum() == best.sum()  # claims of optimality rest on it
    return near[best]


def _episode(
    rows: np.ndarray, misses: np.ndarray, inside: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Move the clique `inside` (a mask) in place; return the largest that it has been."""
    n, tenure, patience = len(rows), rng.choice(_TENURES), rng.choice(_PATIENCES)
    table = rows[inside].sum(0, dtype=np.int16)  # `_UNIT` for each member that a vertex misses
    noise = rng.integers(_UNIT, size=n + _EPISODE, dtype=np.int16)
    ends: list[list[int]] = [[] for _ in range(_EPISODE + 2 * tenure)]  # of the bans, by step
    best, size = inside.copy(), int(inside.sum())
    largest, record, record_step = size, size, 0
    offsets, bans = rng.integers(
        [[0], [tenure]], [[_EPISODE], [2 * tenure]], (2, _EPISODE)
    ).tolist()
    for step, offset in enumerate(offsets):
        vertex = (table + noise[offset : offset + n]).argmin()
        if step > record_step + patience:  # a vertex at random forces it elsewhere
            vertex, record = rng.integers(n), 0
        if table[vertex] < _MARK:
            for leaving in (misses[vertex] & inside).nonzero()[0].tolist():
                inside[leaving], size = False, size - 1
                table -= rows[leaving]
                table[leaving] += _MARK
                ends[step + bans[step]].append(leaving)
            inside[vertex], size = True, size + 1
            table += rows[vertex]
        for freed in ends[step]:
            table[freed] -= _MARK
        if size > record:
            record, record_step = size, step
            if size > largest:
                best, largest = inside.copy(), size
    return best
