"""The keywords that all solvers share: budgets, callback, progress, Ctrl-C and repeatable runs."""

import gc
import os
import subprocess
import sys

import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    assert_same_run,
    check_coloring,
    cost_of,
    frequency_arguments,
    random_graph,
)

import vcolor
from vcolor._cost_matrix.matrix import CostMatrix
from vcolor._local_search.walk import Walk

# None of these can be proved optimal, so only a budget ends the search.
GRAPH = random_graph(np.random.default_rng(0), 50, 0.5, "float")
NETWORK = vcolor.FrequencyProblem(
    **{**frequency_arguments(np.random.default_rng(0), 20, 5), "co_channel": np.ones((20, 20))}
)
SOLVERS = {
    "color": lambda **options: vcolor.color(GRAPH, **options),
    "equitable": lambda **options: vcolor.color(GRAPH, equitable=True, **options),
    "k_color": lambda **options: vcolor.k_color(GRAPH, 7, weighted=True, **options),
    "frequencies": lambda **options: vcolor.assign_frequencies(NETWORK, **options),
}
every_solver = pytest.mark.parametrize("solve", SOLVERS.values(), ids=SOLVERS)


@every_solver
@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_seed_and_max_moves_repeat_exactly(solve, method):
    first = solve(method=method, max_moves=500, rng=1)
    assert (first.message, first.moves <= 500) == ("max_moves was reached", True)
    listened_to = {"callback": repr, "time_limit": 1000, "rng": np.random.default_rng(1)}
    assert_same_run(solve(method=method, max_moves=500, **listened_to), first)


def test_the_default_effort_repeats_exactly():
    graph = vcolor.generators.mycielski(4)
    assert_same_run(vcolor.color(graph, rng=0), vcolor.color(graph, rng=0))


def test_a_run_repeats_in_another_interpreter():
    script = (
        "import vcolor\n"
        "u, v = vcolor.generators.gnp(50, 0.5, rng=0).adjacency.nonzero()\n"
        "graph = vcolor.Graph.from_edges([(f'v{i}', f'v{j}') for i, j in zip(u, v)])\n"
        "result = vcolor.color(graph, fixed={'v1': 4, 'v2': 0}, max_moves=20_000, rng=0)\n"
        "print(result.moves, result.to_dict(), result.population.tolist())"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed}, timeout=60
        )
        for seed in "12"
    )
    assert first == second


@every_solver
@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"time_limit": 0.02}, {"max_moves": 0}])
def test_the_smallest_budget_gives_an_answer(solve, limit):
    result = solve(**limit)
    assert result.message == f"{next(iter(limit))} was reached"
    assert result.runtime >= limit.get("time_limit", 0)


def test_the_callback_sees_each_improvement():
    seen = []
    result = vcolor.k_color(GRAPH, 7, initial=[0] * 50, max_moves=3000, callback=seen.append, rng=0)
    costs = [step.cost for step in seen]
    assert costs == sorted(costs, reverse=True)
    assert (costs[0], costs[-1]) == (GRAPH.n_edges, result.cost)
    assert costs == [cost_of(GRAPH, step.colors) for step in seen]


@every_solver
def test_the_callback_cannot_corrupt_the_search(solve):
    def scribble(result):
        result.population[:] = 0
        (result.colors if isinstance(result, vcolor.Result) else result.channels)[:] = 0

    assert_same_run(solve(max_moves=500, rng=0, callback=scribble), solve(max_moves=500, rng=0))


@every_solver
def test_stop_iteration_ends_the_search(solve):
    seen = []

    def stop(result):
        seen.append(result)
        raise StopIteration

    result = solve(max_moves=10**12, callback=stop)
    assert (result.message, len(seen)) == ("the callback stopped the search", 1)


@every_solver
def test_an_error_in_the_callback_is_not_swallowed(solve):
    with pytest.raises(ZeroDivisionError):
        solve(callback=lambda result: 1 / 0)


def test_ctrl_c_keeps_the_best_so_far():
    seen = []

    def press_ctrl_c(result):
        seen.append(result.n_colors)
        if result.moves:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        vcolor.color(GRAPH, max_moves=10**12, callback=press_ctrl_c, rng=0)
    assert caught.type is vcolor.Interrupted
    result = caught.value.result
    check_coloring(GRAPH, result)
    assert (result.n_colors, result.message) == (min(seen), "interrupted")


def test_progress_goes_to_standard_error_and_only_on_request(capsys):
    vcolor.color(GRAPH, max_moves=100)
    assert capsys.readouterr() == ("", "")
    fewest = vcolor.color(GRAPH, max_moves=100, progress=True)
    least = vcolor.k_color(GRAPH, 3, time_limit=0, progress=True)
    out, err = capsys.readouterr()
    ends = [line.rpartition("best: ")[2].rstrip() for line in err.split("\n")]
    assert (out, ends) == ("", [f"{fewest.n_colors} colors", f"cost {least.cost}", ""])


@every_solver
def test_history_follows_the_search(solve):
    result = solve(max_moves=5000, rng=0)
    history = result.history
    assert set(history) == {"moves", "runtime", "k", "best_cost", "mean_cost", "diversity"}
    assert len({len(column) for column in history.values()}) == 1
    assert (np.diff(history["moves"]) >= 0).all()
    assert (np.diff(history["runtime"]) >= 0).all()
    assert history["moves"][-1] == result.moves


@pytest.mark.parametrize("options", [{}, {"equitable": True}, {"weighted": True}])
def test_spent_tables_do_not_wait_for_the_garbage_collector(options):
    graph = vcolor.generators.gnp(40, 0.5, rng=0)
    gc.collect()
    gc.disable()
    try:
        vcolor.k_color(graph, 7 - 4 * ("weighted" in options), max_moves=40_000, rng=0, **options)
        kept = [item for item in gc.get_objects() if isinstance(item, CostMatrix | Walk)]
    finally:
        gc.enable()
    assert not kept
