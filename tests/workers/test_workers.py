"""Islands on processes and executors."""

import multiprocessing
import os
import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from unittest import mock

import numpy as np
import pytest
from coloring_reference import (
    METHODS,
    assert_same_run,
    check_coloring,
    check_k_coloring,
    frequency_arguments,
    random_constraints,
)

import vcolor
from vcolor._methods import gpb
from vcolor._searches.genetic import GeneticSearch
from vcolor._workers.dispatch import Workers

GRAPH = vcolor.generators.gnp(60, 0.5, rng=0)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and process groups")


def solve(workers, **options):
    return vcolor.color(GRAPH, workers=workers, max_moves=20_000, rng=0, **options)


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as executor:
        yield executor


@pytest.fixture
def expected(threads):
    return solve(threads)


def test_our_own_pool_repeats_and_leaves_no_process(expected):
    before = set(multiprocessing.active_children())
    result = solve(2)
    assert set(multiprocessing.active_children()) <= before
    check_coloring(GRAPH, result)
    assert_same_run(result, expected)
    assert 0 < result.moves <= 20_000


def test_one_worker_needs_no_code_for_processes():
    script = (
        "import sys, vcolor\n"
        "vcolor.color(vcolor.generators.queen(6), max_moves=100)\n"
        "print([name for name in sys.modules if name.startswith('vcolor._workers')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_an_island_travels_without_the_graph():
    sizes = []

    class Weighing(ThreadPoolExecutor):
        def submit(self, function, task, *arguments):
            sizes.append(len(getattr(task, "island", b"")))
            return super().submit(function, task, *arguments)

    graph = vcolor.generators.gnp(400, 0.9, rng=0)
    with Weighing(2) as executor:
        method = vcolor.HCA(population=2)
        vcolor.k_color(graph, 80, method=method, workers=executor, max_moves=5000, rng=0)
    assert 0 < max(sizes) < graph.n_edges


def test_all_cores(expected):
    with mock.patch("vcolor._workers.pool.core_count", return_value=2):
        assert_same_run(solve(-1), expected)


def test_a_users_pool_is_left_running(expected):
    with ProcessPoolExecutor(2) as executor:
        assert_same_run(solve(executor), expected)
        assert executor.submit(abs, -1).result() == 1


@pytest.fixture
def client():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_a_dask_cluster(client, expected):
    assert_same_run(solve(client.get_executor()), expected)
    assert client.submit(abs, -1).result() == 1
    with pytest.raises(TypeError, match="get_executor"):
        solve(client)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_constraints_initial_and_methods_combine_with_workers(threads, method):
    rng = np.random.default_rng(0)
    constraints = random_constraints(rng, 60, 6, ["allowed", "equitable"])
    options = {"method": method, "initial": rng.integers(6, size=60), "max_moves": 2500}
    result = vcolor.k_color(GRAPH, 6, workers=threads, rng=0, **options, **constraints)
    check_k_coloring(GRAPH, 6, result, **constraints)
    assert 0 < result.moves <= 2500


def test_frequency_plans_and_time_limits_with_workers(threads):
    arguments = frequency_arguments(np.random.default_rng(0), 20, 5)
    problem = vcolor.FrequencyProblem(**arguments | {"co_channel": np.ones((20, 20))})
    plan = vcolor.assign_frequencies(problem, workers=threads, time_limit=0.1, rng=0)
    assert (plan.interference, plan.violations) == problem.evaluate(plan.channels)
    assert plan.message == "time_limit was reached"


def test_a_round_that_needs_no_move_does_not_end_the_search(threads):
    """Some of a large random population color so small a graph by chance."""
    cycle = vcolor.Graph.from_edges([(v, (v + 1) % 15) for v in range(15)])
    with mock.patch("vcolor._goals.goal.starting_colorings", return_value=[np.arange(15)]):
        result = vcolor.color(cycle, method="gpb", workers=threads, max_moves=10**9, rng=0)
    assert result.n_colors == 3


def test_the_end_of_a_round_does_not_cut_a_descent_short(threads):
    """A descent cannot pause, so only the end of the whole budget may stop it."""
    descend, cut_short = gpb.vertex_descent, []

    def watched_descent(walk, budget, *given, **options):
        finished = descend(walk, budget, *given, **options)
        cut_short.append(budget.reason not in ("", "max_moves was reached"))
        return finished

    with mock.patch.object(gpb, "vertex_descent", watched_descent):
        vcolor.k_color(GRAPH, 9, method="gpb", workers=threads, max_moves=100_000, rng=0)
    assert set(cut_short) == {False}


def test_the_graph_is_sent_once():
    problems = []

    class Counting(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            problems.append(any(isinstance(argument, bytes) for argument in arguments))
            return super().submit(function, *arguments)

    def stop_after_some_rounds(result):
        if len(problems) > 8:
            raise StopIteration

    with Counting(2) as executor:
        vcolor.color(GRAPH, workers=executor, time_limit=60, callback=stop_after_some_rounds)
    assert len(problems) > 8
    assert problems == [True, True] + [False] * (len(problems) - 2)


def test_a_killed_worker_changes_nothing(expected):
    before = set(multiprocessing.active_children())
    play, killed = Workers.play, []

    def play_and_kill(*arguments):
        islands = play(*arguments)
        if not killed:
            killed.append((set(multiprocessing.active_children()) - before).pop())
            killed[0].kill()
            killed[0].join()
        return islands

    with (
        # A worker that dies before any has answered is an error, so await a slow start.
        mock.patch("vcolor._workers.dispatch._LEAST_PATIENCE", 60),
        mock.patch.object(Workers, "play", play_and_kill),
        pytest.warns(UserWarning, match="a worker failed"),
    ):
        result = solve(2)
    assert set(multiprocessing.active_children()) <= before
    assert_same_run(result, expected)


def test_cancelled_tasks_are_played_here(expected):
    """As when its owner shuts an executor down with `cancel_futures`."""

    class Cancelling(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            future = Future()
            future.cancel()
            return future

    with Cancelling(2) as executor, pytest.warns(UserWarning, match="a worker failed"):
        assert_same_run(solve(executor, time_limit=20), expected)


def test_a_fork_server_that_dies_on_the_script_gives_the_hint():
    """Python 3.14 imports the script there, and `submit` then meets a broken connection."""
    with (
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor,
        mock.patch.object(executor, "submit", side_effect=ConnectionResetError),
        pytest.raises(RuntimeError, match="__main__"),
    ):
        solve(executor)


def test_the_search_goes_on_here_until_slow_workers_have_started(expected):
    started, rounds = threading.Event(), []

    class Counting(ThreadPoolExecutor):
        def submit(self, function, task, *arguments):
            rounds.append(hasattr(task, "island"))
            return super().submit(function, task, *arguments)

    def start_after_some_moves(result):
        if result.moves:
            started.set()

    with (
        Counting(2, initializer=lambda: started.wait(60)) as executor,
        pytest.warns(UserWarning, match="have not started; the search goes on") as caught,
    ):
        assert_same_run(solve(executor, callback=start_after_some_moves), expected)
    assert (len(caught), sum(rounds) > 2) == (1, True)


def test_a_dask_cluster_that_loses_all_workers(client, expected):
    def scale_down(result):
        if result.moves and client.nthreads():
            # Dask would refuse to retire them gracefully while they hold results.
            for worker in client.cluster.workers.values():
                client.sync(worker.close)

    with pytest.warns(UserWarning, match="the search goes on in this process"):
        assert_same_run(solve(client.get_executor(), callback=scale_down), expected)
    with pytest.warns(UserWarning, match="the workers have not started"):
        assert solve(client.get_executor(), time_limit=60).moves


def test_the_executor_of_a_closed_dask_client_is_refused(client):
    executor = client.get_executor()
    client.close()
    with pytest.raises(ValueError, match="Dask client is closed"):
        solve(executor)


def test_an_executor_that_is_shut_down_is_refused(threads):
    threads.shutdown()
    with pytest.raises(ValueError, match="workers: the executor takes no task"):
        solve(threads)


@pytest.fixture
def start_script(tmp_path):
    """Starts a script in a process group of its own."""
    started = []

    def start(source):
        script = tmp_path / "script.py"
        script.write_text(textwrap.dedent(source))
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen([sys.executable, script], start_new_session=True, **pipes))
        return started[-1]

    yield start
    for process in started:
        if process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.communicate()


ENDLESS_SEARCH = """
    import multiprocessing, signal, vcolor

    def report(result):
        if result.moves:
            print(result.n_colors, flush=True)

    if __name__ == "__main__":
        signal.signal(signal.SIGINT, signal.default_int_handler)
        # Ctrl-C is for workers that run: a fork server that is still importing would report it.
        multiprocessing.set_forkserver_preload(["vcolor._workers.dispatch"])
        (first := multiprocessing.Process()).start()
        first.join()
        graph = vcolor.generators.gnp(60, 0.5, rng=0)
        try:
            vcolor.color(graph, workers=2, time_limit=100, callback=report, rng=0)
        except vcolor.Interrupted as interruption:
            colors = interruption.result.colors
            left = multiprocessing.active_children()
            print(colors.max() + 1, vcolor.is_proper(graph, colors), len(left))
"""


@posix_only
def test_ctrl_c_keeps_the_best_coloring_and_leaves_no_process(start_script):
    process = start_script(ENDLESS_SEARCH)
    reported = int(process.stdout.readline())
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does
    out, err = process.communicate(timeout=60)
    count, *rest = out.splitlines()[-1].split()
    assert int(count) <= reported
    assert (rest, err, process.returncode) == (["True", "0"], "", 0)


@posix_only
def test_workers_do_not_outlive_a_killed_parent(start_script):
    process = start_script(ENDLESS_SEARCH)
    process.stdout.readline()
    process.kill()
    # The workers share the pipes, which therefore close only once all have ended.
    assert process.communicate(timeout=60)[1].count("Traceback") == 0


@posix_only
@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_script_without_a_main_guard_is_told_so(start_script, method):
    process = start_script(
        f"""
        import multiprocessing, vcolor
        multiprocessing.set_start_method("{method}", force=True)
        vcolor.color(vcolor.generators.gnp(300, 0.5, rng=0), workers=2, time_limit=100)
        """
    )
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 1
    assert 'call vcolor under `if __name__ == "__main__":`' in errors


def test_islands_exchange_members(monkeypatch):
    graph, migrants = vcolor.generators.gnp(60, 0.5, rng=0), []
    offer = GeneticSearch.offer
    monkeypatch.setattr("vcolor._workers.islands.Tuning.migration_work", 0)
    monkeypatch.setattr(
        GeneticSearch, "offer", lambda *given: migrants.append(given[1]) or offer(*given)
    )
    with ThreadPoolExecutor(2) as executor:
        method = vcolor.HCA(population=4, steps=50)  # which has no other search to send migrants
        vcolor.k_color(graph, 8, method=method, workers=executor, max_moves=10_000, rng=0)
    assert migrants
    assert all(vcolor.conflicts(graph, migrant.colors) == migrant.score for migrant in migrants)
