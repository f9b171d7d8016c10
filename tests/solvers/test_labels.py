"""Every per-vertex argument is matched by label."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import vcolor

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

G = nx.Graph([("c", "a"), ("a", "b")])
COLORS = {"a": 0, "b": 1, "c": 2}
NETWORK = vcolor.FrequencyProblem([0, 1, 2], co_channel=G, labels=list(G))
QUICK = {"max_moves": 0, "rng": 0}


def painted(plot):
    def call(colors):
        figure = Figure()
        ax = plot(G, colors, ax=figure.subplots())
        pictures = [image.get_array() for image in ax.images]
        return np.concatenate([*pictures, *(each.get_facecolor() for each in ax.collections)], None)

    return call


USES = {
    "fixed": lambda x: vcolor.color(G, fixed=x).colors,
    "sizes": lambda x: vcolor.k_color(G, 3, sizes=x, capacity=[0, 1, 2], rng=0).colors,
    "initial": lambda x: vcolor.k_color(G, 3, initial=x, **QUICK).colors,
    "initial of color": lambda x: vcolor.color(G, initial=x, **QUICK).colors,
    "conflicts": lambda x: vcolor.conflicts(G, x),
    "is_proper": lambda x: vcolor.is_proper(G, x),
    "cost_matrix": lambda x: vcolor.cost_matrix(G, x, 3, sparse=True).toarray(),
    "degrees_of_freedom": lambda x: vcolor.degrees_of_freedom(G, x, 3),
    "vertex_descent": lambda x: vcolor.vertex_descent(G, x, 3, patience=0, rng=0),
    "tabu_search": lambda x: vcolor.tabu_search(G, x, 3, steps=0, rng=0),
    "align": lambda x: vcolor.align({"c": 0, "a": 0, "b": 0}, x),
    "gh_crossover": lambda x: vcolor.gh_crossover({"c": 0, "a": 0, "b": 1}, x, 3, rng=0),
    "evaluate": lambda x: NETWORK.evaluate(x),
    "initial plan": lambda x: vcolor.assign_frequencies(NETWORK, initial=x, **QUICK).channels,
    "plot.coloring": painted(vcolor.plot.coloring),
    "plot.adjacency": painted(vcolor.plot.adjacency),
}


@pytest.mark.parametrize("form", [dict, pd.Series])
@pytest.mark.parametrize("use", USES)
def test_labels_decide_and_faults_are_named(use, form):
    call = USES[use]
    assert np.array_equal(call(form(COLORS)), call([2, 0, 1]))
    with pytest.raises(ValueError, match="no vertex labeled 'z'"):
        call(form({"a": 0, "b": 1, "z": 2}))
    if use != "fixed" and (use, form) != ("sizes", dict):
        with pytest.raises(ValueError, match="no value for the vertex labeled 'c'"):
            call(form({"a": 0, "b": 1}))


@pytest.mark.parametrize("use", USES)
def test_a_default_index_goes_by_position(use):
    assert np.array_equal(USES[use](pd.Series([2, 0, 1])), USES[use]([2, 0, 1]))


def test_a_default_index_that_is_the_labels_goes_by_them():
    shuffled, from_one = nx.path_graph([2, 0, 1]), nx.path_graph([1, 2, 3])
    assert vcolor.is_proper(shuffled, pd.Series([0, 1, 1]))
    assert vcolor.is_proper(from_one, pd.Series([0, 1, 0]))


def test_a_series_of_names_on_a_bare_matrix_goes_by_position_with_a_warning():
    with pytest.warns(UserWarning, match="taken by position"):
        assert vcolor.is_proper(nx.to_numpy_array(G), pd.Series({"c": 1, "a": 0, "b": 1}))


@pytest.mark.parametrize("index", [[101, 102, 105], [(1, 1), (0, 1), (0, 0)]])
def test_so_does_any_other_index_that_names_no_vertex(index):
    with pytest.warns(UserWarning, match="taken by position"):
        assert vcolor.is_proper(
            nx.to_numpy_array(G), pd.Series(dict(zip(index, [1, 0, 1], strict=True)))
        )


def test_labels_keep_the_decimals_of_a_float32():
    sizes, graph = pd.Series(0.1, list("bca"), "float32"), nx.empty_graph("abc")
    assert vcolor.color(graph, sizes=sizes, capacity=0.3).n_colors == 1
    assert vcolor.color(graph, sizes={"a": sizes["a"], "b": sizes["b"]}, capacity=1.2).n_colors == 1


def test_capacities_are_matched_by_color():
    result = vcolor.k_color(np.zeros((3, 3)), 2, sizes=[5, 5, 1], capacity=pd.Series({1: 1, 0: 10}))
    assert result.colors.tolist() == [0, 0, 1]


def test_a_series_of_sizes_keeps_the_capacity():
    sizes = pd.Series({"a": 1, "b": 9, "c": 9})
    assert vcolor.color(G, sizes=sizes, capacity=10).n_colors == 3
    assert vcolor.color(G, sizes={"b": 9}, capacity=10).n_colors == 2


def test_a_series_pins_by_label():
    for fixed in {"a": 2, "b": -1, "c": -1}, {"a": 2}, {"a": 2, "b": None}:
        assert vcolor.color(G, fixed=pd.Series(fixed)).to_dict() == {"c": 0, "a": 2, "b": 0}


def test_the_colorings_of_networkx_and_populations_of_them():
    colors, same = nx.greedy_color(G), dict.fromkeys(G, 0)
    assert vcolor.is_proper(G, colors) is True
    assert vcolor.is_proper(G, pd.Series({"a": 0, "b": 1, "c": 1})) is True
    for population in [colors, same], pd.DataFrame([colors, same]):
        assert vcolor.conflicts(G, population).tolist() == [0, 2]
    assert vcolor.kick(COLORS, 3, 0).tolist() == [0, 1, 2]
    assert len(vcolor.plot.class_sizes(COLORS, ax=Figure().subplots()).patches) == 3


@pytest.mark.parametrize(
    "allowed",
    [
        {"a": [2], "b": {0}, "c": range(1, 3)},
        {"a": {0: False, 2: True}, "b": [0], "c": [1, 2]},
        pd.DataFrame({"2": [1, 0, 1], "1": [0, 0, 1], "0": [0, 1, 0]}, list("abc"), dtype=bool),
        pd.Series({"a": [2], "b": [0], "c": [1, 2]}),
        pd.DataFrame({2: [1, 0, 1], 1: [0, 0, 1], 0: [0, 1, 0]}, list("abc"), dtype=bool),
    ],
)
def test_lists_of_colors(allowed):
    assert vcolor.k_color(G, 3, allowed=allowed).to_dict() == {"c": 1, "a": 2, "b": 0}
    problem = vcolor.FrequencyProblem([2, 1, 0], G, allowed=allowed, labels=list(G))
    assert problem.allowed.tolist() == [[1, 1, 0], [1, 0, 0], [0, 0, 1]]


def test_a_vertex_without_a_list_may_take_any_color():
    assert vcolor.k_color(G, 2, allowed={"a": [0]}).to_dict() == {"c": 1, "a": 0, "b": 1}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"allowed": {"a": [2]}}, "'a' the color 2, which is not on offer"),
        ({"allowed": {"a": [True, False]}}, "the color True"),
        ({"allowed": {"a": 1}}, "must list the colors of 'a'"),
        ({"allowed": {"a": []}}, "'a' has no allowed color"),
        ({"fixed": pd.Series([0, 1], ["a", "a"])}, "label 'a' twice"),
    ],
)
def test_bad_labeled_arguments(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        vcolor.k_color(G, 2, **options)


@pytest.mark.parametrize(
    "pairs",
    [
        {"c": {"a": 2}},
        vcolor.Graph.from_edges([("c", "a", 2)]),
        pd.DataFrame({"source": ["c"], "target": ["a"], "weight": [2]}),
    ],
)
def test_named_pairs_may_leave_out_carriers_that_labels_name(pairs):
    problem = vcolor.FrequencyProblem([1, 2], np.ones((3, 3)), separation=pairs, labels="abc")
    assert problem.separation.toarray().tolist() == [[0, 0, 2], [0, 0, 0], [2, 0, 0]]
    assert vcolor.FrequencyProblem([1, 2], pairs, labels="abcd").n_carriers == 4
    with pytest.raises(ValueError, match="only if labels= names them all"):
        vcolor.FrequencyProblem([1, 2], np.ones((3, 3)), separation=pairs)
    with pytest.raises(ValueError, match="there is no carrier labeled 'c'"):
        vcolor.FrequencyProblem([1, 2], separation=pairs, labels="abz")


@pytest.mark.parametrize("pairs", [{}, {0: {1: 2}}, {1: {2: 2}}, {0: {2: 2}}])
def test_named_pairs_may_leave_out_numbered_carriers(pairs):
    separation = vcolor.FrequencyProblem([1, 2], separation=pairs, labels=range(4)).separation
    expected = [(a, b) for a in pairs for b in pairs[a]]
    assert [(a, b) for a, b in np.argwhere(separation.toarray()) if a < b] == expected
    with pytest.raises(ValueError, match="shapes disagree"):
        vcolor.FrequencyProblem([1, 2], separation=np.ones((2, 2)), labels=range(4))


def test_interference_that_looks_like_decibels_warns(recwarn):
    vcolor.FrequencyProblem([1, 2], [[0, -1, 2], [0, 0, 0], [0, 0, 0]], np.zeros((3, 3)))
    assert not recwarn
    with pytest.warns(UserWarning, match="adjacent_channel is negative throughout"):
        vcolor.FrequencyProblem([1, 2], adjacent_channel=[[0, -60], [-60, 0]])


def test_a_list_of_registrations_is_no_incidence_matrix(recwarn):
    rows = pd.DataFrame({"student": [1, 1, 2], "exam": [101, 102, 102]})
    assert vcolor.column_graph(pd.crosstab(rows.student, rows.exam)).labels == (101, 102)
    assert not recwarn
    with pytest.warns(UserWarning, match="crosstab"):
        vcolor.column_graph(rows)
    with pytest.warns(UserWarning, match="crosstab"):
        vcolor.column_graph(rows.assign(year=2026))
    with pytest.raises(TypeError, match="crosstab"):
        vcolor.column_graph(rows.astype(str))


def test_the_matrices_of_a_network_are_matched_by_label():
    frame = nx.to_pandas_adjacency(G)
    problem = vcolor.FrequencyProblem([1, 2], frame, separation=frame.sort_index())
    assert problem.labels == ("c", "a", "b")
    assert np.array_equal(problem.separation.toarray(), frame)
    numbered = pd.DataFrame(frame.to_numpy())
    problem = vcolor.FrequencyProblem(
        [1, 2], numbered, separation=numbered.iloc[[1, 0, 2], [1, 0, 2]]
    )
    assert np.array_equal(problem.separation.toarray(), problem.co_channel.toarray())
    assert vcolor.FrequencyProblem([1, 2], G, allowed={"a": [1]}).labels == ("c", "a", "b")
    renamed = frame.rename(index={"b": "z"}, columns={"b": "z"})
    with pytest.raises(ValueError, match="differ in the labels"):
        vcolor.FrequencyProblem([1, 2], frame, separation=renamed)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"separation": {"A": {"b": 2}}, "labels": "ABC"}, "separation: .* no carrier labeled 'b'"),
        ({"separation": {"A": {"b": 2, "C": 2}}, "labels": "ABC"}, "it has 'b', and lacks 'B'"),
        (
            {"co_channel": np.ones((3, 3)), "separation": {"A": {"B": 2}}},
            "co_channel has 3, separation has 2; named pairs",
        ),
        ({"co_channel": np.ones((3, 3)), "separation": np.ones((2, 2))}, "separation has 2$"),
        ({"separation": {"A": {"B": 2, "C": 2}}, "labels": "AAB"}, "the label 'A' twice"),
        ({"separation": {"A": {"B": 2}}, "labels": "AABC"}, "the label 'A' twice"),
        ({"channels": [88.1, 88.3], "labels": "ABC"}, "channels must hold integers, not 88.1"),
    ],
)
def test_a_refused_frequency_problem_names_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        vcolor.FrequencyProblem(**{"channels": [1, 2, 3], **arguments})
