"""Each benchmark once at its smallest size, and the commands on tiny inputs."""

import importlib
import inspect
import json
import math
import pkgutil
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.io import mmwrite

import vcolor
from asv_benchmarks import benchmarks, crosscheck
from asv_benchmarks.benchmarks import inputs
from asv_benchmarks.common import data, recount
from asv_benchmarks.common.report import spread
from asv_benchmarks.reproduce import verdicts
from vcolor._exact.decision import Decision
from vcolor._goals.goal import Goal

pytest.importorskip("resource", reason="the commands need a POSIX system")

from asv_benchmarks import colors_by_time, race, shadoks
from asv_benchmarks.measure import __main__ as measure
from asv_benchmarks.measure import dense, derivatives, frequencies, isolation, large, libraries
from asv_benchmarks.reproduce import __main__ as reproduce
from asv_benchmarks.reproduce import experiments, kicks, page, plan

SCENARIO = """
GENERAL_INFORMATION { SPECTRUM (1, 5); DEFAULT_CO_CELL_SEPARATION 3; }
CELLS { 4 { North; 1; 2; } 7 { South; 1; 2; } }
CELL_RELATIONS { 4 7 { DA 0.3 0.1; } }
"""
# Two diagonals, which cross, and a side.
SQUARE = {"x": [0, 1, 1, 0], "y": [0, 0, 1, 1], "edge_i": [0, 1, 0], "edge_j": [2, 3, 1]}
# Converges unsolved on its first start, as HEAD may, and then gives each vertex its own color.
STAND_IN = """#!/bin/sh
echo "$@" >> {log}
case "$*" in *"-g 0"*) echo "nb conflicted edges: 9"; exit;; esac
if [ {fails} ] || [ ! -e tried ]; then touch tried; echo "nb conflicted edges: 1"; exit; fi
printf '# Finish\\n{colors}\\n' >> answer.txt
echo "nb conflicted edges: 0"
"""


def asv_benchmarks():
    for found in pkgutil.iter_modules(benchmarks.__path__):
        module = importlib.import_module(f"{benchmarks.__name__}.{found.name}")
        for class_name, suite in inspect.getmembers(module, inspect.isclass):
            if suite.__module__ == module.__name__:
                for name in dir(suite):
                    if name.startswith(("time_", "peakmem_", "track_")):
                        yield pytest.param(suite, name, id=f"{found.name}.{class_name}.{name}")


@pytest.mark.parametrize(("suite", "name"), list(asv_benchmarks()))
def test_asv_benchmark_at_its_smallest_size(suite, name):
    axes = suite.params if len(suite.param_names) > 1 else [suite.params]
    smallest, instance = [axis[0] for axis in axes], suite()
    if hasattr(instance, "setup"):
        instance.setup(*smallest)
    value = getattr(instance, name)(*smallest)
    if hasattr(instance, "teardown"):
        instance.teardown(*smallest)
    if name.startswith("track_"):
        assert math.isfinite(json.loads(json.dumps(value)))


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Tiny files under the names of the real ones."""
    contents = {
        "dimacs/GEOM20.col": "p band 3 2\ne 1 2 4\ne 2 3 2\n",
        "dimacs/qwhdec.order18.holes120.1.col": "p edge 2 1\ne 1 2\nf 1 3\nf 2 3 4\n",
        "gset/G43": "4 4\n1 2 1\n2 3 1\n3 4 1\n1 3 1\n",
        "toronto/car-s-91.stu": "0001 0002\n0002 0003\n0004\n",
        "toronto/hec-s-92.stu": "0001 0002\n0002 0003\n0004\n",
        "cost259/K.scen": SCENARIO,
        "cgshop/sqrp7730.json": json.dumps(SQUARE),
        "pauli/H2O_6-31G_jw.txt": "XX\n1\nZZ\n1\nYI\n1\n",
        "pauli/LiH_jw.txt": "XX\n(1+0j)\nZZ\n(1+0j)\nYI\n(1+0j)\n",
    }
    for name, text in contents.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    for name in {*race.CASES, "queen5_5", "myciel6"}:
        vcolor.write_dimacs(vcolor.generators.queen(3), tmp_path / "dimacs" / f"{name}.col")
    (tmp_path / "matrices").mkdir()
    for name in ("nos3", "cryg2500", "can_715"):
        mmwrite(tmp_path / "matrices" / f"{name}.mtx", inputs.stencil(3, 3))
    monkeypatch.setenv("VCOLOR_DATA", str(tmp_path))
    yield tmp_path
    data.dimacs_graph.cache_clear()
    plan.graph_named.cache_clear()


def stand_in(folder, colors="0 1 2 3 4 5 6 7 8", fails=""):
    path = folder / "head"
    path.write_text(STAND_IN.format(log=folder / "calls", colors=colors, fails=fails))
    path.chmod(0o755)
    return str(path)


def test_colors_by_time_ends_at_the_first_k_that_head_misses(files, capsys):
    picture = files / "figures" / "colors.png"
    colors_by_time.main([stand_in(files, fails="yes"), str(picture), "--longest", "0.01"])
    out = capsys.readouterr().out
    assert "| vcolor | 0.01 s | 5 |" in out and "| DSATUR, igraph |" in out
    assert out.count("| HEAD |") == 1 and "| 110 | ∞ |" in out
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(sys.platform != "linux", reason="it is Linux that hands a peak down")
def test_a_subprocess_does_not_report_the_peak_of_its_parent():
    ballast = np.ones(300_000_000, np.int8)
    megabytes = ballast.nbytes / 1e6
    assert 1 < isolation.in_subprocess(isolation.peak_megabytes) < megabytes
    del ballast
    assert isolation.peak_megabytes() > megabytes


def test_race_restarts_head_with_new_seeds(files, capsys):
    race.main([stand_in(files), "le450_15c", "--seeds", "2", "--first-seed", "7", "--shuffle"])
    out = capsys.readouterr().out
    assert "seed 8: HEAD" in out and "starts: 2" in out
    assert out.count("| 2 of 2 |") == 2
    calls = [line.split() for line in (files / "calls").read_text().splitlines()]
    assert len({call[call.index("-d") + 1] for call in calls if "-d" in call}) == 4


def test_head_may_sit_out_later_seeds(files, capsys):
    race.main([stand_in(files), "le450_15c", "--seeds", "3", "--head-seeds", "1"])
    out = capsys.readouterr().out
    assert "| 1 of 1 |" in out and "| 3 of 3 |" in out


def test_race_counts_a_failure_as_infinite(files, capsys):
    race.main([stand_in(files, fails="yes"), "le450_15c", "--seeds", "1", "--cap", "0.05"])
    assert "| 0 of 1 | ∞ | 1 of 1 |" in capsys.readouterr().out


def test_shadoks_coloring_is_recounted(files, capsys):
    def run(colors):
        answer = json.dumps({"num_colors": 2, "colors": colors, "meta": {"elapsed_time": 0.5}})
        (program := files / "shadoks").write_text(f"#!/bin/sh\necho '{answer}' > a.sol.json\n")
        program.chmod(0o755)
        shadoks.main([str(program), "sqrp7730", "--seeds", "1"])

    run([0, 1, 0])
    assert "| sqrp7730 | 2 | 0.5 |" in capsys.readouterr().out
    with pytest.raises(recount.WrongAnswer):
        run([0, 0, 1])


def test_race_recounts_heads_coloring(files):
    with pytest.raises(recount.WrongAnswer):
        race.main([stand_in(files, colors="0 0 2 3 4 5 6 7 8"), "le450_15c"])


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("breadth queen5_5 --seeds 2", "| queen5_5 | 9 | 5 | 5 |"),
        ("hard DSJC1000.5 DSJC1000.5-at-83", "| DSJC1000.5 | 0.02 | 5 |"),
        ("proofs wheel-1000 G70-0.5", "| wheel-1000 | 1000 | 0.02 | 4 |"),
        ("cuts G43-2 G43-3-tiny", "| G43 | 3 | 1e-09 | 8573 | 4 |"),
        ("constraints DSJC250.5", "| DSJC250.5 | 9 | 29 | 5 |"),
        ("constraints car-s-91", "| car-s-91 | 4 | 1550 | 2 | 2 |"),
        ("constraints qwhdec.order18.holes120.1", "| 18 | 1 of 1 | 0 |"),
        ("timetables car-s-91", "| car-s-91 | 35 |  | 0.02 | "),
        ("timetables replan-seats", "| hec-s-92 | 800 | "),
        ("timetables myciel6", "| myciel6 | 10 | 0.02 | "),
        ("stuck --scale 0.01", "| matchings | 100 | "),
        ("frequencies K GEOM20", "| GEOM20 | 3 | 21 | 21 | 0 |"),
        ("channel-crossovers K", "| K | 0"),
        ("workers DSJC250.5", "| DSJC250.5 | 28 | 2 |"),
        ("peers le450_15c", "vcolor, equal time"),
        ("derivatives nos3 cryg2500 nos3-substitution can_715", "| nos3 | hessian | 9 |"),
        ("derivatives arrowhead-both --scale 1e-3", "| arrowhead-both | 298 | 3 |"),
        ("recovery band-5 robertson-BDF --scale 1e-3", "| band-5 | 971 | "),
        ("derivatives arrowhead-hessian --scale 1e-3", "| arrowhead-hessian | 298 | 2 |"),
        ("pauli LiH LiH-qubit-wise", "| LiH-qubit-wise | 3 | 3 | 3 | 0% | 3 |"),
        ("dense sqrp7730", "| sqrp7730 | 0.02 | 3 | 2 | 2 |"),
        ("dense H2O_6-31G", "| H2O_6-31G | 0.02 | 3 | 2 | 2 |"),
        ("overrun sqrp7730", "| sqrp7730 | "),
        ("work small-equitable million --scale 1e-4", "| Rebalancing | "),
        ("large --scale 1e-4", "| path | 100 | 99 | color, 0.02 s | 2 |"),
    ],
)
def test_measure(files, capsys, monkeypatch, arguments, expected):
    for suite in (
        dense,
        derivatives,
        frequencies,
        large,
    ):  # a process for each is too slow
        monkeypatch.setattr(suite, "in_subprocess", lambda function, *given: function(*given))
    measure.main([*arguments.split(), "--time-limit", "0.02"])
    assert expected in capsys.readouterr().out


def test_the_crosscheck_agrees_and_sees_a_false_proof(capsys, monkeypatch):
    crosscheck.main(["--seeds", "5"])
    assert "agrees on all 5" in capsys.readouterr().out
    monkeypatch.setattr(Decision, "refuted", True)
    monkeypatch.setattr(Goal, "_greedy_colorings", lambda self: [np.arange(self._graph.n)])
    with pytest.raises(recount.WrongAnswer):
        crosscheck.main(["--seeds", "100"])


def test_measure_in_a_subprocess(files, capsys):
    measure.main(["frequencies", "K", "--time-limit", "0.02"])
    assert "| K | 4 |  | 0.2 |" in capsys.readouterr().out


def test_a_missing_peer_is_skipped(files, capsys, monkeypatch):
    monkeypatch.setattr(libraries, "find_spec", lambda name: None)
    measure.main(["peers", "le450_15c", "--time-limit", "0.02"])
    out = capsys.readouterr().out
    assert "gcol is not installed" in out and "GCol TabuCol" not in out


def test_missing_data_is_named(monkeypatch):
    monkeypatch.delenv("VCOLOR_DATA", raising=False)
    with pytest.raises(SystemExit, match="VCOLOR_DATA"):
        measure.main(["cuts"])


@pytest.mark.parametrize(
    ("main", "arguments"),
    [
        (measure.main, ["breadth", "no-such-graph"]),
        (measure.main, ["breadth", "--seeds", "0"]),
        (race.main, ["no-such-executable"]),
        (race.main, [sys.executable, "--cap", "nan"]),
        (reproduce.main, ["--scale", "-1"]),
    ],
)
def test_bad_arguments(main, arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2


def test_reproduction_resumes_and_keeps_its_notes(files, capsys, monkeypatch):
    pytest.importorskip("matplotlib")
    written, run, started = files / "docs" / "page.md", reproduce.run, []
    arguments = ["--full", "--scale", "1e-4", "--results", str(files), "--page", str(written)]

    def interrupted_once(job, checkpoint):
        started.append(job)
        if len(started) == 3:
            raise KeyboardInterrupt
        return run(job, checkpoint)

    monkeypatch.setattr(reproduce, "run", interrupted_once)
    with pytest.raises(SystemExit, match="130"):
        reproduce.main(arguments)
    reproduce.main(arguments)
    assert "of which 2 are saved" in capsys.readouterr().out
    runs = len(plan.jobs(plan.FULL, 1e-4))
    assert len(started) == runs + 1

    noted = written.read_text("utf-8").replace(page.NOTES_END, f"A remark.\n{page.NOTES_END}")
    written.write_text(noted, "utf-8")
    reproduce.main(arguments)
    assert len(started) == runs + 1
    assert written.read_text("utf-8") == noted
    both = noted + written.with_name("page-tables.md").read_text("utf-8")
    assert len(list((written.parent / "figures").glob("*.png"))) == both.count("](figures/")


def test_a_run_goes_on_from_its_checkpoint_as_if_unbroken(tmp_path, monkeypatch):
    job = plan.Job("gpb", "gnp(125, 0.5)", 15, vcolor.GPB(6, 3), seed=0, moves=6000)
    monkeypatch.setattr(experiments, "SAVE_EVERY", 0)
    whole = experiments.evolve(job, tmp_path / "state")
    monkeypatch.setattr(experiments.Evolution, "__init__", None)  # so that it cannot start again
    resumed = experiments.evolve(job, tmp_path / "state")
    assert whole["generations"] > 2
    assert resumed | {"seconds": 0} == whole | {"seconds": 0}


def test_quick_reproduction_needs_no_data_and_reports_caps(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.delenv("VCOLOR_DATA", raising=False)
    trials = [trial for trial in plan.QUICK.trials if trial.graph != "gnp(1000, 0.5)"]
    trials += [trial._replace(graph="gnp(125, 0.5)") for trial in plan.QUICK.trials[len(trials) :]]
    monkeypatch.setattr(reproduce, "QUICK", plan.QUICK._replace(trials=trials))
    reproduce.main(["--scale", "1e-4", "--processes", "2", "--results", str(tmp_path)])
    assert "ours, capped at" in Path(tmp_path, "quick", "reproduction-tables.md").read_text("utf-8")


def test_verdicts_follow_the_numbers():
    assert verdicts.on_colors(1, [5], 100) == verdicts.AGREES
    assert verdicts.on_colors(0, [5, 900], 100) == verdicts.OPEN
    assert verdicts.on_colors(0, [400, 900], 100) == verdicts.DISAGREES
    assert verdicts.on_moves(10, 100) == verdicts.on_share(0.1, 0.18) == verdicts.DISAGREES
    assert verdicts.beats([-0.5, 1, 1], [2, 2, 2])
    assert not verdicts.beats([-0.5, 1, 2], [2, 2, 2])
    assert not verdicts.beats([2, 2, 2], [2, 2, 2])
    assert not verdicts.beats([-0.5], [2])
    first, second = [3, 4, 9, 5], [1, 2, 1, 1, 3, 2]
    welch = stats.ttest_ind(first, second, equal_var=False).confidence_interval()
    assert verdicts.interval_of_difference(first, second) == pytest.approx(tuple(welch))
    assert verdicts.interval_of_difference([3, 3], [1, 1]) == (2, 2)


def test_steepest_descent_moves_the_vertex_that_gains_most():
    star = vcolor.Graph.from_edges([(0, 3), (1, 3), (2, 3)])
    population = np.array([[0, 0, 0, 0], [1, 1, 1, 0]])
    assert kicks.steepest_descent(star, population, 2).tolist() == [[0, 0, 0, 1], [1, 1, 1, 0]]


def test_a_median_counts_failures():
    assert spread([1, np.inf, np.inf]) == "∞ (1 to ∞)"
