"""Class extraction, from the search for independent sets up to the solvers."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from unittest import mock

import numpy as np
import pytest
from coloring_reference import (
    assert_same_run,
    check_coloring,
    check_k_coloring,
    cost_of,
    generators,
    graphs,
    lineup_of,
    plain_objective,
    random_graph,
    random_task,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._local_search import extractor as extractor_module
from vcolor._local_search import set_pool
from vcolor._local_search.extractor import Extractor
from vcolor._local_search.swaps import SwapSearch
from vcolor._portfolio.lineup import LINEUP
from vcolor._scheduler import Budget, Meter, Task
from vcolor._searches import extraction
from vcolor._searches.descent_hybrid import Tuning as HybridTuning
from vcolor._searches.eviction import Eviction
from vcolor._searches.extraction import Extraction
from vcolor._searches.genetic import Hybrid


def matrix_of(graph):
    return (graph.adjacency.toarray() != 0).astype(np.uint8)


@contextmanager
def on_small_graphs(rest=4):
    """Extraction alone, with sizes at which a small graph passes through all its stages."""
    with (
        mock.patch.multiple(extraction.Tuning, rest=rest),
        mock.patch.multiple(
            extractor_module.Tuning, most_searched=9, sampled=3, rest_for_starts=range(30)
        ),
        mock.patch.multiple(HybridTuning, members=3, steps=4),
        mock.patch.object(Hybrid, "IDLE_GENERATIONS", 1),
        mock.patch.object(Extraction, "suits", lambda objective: True),
        lineup_of([Extraction]),
    ):
        yield


@given(graphs(fewest=1, most=12), generators)
def test_the_sets_are_independent_and_distinct_and_the_first_is_the_heaviest(graph, rng):
    matrix, n = matrix_of(graph), graph.n_vertices
    weights = rng.uniform(0.9, 1.1, n)
    found = SwapSearch(matrix, weights, rng).run(70, 20, Meter())
    sets = (found.members[:, :, None] == np.arange(n)).sum(1)
    assert sets.max() == 1
    assert not ((sets @ matrix) * sets).any()
    assert len(np.unique(sets, axis=0)) == len(sets)
    np.testing.assert_allclose(found.weights, sets @ weights)
    subsets = np.arange(2**n)[:, None] >> np.arange(n) & 1
    independent = subsets[~((subsets @ matrix) * subsets).any(1)]
    assert found.weights[0] == pytest.approx((independent @ weights).max())


def test_a_set_may_outgrow_the_counts_of_a_byte():
    sides = np.arange(150) // 75
    matrix = (sides[:, None] != sides).astype(np.uint8)
    found = SwapSearch(matrix, np.ones(150), np.random.default_rng(0)).run(400, 1, Meter())
    members = found.members[0][found.members[0] < 150]
    assert len(members) == 75
    assert len(set(sides[members])) == 1


@given(graphs(fewest=1, most=24), st.sampled_from([1, 30]), generators)
def test_each_class_is_a_maximal_independent_set_of_the_rest(graph, steps, rng):
    matrix, layout = matrix_of(graph), graph._layout()
    extractor = Extractor(layout, steps)
    with on_small_graphs():
        while len(before := extractor.rest):
            extractor.take_class(layout, rng, Meter())
            members = extractor.colors == extractor.count - 1
            assert len(extractor.rest) == len(before) - members.sum() < len(before)
            np.testing.assert_array_equal(matrix[before] @ members == 0, members[before])


@given(generators, st.integers(3, 9))
def test_the_solvers_report_a_recount_after_every_stage(rng, k):
    graph = random_graph(rng, 30, rng.uniform(0.2, 0.8))
    with on_small_graphs():
        check_k_coloring(graph, k, vcolor.k_color(graph, k, max_moves=2000, rng=rng))
        check_coloring(graph, vcolor.color(graph, max_moves=2000, rng=rng))


def test_classes_are_given_back_as_attempts_fail():
    objective = plain_objective(vcolor.generators.gnp(60, 0.5, rng=0), 9)  # two colors too few
    with on_small_graphs(rest=20):
        search, budget, rests = (
            Extraction(Task(objective, np.random.default_rng(0), np.empty((0, 60), int))),
            Budget(),
            [],
        )
        search.start()
        while len(rests) < 300:
            budget.pause_at = budget.work + 1000
            search.advance(budget)
            rests += [search._run.objective.n] if search._run else []
    assert rests[0] < 50
    assert rests[-1] == 60
    assert search.best.score == objective.score(search.best.colors[None])[0] > 0


def test_attempts_on_an_island_are_light_until_they_have_clearly_failed():
    graph, efforts = vcolor.generators.gnp(60, 0.5, rng=0), {1: [], 2: []}
    begin = Extraction._begin_attempt

    def noting(search, effort, swaps):
        efforts[search.task.memory.islands].append(effort)
        begin(search, effort, swaps)

    with on_small_graphs(rest=20), mock.patch.object(Extraction, "_begin_attempt", noting):
        vcolor.k_color(graph, 9, max_moves=20_000, rng=0)
        with ThreadPoolExecutor(2) as threads:
            vcolor.k_color(graph, 9, max_moves=20_000, rng=0, workers=threads)
    assert {effort.light for effort in efforts[1]} == {False}
    kinds = {(effort.light, effort.failures >= 1) for effort in efforts[2]}
    assert kinds == {(True, False), (False, True)}


@pytest.mark.parametrize(
    ("conflicts", "light"), [(1, [True, True, False]), (3, [False, False, False])]
)
def test_only_a_near_miss_is_followed_by_another_light_attempt(conflicts, light):
    objective = plain_objective(vcolor.generators.gnp(60, 0.5, rng=0), 9)
    search = Extraction(random_task(objective, np.random.default_rng(0), islands=2))
    search.start()
    for expected in light:
        search._conflicts = conflicts
        search._start_over()
        assert search._attempt.light == expected
        assert (search.patience > extraction.Tuning.patience) == expected


def test_classes_from_another_graph_are_not_resumed():
    objective = plain_objective(vcolor.generators.queen(5), 5)
    row_as_class = np.where(np.arange(25) < 5, 0, -1)
    search = Extraction(random_task(objective, np.random.default_rng(0), descending=True))
    search.task.memory.notes(extraction._Notes).classes = row_as_class
    search.start()
    search.advance(Budget(max_moves=10**5))
    assert search.best.score == objective.score(search.best.colors[None])[0] == 0


def test_seeded_runs_repeat_on_workers():
    graph, runs = vcolor.generators.gnp(60, 0.5, rng=0), []
    with on_small_graphs(rest=20), ThreadPoolExecutor(2) as threads:
        runs = [vcolor.color(graph, max_moves=20_000, rng=1, workers=threads) for _ in range(2)]
    assert_same_run(*runs)
    check_coloring(graph, runs[0])


def test_it_saves_colors_on_a_dense_random_graph():
    graph = vcolor.generators.gnp(500, 0.5, rng=0)
    with_it = vcolor.color(graph, max_moves=200_000, rng=0)
    others = [kind for kind in LINEUP if kind is not Extraction]
    with lineup_of(others):
        without = vcolor.color(graph, max_moves=50_000, rng=0)
    assert not cost_of(graph, with_it.colors)
    assert with_it.n_colors <= 50 < without.n_colors


def test_prices_save_colors_on_a_very_dense_graph():
    graph = vcolor.generators.gnp(800, 0.9, rng=0)
    priced = vcolor.color(graph, max_moves=500_000, rng=0)
    with mock.patch.multiple(set_pool.Tuning, depth=0, steps=0):
        greedy = vcolor.color(graph, max_moves=500_000, rng=0)
    assert not cost_of(graph, priced.colors)
    assert priced.n_colors <= greedy.n_colors - 2


def test_it_has_a_try_on_a_dense_graph_with_structure():
    """Each vertex has many twins, unlike those of a random graph."""
    half = vcolor.generators.gnp(30, 0.8, rng=0).adjacency.toarray() != 0
    graph = vcolor.Graph(np.kron(half | np.eye(30, dtype=bool), np.ones((14, 14))) > np.eye(420))
    objective = plain_objective(graph, 200)
    assert not objective.graph.quasirandom
    assert Extraction.suits(objective)
    search = Extraction(random_task(objective, np.random.default_rng(0)))
    assert search.claim(Meter()).share > 1
    search.start()
    search._conflicts = 9
    search._start_over()
    assert search.claim(Meter()).share < 1
    assert not Extraction.suits(plain_objective(vcolor.generators.queen(21), 21))


def test_work_is_left_for_as_long_as_time_is():
    meter = Meter(time_limit=10)
    with mock.patch.object(Meter, "runtime", 1):
        meter.charge(2e6)
        assert meter.work_left == 8e6
        meter.charge(20e6)
        assert meter.work_left == 9e6


def test_a_search_goes_on_from_the_population_that_it_is_given():
    graph = vcolor.generators.gnp(500, 0.5, rng=0)
    first = vcolor.k_color(graph, 47, max_moves=40_000, rng=0)
    resumed = vcolor.k_color(graph, 47, max_moves=20_000, rng=1, initial=first.population)
    assert resumed.cost < first.cost
    assert cost_of(graph, resumed.population).mean() < cost_of(graph, first.population).mean()


def test_the_clock_does_not_steer_a_seeded_run():
    graph, options = vcolor.generators.gnp(500, 0.5, rng=0), {"max_moves": 5000, "rng": 0}
    plain = vcolor.k_color(graph, 50, time_limit=1000, **options)
    with mock.patch.object(Meter, "runtime", 900):
        late = vcolor.k_color(graph, 50, time_limit=1000, **options)
    np.testing.assert_array_equal(plain.colors, late.colors)


@pytest.mark.parametrize(("k", "solves"), [(24, True), (14, False)])
def test_eviction_goes_first_unless_extraction_solved_the_last_k(k, solves):
    objective = plain_objective(vcolor.generators.gnp(125, 0.5, rng=0), k)
    rng = np.random.default_rng(0)
    task = Task(objective, rng, objective.random_population(1, rng))
    search = Extraction(task)
    search.start()
    search.advance(Meter(max_moves=20_000))
    assert (search.best.score == 0) == solves
    assert (Eviction(task).head_start == 0) == solves
