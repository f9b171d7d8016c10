"""Separation problems: channels from 0, with each edge's ends at least its weight apart."""

from typing import Any

import numpy as np

from vcolor._frequencies.channels import channel_objective
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._frequencies.span_descent import SmallestSpan
from vcolor._graph import Graph
from vcolor._graph.limits import check_channels, check_memory
from vcolor._objective.constraints import Constraints
from vcolor._portfolio.problem import Problem
from vcolor._results import Plan
from vcolor._solvers.call import Call


def span_of(channels: np.ndarray) -> int:
    return int(np.ptp(channels)) + 1 if len(channels) else 0


def band_problem(graph: Graph, k: int) -> FrequencyProblem:
    check_channels(graph.n_vertices, k)
    return FrequencyProblem(np.arange(k), separation=graph, labels=graph.labels)


def smallest_span(graph: Graph, **search: Any) -> Plan:
    """A valid plan on few channels. Without a limit, each span gets the default effort."""
    call = Call(**{"max_moves": None, "callback": None} | search)
    widest = int(graph.adjacency.data.max(initial=0))
    check_memory(f"a separation of {widest:,}", 32 * graph.n_vertices * widest)
    band = band_problem(graph, widest + 1)  # its weights are those of any larger span
    objective, _, unit = channel_objective(band.channels, band._pairs, band.allowed)
    margin = objective.weights.reach
    problem = Problem(objective, Constraints(margin=margin), call.parameters)
    goal = SmallestSpan(problem, call.resources, band.separation)

    def answer(best: np.ndarray) -> Plan:
        course = call.course(lambda colors: colors - margin, unit)
        course["history"]["k"] -= 2 * margin
        optimal = span_of(best) + 2 * margin <= goal.lower_bound
        return Plan(best - margin, 0.0, 0, optimal, **course, _labels=graph.labels)

    return call.solve(goal, None, answer, lambda best: f"{span_of(best)} channels")
