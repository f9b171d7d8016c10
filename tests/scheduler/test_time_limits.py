"""What is begun as a time limit nears. The clock is a mock, so no test depends on speed."""

from unittest import mock

import pytest

import vcolor
from vcolor._constructions.starts import Rule
from vcolor._goals.later_rules import LaterRules
from vcolor._methods.gpb import GPBSearch
from vcolor._portfolio.problem import conflicts_of
from vcolor._scheduler import Budget, Claim, Meter, Scheduler, Steps, Task
from vcolor._searches import rebalancing
from vcolor._searches.annealing import Annealing
from vcolor._searches.cooling import Cooling
from vcolor._searches.genetic import GeneticSearch
from vcolor._searches.tabucol import TabuCol


def at_pace(microseconds):
    """A clock on which a unit of work takes so long."""
    return mock.patch.object(Meter, "runtime", property(lambda m: 1e-6 * microseconds * m.work))


@pytest.mark.parametrize(("pace", "most"), [(0.5, 950_000), (1, 900_000), (2, 400_000)])
def test_a_slow_machine_affords_less(pace, most):
    with at_pace(pace):
        meter = Meter(time_limit=1)
        meter.charge(100_000)
        assert meter.affords(most - 1)
        assert not meter.affords(most + 1)


def test_a_step_that_would_end_late_is_not_granted():
    with at_pace(1):
        meter = Meter(time_limit=1)
        assert [meter.grant(1, 1, 300_000) for _ in range(4)] == [1, 1, 1, 0]
        assert meter.reason == "time_limit was reached"


@pytest.mark.parametrize(("time_limit", "starts"), [(0.05, False), (0.2, True)])
def test_a_search_starts_only_with_time_to_set_up(time_limit, starts):
    graph = vcolor.generators.gnp(300, 0.5, rng=0)
    with (
        at_pace(1),
        mock.patch.object(Annealing, "setup_work", 100_000),
        mock.patch.object(Annealing, "start", autospec=True, side_effect=Annealing.start) as start,
    ):
        result = vcolor.k_color(graph, 3, time_limit=time_limit, rng=0)
    assert start.called == starts
    assert result.moves
    assert result.message == "time_limit was reached"


@pytest.mark.parametrize(("time_limit", "breeds"), [(1, False), (2, True)])
def test_a_generation_is_bred_only_with_time_to_set_it_up(time_limit, breeds):
    graph, seen = vcolor.generators.gnp(30, 0.5, rng=0), []

    def improve(search, walk, meter):
        seen.append(search.generations)
        walk.arrive(walk.colors, search.objective.score(walk.colors))
        return meter.grant(1, 1, 600_000)

    with (
        at_pace(1),
        mock.patch.object(GeneticSearch, "setup_work", 500_000),
        mock.patch.object(GPBSearch, "improve", improve),
    ):
        result = vcolor.k_color(graph, 3, method="gpb", time_limit=time_limit, rng=0)
    assert (max(seen) > 0) == breeds
    assert result.message == "time_limit was reached"


@pytest.mark.parametrize(("time_limit", "balances"), [(0.1, False), (0.3, True)])
def test_classes_are_balanced_only_with_time_for_the_tables(time_limit, balances):
    graph = vcolor.generators.gnp(100, 0.5, rng=0)
    with (
        at_pace(1),
        mock.patch.object(rebalancing, "tables_work", return_value=100_000),
        mock.patch.object(rebalancing, "tabu_search", wraps=rebalancing.tabu_search) as search,
    ):
        result = vcolor.color(graph, equitable=True, time_limit=time_limit, rng=0)
    assert search.called == balances
    assert result.message == "time_limit was reached"


@pytest.mark.parametrize(
    ("works", "gains", "applied"),
    [([300_000] * 2, False, 2), ([300_000] * 2, True, 0), ([600_000], False, 0)],
)
def test_a_slow_rule_runs_in_time_unless_the_search_has_passed_it(works, gains, applied):
    def search():
        while True:
            budget.charge(10_000)
            yield Claim()

    with at_pace(1):
        budget, scheduler, done = Budget(time_limit=1), Scheduler(), []
        scheduler.add(Steps(search()))
        scheduler.add(LaterRules([Rule(None, work) for work in works], done.append, lambda: gains))
        while not budget.over:
            scheduler.turn(budget)
        assert len(done) == applied
        assert budget.runtime <= 1.011


def test_an_equitable_coloring_of_a_dense_graph_is_soon_near_the_plain_one():
    graph = vcolor.generators.geometric(1500, 0.3, rng=0)
    plain = vcolor.greedy_color(graph).max() + 1
    assert vcolor.color(graph, equitable=True, max_moves=20_000, rng=0).n_colors <= 2 * plain


@pytest.mark.parametrize("budget", [{"time_limit": 0.3}, {"max_moves": 75_000}])
def test_the_last_anneal_is_long_and_ends_cold_with_the_budget(budget):
    graph, seen, temperature = vcolor.generators.gnp(60, 0.3, rng=0), [], Cooling.temperature

    def watched(cooling, progress):
        seen.append((cooling._is_last, temperature(cooling, progress)))
        return seen[-1][1]

    with at_pace(1), mock.patch.object(Cooling, "temperature", watched):
        vcolor.min_cost_color(graph, 12, proximity=[4, 2, 1], rng=0, **budget)
    last = [heat for is_last, heat in seen if is_last]
    assert len(last) > len(seen) / 2 and last == sorted(last, reverse=True)
    assert last[0] > 0 == last[-1]


@pytest.mark.parametrize(("time_limit", "starts"), [(0.001, False), (1, True)])
def test_tabucol_counts_its_rows_among_its_setup(time_limit, starts):
    objective = conflicts_of(vcolor.generators.gnp(2000, 0.01, rng=0))
    with at_pace(1):
        assert Meter(time_limit).affords(TabuCol(Task(objective, None, None)).setup_work) == starts
