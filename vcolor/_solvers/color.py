"""A proper coloring with few colors."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from vcolor._arguments.arrays import as_starts
from vcolor._arguments.by_label import Labels, PerVertex
from vcolor._arguments.constraints import as_constraints, check_fixed_neighbors
from vcolor._goals.fewest_colors import FewestColors
from vcolor._goals.goal import Goal
from vcolor._graph import Array, GraphLike, as_graph
from vcolor._methods.parameters import Method
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._results import Result
from vcolor._solvers.call import Call
from vcolor._solvers.isolated import without_isolated
from vcolor._solvers.palette import Palette

_Answer = TypeVar("_Answer")
_Given = ParamSpec("_Given")


def _pointing_to_k_color(solver: Callable[_Given, Result]) -> Callable[_Given, Result]:
    @wraps(solver)
    def checked(*args: _Given.args, **kwargs: _Given.kwargs) -> Result:
        for name in ["k"] * (len(args) > 1) + [*kwargs.keys() & {"k", "allowed", "weighted"}]:
            raise TypeError(
                f"color() chooses the number of colors, and takes no {name}; use k_color(graph, k, "
                "allowed=..., weighted=...)"
            )
        return solver(*args, **kwargs)

    return checked


@_pointing_to_k_color
def color(
    graph: GraphLike,
    *,
    fixed: PerVertex | None = None,
    capacity: float | None = None,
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
    """Color a graph properly, with as few colors as the budget allows.

    The search starts from a greedy coloring, and takes away one color at a time. With neither
    `time_limit` nor `max_moves`, it makes a default effort that is the same on every machine:
    a tenth of a second for a few dozen vertices, and a few seconds for a thousand. It ends early
    with a proof that no fewer colors will do: the result is then `optimal`.

    Parameters
    ----------
    graph : Graph, or whatever makes one
        The graph, with n vertices. Weights are ignored. Below, a pandas Series can stand for a
        mapping: it is matched by label, unless its index only counts the rows.
    fixed : (n,) array_like of int, or mapping from label to color, optional
        Colors that are given, and keep their numbers; -1 leaves a vertex free.
    capacity : float, optional
        The most that a class may hold.
    sizes : (n,) array_like, or mapping from label to size, optional
        What each vertex takes of its class's capacity; 1 by default. Decimals add up exactly, to
        14 significant digits of the capacity.
    equitable : bool
        Whether the classes must differ by at most one in their number of vertices.
    method : "auto", GPB, HCA, KickStart, "gpb", "hca" or "kick_start"
        The default steers itself. The others are the methods that Glass and Prügel-Bennett (2003)
        compare.
    time_limit : float, optional
        Seconds, set-up included. The search runs until then, or until it meets its lower bound.
    max_moves : int, optional
        A budget of work: with the default method, a million moves take some seconds.
        The same `rng`, `max_moves` and `workers` give the same answer.
    initial : (n,) or (P, n) array_like of int, or mapping from label to color, optional
        Colorings to go on from, such as an earlier `Result.population`. They need not be proper.
    rng : int, numpy.random.Generator or None
        Whatever `numpy.random.default_rng` takes.
    workers : int or concurrent.futures.Executor
        A number of processes, -1 for all cores, or an executor, which is left running.
    callback : callable, optional
        Called with the best `Result` so far, at each improvement and now and then between.
        Raising `StopIteration` ends the search.
    progress : bool
        Whether to show a progress bar on standard error.

    Returns
    -------
    Result
        Always proper, and within the constraints.

    Raises
    ------
    ValueError
        If the constraints cannot be met. The message says whether that is proved.
    Interrupted
        On Ctrl-C, with the best result so far.

    See Also
    --------
    k_color : The least conflict cost for a given number of colors.
    greedy_color : One pass, with no search.

    Examples
    --------
    >>> import vcolor
    >>> board = vcolor.generators.queen(7)
    >>> vcolor.color(board, time_limit=10, rng=0)
    <Result: 7 colors, proper, optimal>
    >>> vcolor.color(board, capacity=5, time_limit=10, rng=0)
    <Result: 10 colors, proper, optimal>
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    graph, for_all = without_isolated(as_graph(graph), fixed, capacity, equitable or None, initial)
    constraints = as_constraints(graph, None, fixed, None, capacity, sizes, equitable)
    check_fixed_neighbors(graph, constraints.fixed)
    palette, starts = Palette(constraints.fixed), as_starts(initial, graph.labels)
    problem = Problem(conflicts_of(graph), replace(constraints, fixed=palette.fixed), call.method)
    goal = FewestColors(problem, call.resources)
    return solve_for_fewest(call, goal, palette, starts, graph.labels, for_all)


def solve_for_fewest(
    call: Call,
    goal: Goal,
    palette: Palette,
    starts: Array | None,
    labels: Labels,
    present: Callable[[Result], _Answer],
) -> _Answer:
    """`present` turns each `Result` into what the user gets, in a callback too."""

    def count(best: Array) -> int:
        return int(best.max(initial=-1)) + 1 + palette.n_apart

    def answer(best: Array) -> _Answer:
        bound, course = goal.lower_bound + palette.n_apart, call.course(palette.outward)
        course["history"]["k"] += palette.n_apart
        # The goal has recounted it, and records no coloring with a conflict.
        fields = palette.outward(best), count(best), 0, True, bound, count(best) <= bound
        return present(Result(*fields, **course, _labels=labels))

    return call.solve(goal, palette.inward(starts), answer, lambda best: f"{count(best)} colors")
