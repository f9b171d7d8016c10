"""The proper coloring with the least cost."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._arguments.arrays import as_starts
from vcolor._arguments.by_label import PerVertex
from vcolor._arguments.constraints import as_constraints, check_fixed_neighbors
from vcolor._arguments.cost_terms import CostTerms
from vcolor._goals.best_proper import BestProper
from vcolor._graph import Array, Graph, GraphLike, as_graph
from vcolor._graph.checks import as_count
from vcolor._methods.parameters import Method
from vcolor._objective import Constraints
from vcolor._portfolio.problem import Problem
from vcolor._results import Result
from vcolor._solvers.call import Call


def min_cost_color(
    graph: GraphLike,
    k: int,
    *,
    proximity: ArrayLike | None = None,
    color_costs: ArrayLike | Mapping[Any, Any] | None = None,
    keep: PerVertex | Result | None = None,
    move_cost: PerVertex = 1,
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
    """Color a graph properly with colors below k, at the least cost that the budget allows.

    The cost is the sum of the terms that are given: `proximity`, `color_costs`, and the moves away
    from `keep`. The search fits itself to the budget, so one long call does better than several
    short ones. It ends early with a proof that no coloring is cheaper.

    Parameters
    ----------
    graph : Graph, or whatever makes one
        The graph, with n vertices. Its weights count in `proximity`.
    k : int
        The number of colors on offer.
    proximity : 1-D or (k, k) array_like, optional
        Each edge pays its weight times the entry for the distance between its colors, from 1:
        ``[16, 8, 4, 2, 1]`` is Carter's cost. A symmetric table has an entry for each two colors.
    color_costs : (k,) or (n, k) array_like, or mapping from label to costs, optional
        What a vertex pays for each color: ``range(1, k + 1)`` is sum coloring. A label's costs are
        k numbers or a mapping from color to cost, and whatever is left out costs nothing.
    keep : (n,) array_like of int, mapping from label to color, or Result, optional
        An old plan. A vertex that it leaves out, or gives -1, is free. Labels that are gone are
        dropped, and vertices with a color from k on must move; each gives a warning.
    move_cost : float, (n,) array_like, or mapping from label to cost
        What a vertex pays for leaving its color in `keep`. One that a mapping leaves out pays 1.
    fixed, allowed, capacity, sizes, equitable
        As in `k_color`.
    method, time_limit, max_moves, initial, rng, workers, callback, progress
        As in `k_color`. A named `method` only finds the first proper coloring.

    Returns
    -------
    Result
        Always proper, and within the constraints. `lower_bound` is one on the cost.

    Raises
    ------
    ValueError
        If no proper coloring within the constraints is found. The message says whether it is
        proved that there is none.
    Interrupted
        On Ctrl-C, with the best result so far.

    See Also
    --------
    k_color : The fewest conflicts, where k colors are too few.
    read_enrollments : The graph of a registrar's file.

    Examples
    --------
    >>> import vcolor
    >>> shared = [("art", "law", 30), ("law", "math", 5), ("art", "math", 1)]
    >>> exams = vcolor.Graph.from_edges(shared)
    >>> spread = vcolor.min_cost_color(exams, 4, proximity=[4, 1], fixed={"art": 0}, rng=0)
    >>> spread.to_dict(), spread.cost
    ({'art': 0, 'law': 3, 'math': 1}, 9)
    >>> old = {"art": 0, "law": 0, "math": 1}
    >>> vcolor.min_cost_color(exams, 3, keep=old, move_cost={"art": 5}, rng=0)
    <Result: 3 colors, proper, cost 1, optimal>
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    graph, k = as_graph(graph), as_count("k", k, minimum=1)
    terms = CostTerms(graph, k, proximity, color_costs, keep, move_cost)
    constraints = as_constraints(graph, k, fixed, allowed, capacity, sizes, equitable)
    return solve_for_least(call, graph, terms, constraints, as_starts(initial, graph.labels, k))


def solve_for_least(
    call: Call, graph: Graph, terms: CostTerms, constraints: Constraints, starts: Array | None
) -> Result:
    way_out = ", so it is proved that no coloring is proper; k_color allows conflicts"
    check_fixed_neighbors(graph, constraints.fixed, way_out)
    objective, unit = terms.scaled()
    problem = Problem(objective, constraints, call.method)
    goal = BestProper(problem, call.resources, objective.k, terms.old_colors)

    def cost_of(colors: Array) -> float:
        return sum(terms.recount(colors).values())

    def answer(best: Array) -> Result:
        bound = cost = cost_of(best)
        if goal.lower_bound < call.budget.best_score:
            bound = min(type(cost)(goal.lower_bound * unit), cost)
        count = int(np.count_nonzero(np.bincount(best)))
        fields = np.array(best), count, cost, True, bound, bound == cost
        return Result(*fields, **call.course(np.array, unit), _labels=graph.labels)

    return call.solve(goal, starts, answer, lambda best: f"cost {cost_of(best):.8g}", objective.k)
