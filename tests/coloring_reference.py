"""Small random problems, and the obvious code that the searches are compared with."""

import itertools
import re
from unittest import mock

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from vcolor._arguments.edge_costs import EdgeCosts
from vcolor._frequencies.channels import channel_objective
from vcolor._objective import Constraints, edge_sum
from vcolor._scheduler import Memory, Task

METHODS = {
    "auto": "auto",
    "gpb": vcolor.GPB(population=4, patience=2),
    "gpb-uniform": vcolor.GPB(population=4, patience=1, crossover="uniform"),
    "gpb-simultaneous": vcolor.GPB(population=4, patience=2, simultaneous=True),
    "gpb-descent": vcolor.GPB(population=1, patience=0, crossover=None),
    "hca": vcolor.HCA(population=5, steps=20),
    "kick_start": vcolor.KickStart(fraction=0.5),
}
WEIGHTS = {
    "ones": lambda rng, m: np.ones(m, int),
    "integer": lambda rng, m: rng.integers(1, 10, m),
    "wide": lambda rng, m: rng.integers(1, 10, m) * 10 ** rng.integers(0, 10, m),
    "with zeros": lambda rng, m: rng.integers(0, 3, m),
    "signed": lambda rng, m: rng.integers(-5, 6, m),
    "float": lambda rng, m: rng.random(m),
    "signed float": lambda rng, m: rng.normal(size=m),
}

seeds = st.integers(0, 2**32 - 1)
generators = seeds.map(np.random.default_rng)
methods = st.sampled_from(list(METHODS.values()))
paths = st.sampled_from(["dense", "sparse"])


def on_path(path):
    """Send small problems down the paths that large ones take."""
    return mock.patch("vcolor._objective.weights._DENSE_BYTES", -1 if path == "sparse" else 2**30)


def read_only(array):
    """Any attempt to modify it raises."""
    array = np.array(array)
    array.flags.writeable = False
    return array


def random_graph(rng, n, density, kind="ones"):
    edges = np.argwhere(np.triu(rng.random((n, n)) < density, 1))
    return vcolor.Graph.from_edges(edges, WEIGHTS[kind](rng, len(edges)), n_vertices=n)


@st.composite
def graphs(draw, fewest=0, most=7, kinds=("ones",)):
    rng = draw(generators)
    # Hypothesis favors small numbers, and the smallest graphs are solved before any search.
    n = max(rng.integers(fewest, most + 1, size=2))
    density = rng.choice([0, 0.2, 0.4, 0.6, 0.8, 1], p=[0.05, 0.15, 0.25, 0.25, 0.2, 0.1])
    return random_graph(rng, n, density, draw(st.sampled_from(list(kinds))))


def plain_objective(graph, k):
    return Constraints().imposed_on(edge_sum(EdgeCosts(graph, weighted=False).scaled), k)


def edge_list(graph):
    """The two ends and the weight of each edge."""
    upper = sparse.triu(graph.adjacency, 1).tocoo()
    return upper.row, upper.col, upper.data


def cost_of(graph, colors, weighted=False):
    u, v, weights = edge_list(graph)
    same = colors[..., u] == colors[..., v]
    return (same * weights if weighted else same).sum(-1)


def cost_table(graph, colors, k):
    """c(i, mu) with weights, shaped (..., n, k)."""
    return graph.adjacency.toarray() @ (colors[..., None] == np.arange(k))


def all_colorings(n, k):
    return np.array(list(itertools.product(range(k), repeat=n)), int).reshape(k**n, n)


def all_partitions(n):
    """Each way to split n vertices into classes, once."""
    rows = [[]]
    for _ in range(n):
        rows = [[*row, color] for row in rows for color in range(max(row, default=-1) + 2)]
    return np.array(rows, int).reshape(len(rows), n)


def meets(colors, k, fixed=None, allowed=None, capacity=None, sizes=None, equitable=False):
    """Whether each row of `colors` is a k-coloring within the constraints."""
    colors = np.atleast_2d(colors)
    n = colors.shape[1]
    good = ((colors >= 0) & (colors < k)).all(1)
    if fixed is not None:
        good &= ((colors == fixed) | (np.asarray(fixed) < 0)).all(1)
    if allowed is not None:
        good &= allowed[np.arange(n), colors].all(1)
    in_class = colors[..., None] == np.arange(k)
    if capacity is not None and n:
        amounts = in_class * (1 if sizes is None else np.asarray(sizes)[:, None])
        good &= (amounts.sum(1).round(9) <= capacity).all(1)
    if equitable and k:
        good &= np.ptp(in_class.sum(1), axis=1) <= 1
    return good


def random_constraints(rng, n, k, names):
    """Keywords for a solver, tight enough that they often cannot be met."""
    chosen = {}
    if "fixed" in names:
        chosen["fixed"] = read_only(np.where(rng.random(n) < 0.3, rng.integers(k, size=n), -1))
    if "allowed" in names:
        allowed = rng.random((n, k)) < 0.6
        allowed[np.arange(n), rng.integers(k, size=n)] = True
        chosen["allowed"] = read_only(allowed)
    if "capacity" in names or "capacities" in names:
        sizes, shape = np.ones(n), k if "capacities" in names else ()
        if "sizes" in names:
            chosen["sizes"] = sizes = read_only(rng.integers(0, 6, n) / rng.choice([1, 4]))
        capacity = np.ceil(sizes.sum() / k * rng.uniform(0.9, 1.6, shape))
        chosen["capacity"] = read_only(capacity)
    if "equitable" in names:
        chosen["equitable"] = True
    return chosen


def coloring_objective(graph, k, **constraints):
    """The objective as `k_color` would make it."""
    if "capacity" in constraints:
        constraints["capacity"] = np.array(constraints["capacity"], float)
        constraints.setdefault("sizes", np.ones(graph.n_vertices))
    return Constraints(**constraints).imposed_on(edge_sum(EdgeCosts(graph, True).scaled), k)


def frequency_arguments(rng, n, n_channels):
    """Keywords for a FrequencyProblem, with its matrices dense and upper triangular."""

    def pairs(values):
        return read_only(np.triu(values * (rng.random((n, n)) < rng.choice([0, 0.4, 0.8])), 1))

    allowed = rng.random((n, n_channels)) < rng.choice([0.6, 1])
    allowed[np.arange(n), rng.integers(n_channels, size=n)] = True
    lowest = rng.choice([0, 0, 0, -0.5])
    return {
        "channels": read_only(
            rng.permutation(rng.choice([1, 1, 1, 2, 9], n_channels).cumsum()) - 3
        ),
        "co_channel": pairs(rng.uniform(lowest, 1, (n, n))),
        "adjacent_channel": pairs(rng.uniform(lowest, 1, (n, n)) / 2),
        "separation": pairs(rng.integers(rng.choice([2, 4]), size=(n, n))),
        "allowed": read_only(allowed),
    }


def random_objective(rng, kind):
    """A small objective: `kind` is one of WEIGHTS, or "channels"."""
    n, k = rng.integers(2, 14), int(rng.integers(2, 6))
    if kind == "channels":
        problem = vcolor.FrequencyProblem(**frequency_arguments(rng, n, k))
        return channel_objective(problem.channels, problem._pairs, problem.allowed)[0]
    lists = random_constraints(rng, n, k, ["allowed"] * rng.integers(2))
    return coloring_objective(random_graph(rng, n, rng.random(), kind), k, **lists)


def bounded_objective(rng, kind):
    n, k = rng.integers(2, 14), int(rng.integers(2, 5))
    names = [name for name in ("allowed", "capacities", "sizes", "equitable") if rng.random() < 0.5]
    constraints = random_constraints(rng, n, k, names)
    if not np.any(constraints.get("sizes", "capacity" in constraints)):
        constraints["equitable"] = True
    return coloring_objective(random_graph(rng, n, rng.random(), kind), k, **constraints)


def objective_table(objective, colors):
    """c(i, mu) in the objective's own units, shaped (k, P, n) like its cost matrix."""
    table = np.zeros((objective.k, *colors.shape), np.int64)
    for distance in range(objective.weights.reach + 1):
        near = np.abs(colors - np.arange(objective.k)[:, None, None]) == distance
        table += near @ objective.weights.layer(distance, np.int64).toarray()
    return table


def at_own_colors(table, colors):
    return np.take_along_axis(table, colors[None], 0)[0]


def model_cost(objective, colors):
    return at_own_colors(objective_table(objective, colors), colors).sum(1) // 2


def within_lists(objective, colors):
    return objective.allowed is None or objective.allowed[colors, np.arange(objective.n)].all()


def check_k_coloring(graph, k, result, weighted=False, **constraints):
    """What every result of `k_color` promises, short of brute force."""
    assert result.colors.shape == (graph.n_vertices,)
    assert meets(result.population, k, **constraints).all()
    assert result.population[0].tolist() == result.colors.tolist()
    assert result.n_colors == len(set(result.colors.tolist()))
    assert result.cost == close_to(cost_of(graph, result.colors, weighted), graph)
    assert result.proper == (cost_of(graph, result.colors) == 0)
    assert result.lower_bound <= result.cost
    assert result.optimal == (result.lower_bound == result.cost)


def check_coloring(graph, result, fixed=None, **bounds):
    """What every result of `color` promises, short of brute force."""
    assert cost_of(graph, result.colors) == result.cost == 0
    assert result.proper
    assert result.population[0].tolist() == result.colors.tolist()
    used, classes = np.unique(result.colors, return_inverse=True)
    assert result.lower_bound <= result.n_colors == len(used)
    assert result.optimal == (result.lower_bound == result.n_colors)
    assert meets(classes, len(used), **bounds).all()
    for member in result.population:
        assert fixed is None or ((member == fixed) | (fixed < 0)).all()
        used, classes = np.unique(member, return_inverse=True)
        assert meets(classes, len(used), **bounds).all()


def close_to(cost, graph):
    """Equal but for the order in which the weights were added."""
    weights = edge_list(graph)[2]
    rounding = 1e-13 * np.abs(weights).sum() if weights.dtype.kind == "f" else 0
    return pytest.approx(cost, rel=0, abs=rounding)


def fewest_colors(graph, fixed=None, capacity=None, sizes=None, equitable=False):
    """The chromatic number within the constraints, or None if they cannot be met."""
    partitions = all_partitions(graph.n_vertices)
    good = cost_of(graph, partitions) == 0
    if fixed is not None:
        for u, v in itertools.combinations(np.flatnonzero(fixed >= 0), 2):
            good &= (partitions[:, u] == partitions[:, v]) == (fixed[u] == fixed[v])
    counts = partitions.max(1, initial=-1) + 1
    for k in np.unique(counts[good]):
        if meets(partitions[good & (counts == k)], k, None, None, capacity, sizes, equitable).any():
            return k
    return None


def answer_or_refusal(solver, *problem, **options):
    """The solver's result, or the message with which it refuses the constraints."""
    try:
        return solver(*problem, **options)
    except ValueError as error:
        assert re.search("proved|not found|capacity|fixed to", str(error))
        return str(error)


def until(is_goal):
    """Keywords for a budget that is ample, but not spent once a result `is_goal`."""

    def callback(result):
        if is_goal(result):
            raise StopIteration

    return {"max_moves": 10**5, "callback": callback}


def assert_same_run(first, second):
    assert (first.moves, first.message) == (second.moves, second.message)
    np.testing.assert_array_equal(first.population, second.population)
    for name in first.history.keys() - {"runtime"}:
        np.testing.assert_array_equal(first.history[name], second.history[name])


def random_task(objective, rng, **memory):
    return Task(objective, rng, objective.random_population(1, rng), Memory(**memory))


def applies(kind, objective):
    return objective.has(kind.needs) and kind.suits(objective)


def lineup_of(kinds):
    return mock.patch("vcolor._portfolio.lineup.LINEUP", kinds)


def random_terms(rng, n, k):
    """Keywords for `min_cost_color`: any of its terms, in whole numbers, decimals or reals."""
    draw = [
        lambda *shape: rng.integers(0, 6, shape),
        lambda *shape: rng.integers(-3, 9, shape) / 10,
        lambda *shape: rng.normal(size=shape),
    ][rng.integers(3)]
    terms = {}
    if rng.random() < 0.5:
        table = draw(k, k)
        terms["proximity"] = draw(rng.integers(k + 2)) if rng.random() < 0.6 else table + table.T
    if rng.random() < 0.5:
        terms["color_costs"] = draw(k) if rng.random() < 0.5 else draw(n, k)
    if rng.random() < 0.5:
        terms["keep"] = rng.integers(-1, k, n)
        terms["move_cost"] = abs(draw() if rng.random() < 0.5 else draw(n))
    return {name: read_only(value) for name, value in terms.items()}


def priced(graph, colors, k, proximity=None, color_costs=None, keep=None, move_cost=1):
    """The cost of `min_cost_color`, for colorings (..., n) that are proper."""
    total, n = np.zeros(colors.shape[:-1]), graph.n_vertices
    if proximity is not None:
        u, v, weights = edge_list(graph)
        if np.ndim(proximity) == 1:
            near = np.array([0, *proximity, *[0] * k])[abs(colors[..., u] - colors[..., v])]
        else:
            near = proximity[colors[..., u], colors[..., v]]
        total += (weights * near).sum(-1)
    if color_costs is not None:
        total += np.broadcast_to(color_costs, (n, k))[np.arange(n), colors].sum(-1)
    if keep is not None:
        total += (move_cost * ((keep >= 0) & (colors != keep))).sum(-1)
    return total
