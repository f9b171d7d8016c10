"""The colors that neighbors ban, in a partial coloring. Color k stands for a waiting vertex."""

import numpy as np

from vcolor._graph import Array, row_entries
from vcolor._objective import Objective, Weights, conflict_ends

_BLOCK_CELLS = 2**18


def bans(weights: Weights) -> tuple[Array, Array, Array | None]:
    """Per vertex, as CSR, the neighbors whose colors it may not take, once shifted by an offset.

    With separations, a neighbor is listed once for each offset. The color of a waiting one then
    falls in the margin of the spectrum, or past it.
    """
    if not weights.reach:
        return weights.graph.indptr, weights.graph.indices, None

    def build() -> tuple[Array, Array, Array]:
        offsets = np.arange(-weights.reach, weights.reach + 1)
        entries, shifts = weights.values[np.abs(offsets)].T.nonzero()
        return (
            entries.searchsorted(weights.graph.indptr),
            weights.graph.indices[entries],
            offsets[shifts],
        )

    return weights.derived("bans", build)


def _banned(weights: Weights, colors: Array, vertices: Array) -> tuple[Array, Array, Array]:
    """For each ban on `vertices`: the vertex's place among them, the neighbor, and the color."""
    if weights.reach:
        indptr, all_neighbors, offsets = bans(weights)
        entries, lengths = row_entries(indptr, vertices)
        neighbors, shifts = all_neighbors[entries], np.asarray(offsets)[entries]
    else:
        (neighbors, lengths), shifts = weights.graph.rows(vertices), np.zeros(1, np.intp)
    return np.arange(len(vertices)).repeat(lengths), neighbors, colors[neighbors] + shifts


def clashes(weights: Weights, colors: Array) -> tuple[Array, Array]:
    if not weights.reach:
        return conflict_ends(weights.graph, colors)
    vertices, neighbors, banned = _banned(weights, colors, np.arange(weights.n))
    clashing = (banned == colors[vertices]) & (vertices < neighbors)
    return vertices[clashing], neighbors[clashing]


def without_clashes(objective: Objective, colors: Array, weight: Array) -> Array:
    """A copy of `colors`, in which the lighter end of each conflict waits."""
    partial, ends = np.array(colors, np.intp), clashes(objective.weights, colors)
    partial[np.where(weight[ends[0]] < weight[ends[1]], *ends)] = objective.k
    return partial


def completion_work(objective: Objective) -> float:
    """Of `completed`, for each waiting vertex."""
    graph = objective.graph
    if graph.is_packed:
        return 0.001 * graph.n + 0.008 * graph.n_entries / graph.n + 0.003 * objective.k
    return 5 * graph.pass_work / graph.n


def completed(objective: Objective, colors: Array) -> Array:
    """One coloring, in which each waiting vertex takes the color that fewest neighbors ban."""
    filled, k = colors.copy(), objective.k
    all_waiting = (colors == k).nonzero()[0]
    cells_each = objective.n // 4 if objective.graph.is_packed else k
    for waiting in np.array_split(all_waiting, 1 + len(all_waiting) * cells_each // _BLOCK_CELLS):
        rows, _, banned = _banned(objective.weights, colors, waiting)
        cells = rows * (k + 1) + np.minimum(banned, k)
        counts = np.bincount(cells, minlength=len(waiting) * (k + 1)).reshape(-1, k + 1)[:, :k]
        if objective.allowed is not None:
            counts = np.where(objective.allowed.T[waiting], counts, objective.n)
        filled[waiting] = counts.argmin(1)
    return filled
