"""Bad input raises a ValueError or a TypeError that names the cause."""

import dataclasses
from functools import partial

import numpy as np
import pytest
from scipy import sparse

import vcolor

PATH = vcolor.Graph.from_edges([("a", "b"), ("b", "c")])
PAIR = [[0, 1], [0, 0]]
NETWORK = vcolor.FrequencyProblem([1, 2, 5], PAIR, labels="xy")

SOLVERS = {
    "color": partial(vcolor.color, PATH),
    "k_color": partial(vcolor.k_color, PATH, 2),
    "frequencies": partial(vcolor.assign_frequencies, NETWORK),
}
WITH_A_GRAPH = {
    "k_color": lambda graph, colors, k, **more: vcolor.k_color(graph, k, initial=colors, **more),
    "cost_matrix": vcolor.cost_matrix,
    "degrees_of_freedom": vcolor.degrees_of_freedom,
    "vertex_descent": vcolor.vertex_descent,
    "tabu_search": partial(vcolor.tabu_search, steps=1),
}
WITH_K = {name: partial(function, PATH) for name, function in WITH_A_GRAPH.items()} | {
    "kick": partial(vcolor.kick, fraction=0.5),
    "gh_crossover": partial(vcolor.gh_crossover, [0, 0, 0]),
}
WITHOUT_K = {
    "color": lambda colors: vcolor.color(PATH, initial=colors),
    "conflicts": partial(vcolor.conflicts, PATH),
    "is_proper": partial(vcolor.is_proper, PATH),
    "align": partial(vcolor.align, [0, 0, 0]),
    "partition_distance": partial(vcolor.partition_distance, [0, 0, 0]),
    "uniform_crossover": partial(vcolor.uniform_crossover, [0, 0, 0]),
}


def each(functions):
    return pytest.mark.parametrize("function", functions.values(), ids=functions)


def refused(cause):
    return pytest.raises((ValueError, TypeError), match=cause)


@each(WITH_A_GRAPH)
def test_bad_graphs_and_weights(function):
    with refused("square"):
        function(np.ones((2, 3)), [0, 0], 2)
    for weight in (np.nan, np.inf):
        with refused(rf"(?i){weight}|finite"):
            function([[0, weight], [0, 0]], [0, 0], 2, weighted=True)
    with refused(r"W \+ W\.T"):
        function([[0, 1], [2, 0]], [0, 0], 2, weighted=True)
    with refused("weighted must be"):
        function(PAIR, [0, 0], 2, weighted="weight")


@each(WITH_K)
def test_bad_k(function):
    for k in (0, -1, 2.0, True, "2", None):
        with refused("k must be"):
            function([0, 0, 0], k)
    with refused("color 2, out of range"):
        function([0, 1, 2], 2)


@each({name: function for name, function in WITH_K.items() if name != "k_color"})
def test_a_k_beyond_any_array(function):
    with refused(r"\bk\b.*2\*\*61|limit"):
        function([0, 0, 0], 10**30)


@each({name: function for name, function in WITH_A_GRAPH.items() if name != "k_color"})
@pytest.mark.parametrize(("n", "k"), [(0, 10**12), (1, 10**9), (3, 10**12)])
def test_a_table_that_cannot_fit(function, n, k):
    with refused("MiB.*limit"):
        function(np.ones((n, n)), np.zeros(n, int), k)


@each({name: partial(function, k=2) for name, function in WITH_K.items()} | WITHOUT_K)
def test_bad_colorings(function):
    for colors, cause in [
        ([0, -1, 0], "color -1, out of range"),
        ([0, 0.5, 0], "integers"),
        ([0, np.nan, 0], "integers"),
        (["0", "1", "0"], "integers"),
        ([[[0, 1, 0]]], "shape"),
        ([[0, 1, 0], [0]], "shape"),
        (np.zeros((0, 3), int), "no member"),
        (0, "shape"),
    ]:
        with refused(cause):
            function(colors)


@each({name: partial(f, k=2) for name, f in WITH_K.items() if name != "kick"} | WITHOUT_K)
def test_a_population_of_the_wrong_width(function):
    with refused(r"\(P, 3\), not \(3, 2\)"):
        function(np.zeros((3, 2), int))


@each(SOLVERS)
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("method", ["tabu", None, vcolor.GPB]),
        ("time_limit", [-1, np.nan, "1", True]),
        ("max_moves", [-1, np.nan, "1", True]),
        ("workers", [0, -2, 10**6, 1.5, "2", True, None, map]),
        ("callback", [3]),
        ("progress", ["yes"]),
        ("rng", ["seed", -1, 0.5]),
    ],
)
def test_bad_search_keywords(function, name, values):
    for value in values:
        with refused(name):
            function(**{name: value})


@each(SOLVERS)
def test_a_population_that_cannot_fit(function):
    with refused("population of 1,000,000,000,000 .*limit"):
        function(method=vcolor.GPB(population=10**12))


@pytest.mark.parametrize(
    ("function", "name", "values"),
    [
        (vcolor.GPB, "population", [1, 2.5]),
        (vcolor.GPB, "patience", [-1]),
        (vcolor.GPB, "crossover", ["one_point", False, np.zeros(2)]),
        (vcolor.HCA, "population", [1]),
        (vcolor.HCA, "steps", [0, None]),
        (vcolor.KickStart, "fraction", [0, 1.5, np.nan, "0.1"]),
        (partial(vcolor.kick, [0], 2), "fraction", [-0.1, 2, None]),
        (partial(vcolor.vertex_descent, PAIR, [0, 0], 2), "patience", [-1, 0.5]),
        (partial(vcolor.tabu_search, PAIR, [0, 0], 2), "steps", [-1, 0.5]),
        (partial(vcolor.cost_matrix, PAIR, [0, 0], 2), "sparse", ["csr"]),
        (partial(vcolor.gh_crossover, [0], [0], 2), "fill", ["random"]),
    ],
)
def test_bad_parameters(function, name, values):
    for value in values:
        with refused(name):
            function(**{name: value})


def test_parameters_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        vcolor.GPB().population = 0


def test_parents_of_different_shapes():
    with refused("differ in shape"):
        vcolor.gh_crossover(np.zeros((2, 3)), np.zeros((4, 3)), 2)


@each({name: SOLVERS[name] for name in ("color", "k_color")})
@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        ({"fixed": [0, 1]}, "fixed must have shape"),
        ({"fixed": [0, -2, 0]}, "vertex 'b' is fixed to color -2"),
        ({"fixed": {"z": 0}}, "fixed: .*'z'"),
        ({"fixed": {"a": "red"}}, "fixed must hold integers"),
        ({"fixed": [0, -1, 0], "capacity": 2, "sizes": [2, 0, 1]}, "fixed to color 0 need 3"),
        ({"capacity": 3, "sizes": [1, 4, 1]}, "vertex 'b' has size 4"),
        ({"fixed": {"a": 10**30}}, r"fixed must hold integers below 2\*\*61"),
        ({"capacity": 10**400}, "capacity has a number too large"),
        ({"capacity": -1}, "capacity must not be negative"),
        ({"capacity": np.nan}, "capacity must not be negative or NaN"),
        ({"capacity": [3, 3, 3]}, "capacity must be one number"),
        ({"capacity": "3"}, "capacity must be numeric"),
        ({"capacity": 3, "sizes": [1, 1]}, "sizes must have shape"),
        ({"capacity": 3, "sizes": [1, -1, 1]}, "sizes must not be negative"),
        ({"capacity": np.inf, "sizes": [1, np.inf, 1]}, "vertex 'b' has inf"),
        ({"capacity": np.inf, "sizes": [1e308] * 3}, "sizes add up"),
        ({"sizes": [1, 1, 1]}, "without a capacity"),
        ({"equitable": "yes"}, "equitable must be"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_constraints(function, constraints, cause):
    with refused(cause):
        function(**constraints)


@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        ({"fixed": [0, 2, 0]}, "vertex 'b' is fixed to color 2, out of range"),
        ({"capacity": 1}, "too little total capacity"),
        ({"capacity": [2, 0.5]}, "too little total capacity"),
        ({"allowed": np.ones((2, 3))}, r"allowed must have shape \(3, 2\)"),
        ({"allowed": [[0, 2]] * 3}, "boolean mask"),
        ({"allowed": [[1, 1], [0, 0], [1, 1]]}, "vertex 'b' has no allowed color"),
        ({"allowed": [[1, 0]] * 3, "fixed": {"c": 1}}, "vertex 'c' .* not allowed"),
        ({"allowed": [[1, 0]] * 3, "capacity": [0.5, 9]}, "vertex 'a' has size 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_constraints_for_a_given_k(constraints, cause):
    with refused(cause):
        vcolor.k_color(PATH, 2, **constraints)


def test_neighbors_fixed_to_one_color():
    with refused("'b' and 'c' are both fixed to color 4"):
        vcolor.color(PATH, fixed=[-1, 4, 4])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "at least one of"),
        ({"channels": [], "co_channel": PAIR}, "at least one channel"),
        ({"channels": [1, 2, 1], "co_channel": PAIR}, "channel 1 is repeated"),
        ({"channels": [1, 2.5], "co_channel": PAIR}, "channels must hold integers"),
        ({"co_channel": PAIR, "separation": np.ones((3, 3))}, "co_channel has 2, separation has 3"),
        ({"co_channel": PAIR, "labels": "abc"}, "labels has 3"),
        ({"co_channel": np.ones((2, 3))}, "co_channel: .*square"),
        ({"co_channel": [[0, 1], [2, 0]]}, r"co_channel: .*W \+ W\.T"),
        ({"adjacent_channel": [[0, np.nan], [0, 0]]}, "(?i)adjacent_channel: .*nan"),
        ({"separation": [[0, np.nan], [0, 0]]}, "separation: .*NaN"),
        ({"separation": [[0, -1], [2, 0]]}, "separation: .*negative"),
        ({"separation": sparse.csr_array([[0, 1.5], [0, 0]])}, "separation: .*whole"),
        ({"allowed": np.ones((2, 3))}, "allowed must have shape"),
        ({"allowed": [1, 1]}, "allowed must have shape"),
        ({"allowed": [[1, 1], [1]]}, "allowed has no shape"),
        ({"allowed": [[1, 1], [0, 0]]}, "carrier 1 has no allowed channel"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_frequency_problems(arguments, cause):
    with refused(cause):
        vcolor.FrequencyProblem(**{"channels": [1, 2], **arguments})


def test_mistakes_are_told_the_way_out():
    result, plan = vcolor.color(PATH, rng=0), vcolor.assign_frequencies(NETWORK, rng=0)
    for mistake, advice in [
        (lambda: vcolor.is_proper(PATH, result), r"pass its \.colors"),
        (lambda: NETWORK.evaluate(plan), r"pass its \.channels"),
        (lambda: vcolor.color(PATH, fixed={"a": "red"}), "not strings"),
        (lambda: vcolor.k_color(PATH, 1, initial=result.population), "initial % 1"),
        (lambda: vcolor.k_color(PATH, 2, allowed=[[0], [0, 1], [1]]), r"mask of shape \(3, 2\)"),
        (lambda: vcolor.FrequencyProblem(4, PAIR), r"range\(4\)"),
        (lambda: vcolor.assign_frequencies("town.scen"), "read_cost259"),
    ]:
        with refused(advice):
            mistake()


def test_bad_plans():
    for use in (NETWORK.evaluate, lambda plan: vcolor.assign_frequencies(NETWORK, initial=plan)):
        with refused("carrier 'y' has the unknown channel 3"):
            use([1, 3])
        with refused("shape"):
            use([1, 2, 5])
    with refused("must be a FrequencyProblem"):
        vcolor.assign_frequencies(PATH)
