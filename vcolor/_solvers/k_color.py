"""The least conflict cost with a given number of colors."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vcolor._costs.constraints import Constraints, Impossible
from vcolor._costs.weights import Array
from vcolor._graph import Graph, GraphLike, as_graph
from vcolor._graph.checks import as_count
from vcolor._methods.least_cost import LeastCost
from vcolor._methods.parameters import Method
from vcolor._methods.stage import Problem
from vcolor._solvers.arguments import as_colorings
from vcolor._solvers.constraint_arguments import as_constraints, unmet
from vcolor._solvers.edge_costs import EdgeCosts
from vcolor._solvers.palette import Palette
from vcolor._solvers.result import Result
from vcolor._solvers.run import Options, Run


def k_color(
    graph: GraphLike,
    k: int,
    *,
    weighted: bool = False,
    fixed: ArrayLike | Mapping[Hashable, int] | None = None,
    allowed: ArrayLike | None = None,
    capacity: ArrayLike | None = None,
    sizes: ArrayLike | Mapping[Hashable, float] | None = None,
    equitable: bool = False,
    method: Method = "auto",
    time_limit: float | None = None,
    max_moves: int | None = None,
    initial: ArrayLike | None = None,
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
    graph : Graph, sparse array or matrix, array_like or networkx graph
        The graph, with n vertices.
    k : int
        The number of colors on offer.
    weighted : bool
        Whether a conflict costs the weight of its edge, which may be negative, and not 1.
    allowed : (n, k) array_like of bool, optional
        The colors that each vertex may take.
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
    options = Options(method, time_limit, max_moves, rng, workers, callback, progress)
    graph, k = as_graph(graph), as_count("k", k, minimum=1)
    costs = EdgeCosts(graph, weighted)
    constraints = as_constraints(graph, k, fixed, allowed, capacity, sizes, equitable)
    if initial is not None:
        initial = np.atleast_2d(as_colorings("initial", initial, graph.n_vertices, None))
        if initial.max(initial=0) >= k:
            raise ValueError(
                f"initial has the color {initial.max()}, out of range: colors run from 0 to "
                f"{k - 1}; to go on with fewer colors, pass initial % {k}"
            )
    return _KColorRun(options, graph, k, costs, constraints, initial).solve()


class _KColorRun(Run[Result]):
    def __init__(
        self,
        options: Options,
        graph: Graph,
        k: int,
        costs: EdgeCosts,
        constraints: Constraints,
        initial: Array | None,
    ) -> None:
        super().__init__(options, graph.n_vertices)
        self._labels, self._k, self._costs, self._initial = graph.labels, k, costs, initial
        self._outward: Callable[[Array], Array] = np.array
        one_capacity = constraints.capacity is None or not constraints.capacity.ndim
        # No coloring needs more colors than vertices, unless each color has rules of its own.
        if k > graph.n_vertices and constraints.allowed is None and one_capacity:
            palette = Palette(constraints.fixed)
            constraints, self._outward = replace(constraints, fixed=palette.fixed), palette.outward
            self._initial = None if initial is None else palette.inward(initial)
            k = self._enough_colors(constraints)
        self._problem = Problem(costs.scaled, constraints, options.parameters)
        self._search = LeastCost(self._problem, k, self.rng, self.team, self.budget)

    def _enough_colors(self, constraints: Constraints) -> int:
        """A k that loses nothing against any larger one."""
        weights = self._costs.scaled
        if weights.signed or constraints.capacity is not None or constraints.equitable:
            return max(weights.n, 1)
        given = 0 if self._initial is None else int(self._initial.max(initial=0)) + 1
        return max(int(weights.degrees.max(initial=0)) + 1, constraints.n_pinned, given)

    def search(self) -> None:
        try:
            self._search.minimize(self._initial)
        except Impossible:
            raise unmet(self._problem.constraints, self._k, proved=True) from None
        if self.budget.best is None:
            raise unmet(self._problem.constraints, self._k, proved=False)

    def best_value(self) -> str:
        return f"cost {self._costs.recount(self.best_colors)[0]:.8g}"

    def answer(self) -> Result:
        cost, proper = self._costs.recount(self.best_colors)
        bound = cost if self._search.forced else self._costs.least(self._search.least_conflicts)
        count = int(np.count_nonzero(np.bincount(self.best_colors)))
        course = self.course(self._outward, self._costs.unit)
        colors = self._outward(self.best_colors)
        return Result(
            colors, count, cost, proper, bound, cost <= bound, **course, _labels=self._labels
        )
