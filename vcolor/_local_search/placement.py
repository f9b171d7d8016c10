"""Colors for the vertices that a crossover leaves out."""

import numpy as np

from vcolor._cost_matrix.matrix import neighbor_costs
from vcolor._graph import Array
from vcolor._local_search.picking import BestColors, last_claims
from vcolor._objective import Objective


def placed(objective: Objective, partial: Array, rng: np.random.Generator) -> Array:
    """`partial` (P, n), with a cheapest color for each vertex that has none or a forbidden one.

    A random color would bring conflicts into the best classes, and a descent would mend those at
    the classes' expense. Each class takes one vertex a round, so that the costs stay true.
    """
    (size, n), k = partial.shape, objective.k
    colors = np.where(objective.misplaced(partial), k, partial)
    table = neighbor_costs(objective.weights, colors, k + 1, headroom=2)[:k]
    rows, columns = table.reshape(k * size, n), table.reshape(k, size * n)
    adjacency, best_colors = objective.weights.rows(table.dtype)[:, 0], BestColors(k, rng)
    waiting, flat_colors = rng.permutation(np.flatnonzero(colors == k)), colors.reshape(-1)
    claims, numbers = np.empty(k * size, np.intp), np.arange(len(waiting))
    while len(waiting):
        members, vertices = np.divmod(waiting, n)
        options = columns.take(waiting, 1)
        if objective.allowed is not None:
            options = np.where(objective.allowed[:, vertices], options, np.int64(2**62))
        chosen = best_colors(options, options.min(0), len(waiting))
        entered = chosen * size + members
        kept = last_claims(claims, entered, numbers)
        rows[entered[kept]] += adjacency[vertices[kept]]
        flat_colors[waiting[kept]] = chosen[kept]
        waiting = waiting[flat_colors[waiting] == k]
    return flat_colors.reshape(size, n)
