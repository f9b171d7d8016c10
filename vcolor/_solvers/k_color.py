"""The least conflict cost with a given number of colors."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._arguments.arrays import as_starts
from vcolor._arguments.by_label import PerVertex
from vcolor._arguments.constraints import as_constraints
from vcolor._arguments.edge_costs import EdgeCosts
from vcolor._goals.least_cost import LeastCost
from vcolor._graph import Array, GraphLike, as_graph
from vcolor._graph.checks import as_count
from vcolor._methods.parameters import Method
from vcolor._objective import Constraints, Weights, edge_sum
from vcolor._portfolio.problem import Problem
from vcolor._results import Result
from vcolor._solvers.call import Call
from vcolor._solvers.isolated import without_isolated
from vcolor._solvers.palette import Palette


def k_color(
    graph: GraphLike,
    k: int,
    *,
    weighted: bool = False,
    fixed: PerVertex | None = None,
    allowed: PerVertex | None = None,
    capacity: ArrayLike | None = None,
    sizes: PerVertex | None = None,
    equitable: bool = False,
    method: Method = "auto",
    time_limit: float | None = None,
    max_moves: int | None = None,
    initial: PerVertex | None = None,
    rng: Any = None,
    workers: int | Executor = 1,
    callback: Callable[[Result], object] | None = None,
    progress: bool = False,
) -> Result:
    """Color a graph with k colors, at the least cost in conflicts that the budget allows.

    Failing to find a proper coloring is a result, not an error. With weights this is max-k-cut:
    the cut is the total weight less the cost.

    Parameters
    ----------
    graph : Graph, or whatever makes one
        The graph, with n vertices.
    k : int
        The number of colors on offer.
    weighted : bool
        Whether a conflict costs the weight of its edge, which may be negative, and not 1.
    allowed : (n, k) array_like of bool, or mapping from label to a list of colors, optional
        The colors that each vertex may take. One that a mapping leaves out may take any.
    capacity : float or (k,) array_like, optional
        The most that a class may hold: one number, or one for each color.
    fixed, sizes, equitable
        As in `color`. An equitable coloring spreads the vertices over all k colors.
    method, time_limit, max_moves, initial, rng, workers, callback, progress
        As in `color`. The colors of `initial` must be below k.

    Returns
    -------
    Result
        Always within the constraints.

    Raises
    ------
    ValueError
        If the constraints cannot be met. The message says whether that is proved.
    Interrupted
        On Ctrl-C, with the best result so far.

    See Also
    --------
    color : A proper coloring with few colors.

    Examples
    --------
    >>> import vcolor
    >>> vcolor.k_color(vcolor.generators.queen(6), 7, time_limit=10, rng=0)
    <Result: 7 colors, proper, optimal>
    >>> triangle = vcolor.Graph.from_edges([(0, 1), (1, 2), (0, 2)], weights=[3, 0.5, 2])
    >>> vcolor.k_color(triangle, 2, weighted=True, rng=0).cost
    0.5
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    graph, k = as_graph(graph), as_count("k", k, minimum=1)
    graph, for_all = without_isolated(graph, fixed, allowed, capacity, equitable or None, initial)
    costs = EdgeCosts(graph, weighted)
    constraints = as_constraints(graph, k, fixed, allowed, capacity, sizes, equitable)
    starts = as_starts(initial, graph.labels, k)
    outward: Callable[[Array], Array] = np.array
    searched_k, one_capacity = k, constraints.capacity is None or not constraints.capacity.ndim
    # No coloring needs more colors than vertices, unless each color has rules of its own.
    if k > graph.n_vertices and constraints.allowed is None and one_capacity:
        palette = Palette(constraints.fixed)
        constraints = replace(constraints, fixed=palette.fixed)
        starts, outward = palette.inward(starts), palette.outward
        searched_k = _enough_colors(costs.scaled, constraints, starts)
    problem = Problem(edge_sum(costs.scaled), constraints, call.method)
    goal = LeastCost(problem, call.resources, searched_k)

    def answer(best: Array) -> Result:
        cost, proper = costs.recount(best)
        bound = (cost, True) if goal.exact else costs.least(goal.least_conflicts, best)
        count = int(np.count_nonzero(np.bincount(best)))
        fields = outward(best), count, cost, proper, *bound
        return for_all(Result(*fields, **call.course(outward, costs.unit), _labels=graph.labels))

    return call.solve(goal, starts, answer, lambda b: f"cost {costs.recount(b)[0]:.8g}", k)


def _enough_colors(weights: Weights, constraints: Constraints, starts: Array | None) -> int:
    """A k that loses nothing against any larger one."""
    if weights.signed or constraints.capacity is not None or constraints.equitable:
        return max(weights.n, 1)
    given = 0 if starts is None else int(starts.max(initial=0)) + 1
    return max(int(weights.graph.degrees.max(initial=0)) + 1, constraints.n_pinned, given)
