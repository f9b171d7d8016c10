"""Channels for the carriers of a frequency problem."""

import os
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any

import numpy as np

from vcolor._arguments.arrays import as_integers, check_population_shape
from vcolor._arguments.by_label import PerVertex, members_in_vertex_order
from vcolor._arguments.edge_costs import adds_up_to_no_more
from vcolor._frequencies.channels import channel_objective, least_interference
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._goals.least_cost import LeastCost
from vcolor._graph import Array
from vcolor._methods.parameters import Method
from vcolor._objective import Constraints
from vcolor._portfolio.problem import Problem
from vcolor._results import Plan
from vcolor._solvers.call import Call


def assign_frequencies(
    problem: FrequencyProblem,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    max_moves: int | None = None,
    initial: PerVertex | None = None,
    rng: Any = None,
    workers: int | Executor = 1,
    callback: Callable[[Plan], object] | None = None,
    progress: bool = False,
) -> Plan:
    """Give each carrier a channel, with the fewest violations and then the least interference.

    Where no valid plan is found, the best one comes back with its violations counted.

    Parameters
    ----------
    problem : FrequencyProblem
    initial : (n,) or (P, n) array_like of int, or mapping from label to channel, optional
        Plans to go on from, as channel numbers, such as an earlier `Plan.population`.
    method, time_limit, max_moves, rng, workers, callback, progress
        As in `color`. The callback is given a `Plan`.

    Returns
    -------
    Plan
        Every carrier is on a channel that it is allowed.

    Raises
    ------
    Interrupted
        On Ctrl-C, with the best plan so far.

    Examples
    --------
    >>> import vcolor
    >>> problem = vcolor.FrequencyProblem(
    ...     [1, 2, 3],
    ...     co_channel=[[0, 0, 1], [0, 0, 1], [0, 0, 0]],
    ...     adjacent_channel=[[0, 0, 0.25], [0, 0, 0.125], [0, 0, 0]],
    ...     separation=[[0, 2, 0], [0, 0, 0], [0, 0, 0]],
    ... )
    >>> vcolor.assign_frequencies(problem, rng=0)
    <Plan: interference 0.375, 0 violations, optimal>
    """
    call = Call(method, time_limit, max_moves, rng, workers, callback, progress)
    if not isinstance(problem, FrequencyProblem):
        hint = "; see vcolor.read_cost259" * isinstance(problem, str | os.PathLike)
        raise TypeError(f"problem must be a FrequencyProblem, not {type(problem).__name__}{hint}")
    columns = None
    if initial is not None:
        plans = as_integers("initial", members_in_vertex_order("initial", initial, problem.labels))
        check_population_shape("initial", plans, problem.n_carriers)
        columns = problem._columns(np.atleast_2d(plans))
    objective, color_of, unit = channel_objective(problem.channels, problem._pairs, problem.allowed)
    channel_of = np.zeros(objective.k, np.int64)
    channel_of[color_of] = problem.channels
    constraints = Constraints(allowed=None if objective.allowed is None else objective.allowed.T)
    as_coloring = Problem(objective, constraints, call.method)
    goal = LeastCost(as_coloring, call.resources, objective.k)

    def answer(best: Array) -> Plan:
        course = call.course(channel_of.take, unit)
        course["history"]["k"][:] = len(problem.channels)
        terms, violations = problem._faults(channel_of[best])
        # The search's own bound is on rounded weights, and so proves nothing about these.
        bound = least_interference(problem._pairs, goal.least_conflicts)
        meets_bound = not violations and adds_up_to_no_more(terms, bound)
        fields = channel_of[best], float(terms.sum()), violations, goal.exact or meets_bound
        return Plan(*fields, **course, _labels=problem.labels)

    def caption(best: Array) -> str:
        return "interference {:.6g}, {} violations".format(*problem.evaluate(channel_of[best]))

    return call.solve(goal, None if columns is None else color_of[columns], answer, caption)
