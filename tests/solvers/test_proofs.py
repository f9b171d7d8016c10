"""`lower_bound` never passes the optimum, and `optimal` is true, whichever search proves it."""

import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from coloring_reference import (
    WEIGHTS,
    all_colorings,
    answer_or_refusal,
    assert_same_run,
    check_coloring,
    check_k_coloring,
    coloring_objective,
    cost_of,
    edge_list,
    fewest_colors,
    frequency_arguments,
    generators,
    graphs,
    lineup_of,
    meets,
    random_constraints,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from vcolor._exact.buckets import Buckets
from vcolor._frequencies.channels import channel_objective
from vcolor._goals.goal import Goal
from vcolor._portfolio.lineup import LINEUP
from vcolor._scheduler import Claim
from vcolor._searches.backtracking import Backtracking, FewerColors
from vcolor._searches.covering import Covering
from vcolor._searches.elimination import Elimination, Enumeration, is_tiny
from vcolor._searches.exact import ExactSearch
from vcolor.generators import flat, gnp, mycielski, queen

every_prover = pytest.mark.parametrize(
    "kind", [Backtracking, FewerColors, Covering, Elimination, Enumeration]
)
WIDE_WEIGHTS = {
    **WEIGHTS,
    "twelve decades": lambda rng, m: 10 ** rng.uniform(-6, 6, m),
    "beyond any grid": lambda rng, m: rng.choice([-1, 1, 1], m) * 10 ** rng.uniform(-200, 200, m),
    "nearly equal": lambda rng, m: 1 + rng.integers(4, size=m) * 2.0**-52,
    "huge integers": lambda rng, m: 2**62 - rng.integers(4, size=m),
}


@contextmanager
def only_prover(kind):
    """It goes first, from a poor start, and with no clique to end the search before it."""
    with (
        lineup_of([each for each in LINEUP if each is kind or not issubclass(each, ExactSearch)]),
        mock.patch.object(kind, "claim", lambda *_: Claim(1e6)),
        mock.patch("vcolor._goals.descent_over_k.clique_rounds", lambda *_: iter(())),
        mock.patch.object(Goal, "_greedy_colorings", lambda goal: [np.arange(goal._graph.n)]),
    ):
        yield


def wheel(n):
    return vcolor.Graph(nx.wheel_graph(n))


@every_prover
@given(
    graphs(1, 8), st.sets(st.sampled_from(["fixed", "capacity", "sizes", "equitable"])), generators
)
def test_a_bound_on_the_colors_holds_under_any_constraints(kind, graph, names, rng):
    constraints = random_constraints(rng, graph.n_vertices, 3, names)
    fewest = fewest_colors(graph, **constraints)
    with only_prover(kind):
        result = answer_or_refusal(vcolor.color, graph, max_moves=5000, rng=rng, **constraints)
    if isinstance(result, str):
        assert fewest is None or "not found" in result
    else:
        check_coloring(graph, result, **constraints)
        assert result.lower_bound <= fewest <= result.n_colors


@pytest.mark.parametrize("kind", [Backtracking, Covering, Elimination])
@given(st.integers(9, 13), generators)
def test_each_prover_alone_finds_the_chromatic_number(kind, n, rng):
    graph = gnp(n, rng.uniform(0.45, 0.6), rng=rng)
    with only_prover(kind):
        result = vcolor.color(graph, max_moves=20_000, rng=rng)

    def extends(colors, k):
        if len(colors) == n:
            return True
        taken = {colors[v] for v in np.flatnonzero(matrix[len(colors), : len(colors)])}
        choices = set(range(min(k, max(colors, default=-1) + 2))) - taken
        return any(extends([*colors, color], k) for color in choices)

    matrix = graph.adjacency.toarray()
    check_coloring(graph, result)
    assert not extends([], result.lower_bound - 1)
    assert result.optimal or kind is not Backtracking


def exact_least(graph, colorings):
    u, v, weights = edge_list(graph)
    in_conflict, exact = colorings[:, u] == colorings[:, v], list(map(Fraction, weights.tolist()))
    unit = max((weight.denominator for weight in exact), default=1)
    least = Fraction((in_conflict @ np.array([int(w * unit) for w in exact], object)).min(), unit)
    return float(least) if weights.dtype.kind == "f" else int(least)


def weighted_graph(rng, n, density, kind):
    edges = np.argwhere(np.triu(rng.random((n, n)) < density, 1))
    return vcolor.Graph.from_edges(edges, WIDE_WEIGHTS[kind](rng, len(edges)), n_vertices=n)


names_for_k = st.sets(st.sampled_from(["fixed", "allowed", "capacities", "sizes", "equitable"]))


@pytest.mark.parametrize("kind", WIDE_WEIGHTS)
@given(st.integers(2, 3), names_for_k, generators)
def test_a_tiny_weighted_problem_is_solved_exactly(kind, k, names, rng):
    n = int(rng.integers(2, {2: 11, 3: 7}[k]))
    graph = weighted_graph(rng, n, rng.uniform(0.3, 1), kind)
    constraints, colorings = random_constraints(rng, n, k, names), all_colorings(n, k)
    colorings = colorings[meets(colorings, k, **constraints)]
    try:
        result = vcolor.k_color(graph, k, weighted=True, rng=rng, **constraints)
    except ValueError:
        assert not len(colorings)
        return
    assert meets(result.colors, k, **constraints).all()
    assert result.cost == exact_least(graph, result.colors[None]) == exact_least(graph, colorings)
    assert (result.lower_bound, result.optimal) == (result.cost, True)


@pytest.mark.parametrize("constraints", [{}, {"equitable": True}, {"fixed": {0: 1}, "capacity": 9}])
def test_sixteen_vertices_need_no_budget(constraints):
    graph = weighted_graph(np.random.default_rng(0), 16, 1, "twelve decades")
    result = vcolor.k_color(graph, 2, weighted=True, rng=0, **constraints)
    fixed = {"fixed": np.array([1] + [-1] * 15)} if "fixed" in constraints else {}
    colorings = all_colorings(16, 2)
    least = cost_of(graph, colorings[meets(colorings, 2, **constraints | fixed)], True).min()
    assert (result.cost, result.optimal) == (pytest.approx(least, rel=1e-12), True)


@every_prover
@given(graphs(1, 7, ("ones", "integer", "with zeros")), st.integers(2, 3), names_for_k, generators)
def test_a_bound_on_the_cost_holds_under_any_constraints(kind, graph, k, names, rng):
    constraints = random_constraints(rng, graph.n_vertices, k, names)
    colorings = all_colorings(graph.n_vertices, k)
    costs = cost_of(graph, colorings[meets(colorings, k, **constraints)], weighted=True)
    options = {"weighted": True, "max_moves": 5000, "rng": rng, **constraints}
    if len(costs):
        with only_prover(kind):
            result = vcolor.k_color(graph, k, **options)
        check_k_coloring(graph, k, result, weighted=True, **constraints)
        assert result.lower_bound <= costs.min()


@given(st.integers(1, 5), st.integers(1, 4), generators)
def test_a_tiny_frequency_plan_is_the_best(n, n_channels, rng):
    problem = vcolor.FrequencyProblem(**frequency_arguments(rng, n, n_channels))
    colorings = all_colorings(n, n_channels)
    plans = problem.channels[colorings[meets(colorings, n_channels, allowed=problem.allowed)]]
    violations, interference = min(problem.evaluate(plan)[::-1] for plan in plans)
    plan = vcolor.assign_frequencies(problem, rng=rng)
    assert (plan.violations, plan.interference) == (violations, pytest.approx(interference))
    assert plan.optimal


def test_a_long_thin_graph_is_cut_exactly():
    """Two colors leave one edge in each triangle of a strip, and every other edge serves two."""
    strip = sparse.eye_array(301, k=1) + 3 * sparse.eye_array(301, k=2)
    result = vcolor.k_color(strip, 2, weighted=True, max_moves=10**6, rng=0)
    assert (result.cost, result.optimal) == (150, True)


def test_elimination_builds_one_bucket_at_a_time():
    """All tables of this path on 300 channels would take 70 MB together."""
    links = sparse.eye_array(100, k=1) * 1e-3
    problem = vcolor.FrequencyProblem(range(300), co_channel=links * np.pi, adjacent_channel=-links)
    buckets = Buckets(channel_objective(problem.channels, problem._pairs, problem.allowed)[0])
    tracemalloc.start()
    while buckets.cost is None:
        buckets.step()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (np.abs(np.diff(buckets.coloring())) == 1).all()
    assert peak < 10**7


def test_long_steps_are_not_begun():
    fixed = np.array([0] + [-1] * 199)
    assert not Elimination.suits(coloring_objective(gnp(200, 0.5, rng=0), 30, fixed=fixed))
    assert not is_tiny(coloring_objective(gnp(2, 1), 20_000, fixed=fixed[:2], capacity=1))


def hidden_in(large, small):
    """Both side by side, joined by two edges, in random order."""
    whole = sparse.block_diag([large.adjacency, small.adjacency], "lil")
    whole[0, -1] = whole[1, -2] = 1
    order = np.random.default_rng(0).permutation(whole.shape[0])
    return vcolor.Graph(whole.tocsr()[order][:, order])


@pytest.mark.parametrize(
    ("build", "colors", "proof"),
    [
        (nx.petersen_graph, 3, "an odd cycle"),
        (lambda: queen(5), 5, "a clique of 5 vertices"),
        (lambda: wheel(1000), 4, "an odd wheel"),
        (lambda: np.pad(mycielski(3).adjacency.toarray(), (0, 990)), 4, "variable elimination"),
        (lambda: mycielski(5), 6, "backtracking"),
        (lambda: flat(144, 12, 0.55, rng=0), 12, "a bound on covers by independent sets"),
    ],
)
def test_the_message_names_the_proof(build, colors, proof):
    result = vcolor.color(build(), max_moves=10**6, rng=0)
    assert (result.n_colors, result.optimal) == (colors, True)
    assert result.message == f"the lower bound was met: proved by {proof}"


def test_an_even_wheel_is_no_proof():
    assert vcolor.color(wheel(1001), initial=np.arange(1001), rng=0).lower_bound == 3


def test_a_small_part_is_refuted_in_a_large_graph():
    grid = nx.triangular_lattice_graph(100, 200)  # needs 3 colors, and is too large for a tree
    graph = hidden_in(vcolor.Graph(nx.convert_node_labels_to_integers(grid)), mycielski(3))
    result = vcolor.color(graph, max_moves=10**6, rng=0)
    assert (result.n_colors, result.optimal) == (4, True)


def test_the_bound_passes_the_clique_where_there_is_no_proof():
    result = vcolor.color(mycielski(7), max_moves=200_000, rng=0)
    assert (result.n_colors, result.optimal) == (8, False)
    assert 4 <= result.lower_bound < 8


def test_k_color_proves_that_a_conflict_remains():
    result = vcolor.k_color(mycielski(5), 5, max_moves=10**6, rng=0)
    assert (result.cost, result.optimal) == (1, True)


def test_a_proof_on_workers_repeats():
    with ThreadPoolExecutor(2) as threads:
        runs = [vcolor.color(queen(8), workers=threads, max_moves=10**7, rng=0) for _ in range(2)]
    assert (runs[0].n_colors, runs[0].optimal) == (9, True)
    assert_same_run(*runs)
    assert pickle.loads(pickle.dumps(runs[0])).message == runs[0].message


def test_the_default_effort_follows_what_the_reductions_leave():
    hard = mycielski(7).adjacency
    fringe = sparse.block_diag([hard, sparse.eye_array(5000, k=1)])
    alone, with_fringe = (vcolor.color(graph, rng=0) for graph in (hard, fringe))
    assert alone.message == with_fringe.message == "the default effort was spent"
    assert with_fringe.moves < 1.5 * alone.moves


def test_a_hopeless_proof_gets_almost_no_work():
    """On a graph this large, the main search has no coloring of its own for a long time."""
    spent, advance = [], ExactSearch.advance

    def counted(search, budget):
        before = budget.moves
        advance(search, budget)
        spent.append(budget.moves - before)

    with mock.patch.object(ExactSearch, "advance", counted):
        result = vcolor.k_color(gnp(700, 0.5, rng=0), 61, max_moves=500_000, rng=0)
    assert 0 < sum(spent) < 0.05 * result.moves
