"""Frequency problems and their plans."""

import itertools
import pickle

import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    all_colorings,
    frequency_arguments,
    generators,
    graphs,
    methods,
    on_path,
    paths,
    read_only,
    until,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import vcolor
from vcolor._scheduler import Meter
from vcolor._searches import annealing


@st.composite
def small_arguments(draw, most=5):
    rng = draw(generators)
    return frequency_arguments(rng, max(rng.integers(most + 1, size=2)), rng.integers(1, 6))


def recount(columns, channels, co_channel, adjacent_channel, separation, allowed):
    """The interference and violations of plans (..., n), given as positions in `channels`."""
    n = len(allowed)
    interference = np.zeros(columns.shape[:-1])
    violations = (~allowed[np.arange(n), columns]).sum(-1)
    for i, j in itertools.combinations(range(n), 2):
        gap = abs(channels[columns[..., i]] - channels[columns[..., j]])
        interference += co_channel[i, j] * (gap == 0) + adjacent_channel[i, j] * (gap == 1)
        violations += gap < separation[i, j]
    return interference, violations


def optimum(arguments):
    """The fewest violations, and the least interference with so few."""
    n, k = arguments["allowed"].shape
    columns = all_colorings(n, k)
    columns = columns[arguments["allowed"][np.arange(n), columns].all(1)]
    interference, violations = recount(columns, **arguments)
    return violations.min(), pytest.approx(interference[violations == violations.min()].min())


def check_plan(problem, plan):
    assert (plan.interference, plan.violations) == problem.evaluate(plan.channels)
    assert plan.population[0].tolist() == plan.channels.tolist()
    taken = plan.population[..., None] == problem.channels
    assert (taken & problem.allowed).any(-1).all()


@given(small_arguments(9), st.sampled_from(["upper", "both", "sparse"]), generators)
def test_evaluate_equals_a_double_loop(arguments, form, rng):
    given_as = dict(arguments)
    for name in ("co_channel", "adjacent_channel", "separation"):
        upper = arguments[name]
        forms = {"upper": upper, "both": upper + upper.T, "sparse": sparse.coo_array(upper.T)}
        given_as[name] = forms[form]
    problem = pickle.loads(pickle.dumps(vcolor.FrequencyProblem(**given_as)))
    columns = rng.integers(len(problem.channels), size=problem.n_carriers)
    interference, violations = recount(columns, **arguments)
    assert problem.evaluate(problem.channels[columns]) == (pytest.approx(interference), violations)
    for name in ("co_channel", "adjacent_channel", "separation"):
        both = arguments[name] + arguments[name].T
        np.testing.assert_array_equal(getattr(problem, name).toarray(), both)


@given(small_arguments(), paths, generators)
@pytest.mark.filterwarnings("ignore:.*negative throughout")
def test_small_problems_reach_the_optimum(arguments, path, rng):
    problem, best = vcolor.FrequencyProblem(**arguments), optimum(arguments)
    until_found = until(lambda plan: (plan.violations, plan.interference) == best)
    with on_path(path):
        plan = vcolor.assign_frequencies(problem, rng=rng, **until_found)
    check_plan(problem, plan)
    assert (plan.violations, plan.interference) == best


@given(small_arguments(), methods, paths, st.integers(0, 200), generators)
def test_every_method_keeps_its_promises(arguments, method, path, moves, rng):
    problem = vcolor.FrequencyProblem(**arguments)
    columns = (rng.random(problem.allowed.shape) * problem.allowed).argmax(1)
    start = read_only(problem.channels[columns])
    with on_path(path):
        plan = vcolor.assign_frequencies(
            problem, method=method, initial=start, max_moves=moves, rng=rng
        )
    check_plan(problem, plan)
    assert plan.moves <= moves
    assert (plan.violations, plan.interference - 1e-9) <= problem.evaluate(start)[::-1]
    assert not plan.optimal or (plan.violations, plan.interference) == optimum(arguments)


@given(graphs(1, 6, ["integer", "float", "signed"]), st.integers(1, 3), generators)
def test_co_channel_interference_alone_is_weighted_coloring(graph, k, rng):
    problem = vcolor.FrequencyProblem(range(k), co_channel=graph.adjacency)
    result = vcolor.k_color(graph, k, weighted=True, max_moves=300, rng=rng)
    assert problem.evaluate(result.colors) == (pytest.approx(result.cost), 0)
    plan = vcolor.assign_frequencies(problem, initial=result.colors, max_moves=100, rng=rng)
    assert plan.interference == pytest.approx(vcolor.conflicts(graph, plan.channels, weighted=True))
    assert plan.interference <= result.cost + 1e-9


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_channels_are_adjacent_by_number_and_not_by_position(method):
    everyone = np.ones((3, 3))
    problem = vcolor.FrequencyProblem([10**12, 3, 2, 1], everyone, everyone)
    plan = vcolor.assign_frequencies(problem, method=method, max_moves=10**4, rng=0)
    assert (sorted(plan.channels), plan.optimal) == ([1, 3, 10**12], True)


def test_a_valid_plan_beats_any_with_a_violation():
    problem = vcolor.FrequencyProblem(
        [1, 2], adjacent_channel=[[0, 1e12], [0, 0]], separation=[[0, 1], [0, 0]]
    )
    plan = vcolor.assign_frequencies(problem, initial=[1, 1], rng=0)
    assert (plan.interference, plan.violations) == (1e12, 0)


@pytest.mark.parametrize(("separation", "violations"), [(2, 1), (10**9, 3)])
def test_without_a_valid_plan_the_best_comes_back(separation, violations):
    problem = vcolor.FrequencyProblem([1, 2, 3], separation=np.full((3, 3), separation))
    plan = vcolor.assign_frequencies(problem, rng=0)
    check_plan(problem, plan)
    assert plan.violations == violations


def test_the_larger_of_two_separations_holds():
    problem = vcolor.FrequencyProblem([1, 2, 3], separation=[[0, 1], [2, 0]])
    assert (problem.evaluate([1, 2]), problem.evaluate([1, 3])) == ((0, 1), (0, 0))


def test_rounding_proves_nothing():
    """Beside the heavy pair, the search cannot tell the triangle's weights apart."""
    weights = sparse.block_diag([[[0, 1, 2], [0, 0, 3], [0, 0, 0]], [[0, 1e15], [0, 0]]])
    problem = vcolor.FrequencyProblem([1, 2], co_channel=weights)
    plan = vcolor.assign_frequencies(problem, initial=[1, 2, 2, 1, 2], rng=0)
    assert plan.interference == 1 or not plan.optimal


def test_labels_progress_and_ctrl_c(capsys):
    problem = vcolor.FrequencyProblem([4, 5], np.ones((3, 3)), np.ones((3, 3)), labels="abc")

    def press_ctrl_c(plan):
        raise KeyboardInterrupt

    with pytest.raises(vcolor.Interrupted) as caught:
        vcolor.assign_frequencies(problem, callback=press_ctrl_c, progress=True, time_limit=60)
    plan = caught.value.result
    check_plan(problem, plan)
    assert plan.to_dict() == dict(zip("abc", plan.channels, strict=True))
    assert "interference 3" in capsys.readouterr().err


@pytest.mark.parametrize("max_moves", [None, 10**9])
def test_a_time_limit_ends_with_one_long_anneal_unless_the_run_is_to_repeat(monkeypatch, max_moves):
    """The clock here is the work, so that nothing depends on the machine."""
    monkeypatch.setattr(Meter, "runtime", property(lambda meter: meter.work / 1e6))
    anneal, ends = annealing.anneal, [0]

    def watched_anneal(walk, meter, *cooling):
        if has_ended := anneal(walk, meter, *cooling):
            ends.append(meter.runtime)
        return has_ended

    monkeypatch.setattr(annealing, "anneal", watched_anneal)
    interference = np.triu(np.random.default_rng(0).random((60, 60)), 1)
    problem = vcolor.FrequencyProblem(range(6), interference, interference / 4)
    vcolor.assign_frequencies(problem, time_limit=1, max_moves=max_moves, rng=0)
    assert (np.diff(ends).max() > 0.6) == (max_moves is None)
