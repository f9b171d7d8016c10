"""The command as a process, when it is asked to end."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import vcolor

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")

SIGNALED_IN_THE_SEARCH = """
import os, signal, sys
from vcolor._cli import main, outputs
from vcolor._scheduler.budget import Budget

def signaling(function, is_due):
    def call(*arguments):
        if is_due(*arguments):
            os.killpg(0, int(sys.argv[1]))
        return function(*arguments)
    return call

if __name__ == "__main__":
    signal.signal(int(sys.argv[1]), signal.SIG_DFL)
    Budget.log = signaling(Budget.log, lambda budget, _: budget.moves)
    outputs.write = signaling(outputs.write, lambda *_: True)
    sys.exit(main(sys.argv[2:]))
"""
INTERRUPTING_THE_IMPORT = """
import os, signal, sys

def interrupt(event, arguments):
    if event == "import" and arguments[0] == "numpy":
        os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(interrupt)
"""


def run(*arguments, **options):
    return subprocess.run(
        arguments, capture_output=True, text=True, start_new_session=True, timeout=100, **options
    )


@pytest.mark.parametrize(("name", "workers"), [("SIGTERM", "1"), ("SIGTERM", "2"), ("SIGHUP", "1")])
def test_the_best_so_far_is_written(tmp_path, name, workers):
    graph, number = vcolor.generators.gnp(150, 0.5, rng=0), getattr(signal, name)
    vcolor.write_dimacs(graph, tmp_path / "graph.col")
    (tmp_path / "script.py").write_text(SIGNALED_IN_THE_SEARCH)
    flags = ["graph.col", "-o", "out.csv", "--time-limit", "90", "--workers", workers]
    process = run(sys.executable, "script.py", str(number.value), *flags, cwd=tmp_path)
    assert (process.returncode, process.stderr) == (128 + number, "")
    assert "interrupted" in process.stdout
    colors = np.loadtxt(tmp_path / "out.csv", int, delimiter=",", skiprows=1)[:, 1]
    assert vcolor.is_proper(graph, colors)


@pytest.mark.parametrize(
    "command", [[sys.executable, "-m", "vcolor"], [Path(sys.executable).with_name("vcolor")]]
)
def test_ctrl_c_while_it_imports_gives_one_line(tmp_path, command):
    if not os.path.exists(command[0]):
        pytest.skip("the command is not installed")
    (tmp_path / "sitecustomize.py").write_text(INTERRUPTING_THE_IMPORT)
    process = run(*command, "--demo", env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert process.returncode == 130
    assert process.stderr == "vcolor: interrupted: the output is missing or incomplete\n"


def test_a_closed_terminal_does_not_cost_the_answer(tmp_path):
    pty = pytest.importorskip("pty")
    vcolor.write_dimacs(vcolor.generators.gnp(150, 0.5, rng=0), tmp_path / "graph.col")
    master, terminal = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "vcolor", "graph.col", "-o", "out.csv", "--time-limit", "90"],
        cwd=tmp_path,
        stdout=terminal,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        os.read(master, 1)  # The progress bar shows that there is a coloring.
        os.close(master)
        process.send_signal(signal.SIGHUP)
    assert process.returncode == 129
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 151


def test_the_library_leaves_ctrl_c_alone():
    script = (
        "import signal; a = signal.getsignal(2); import vcolor; print(signal.getsignal(2) is a)"
    )
    assert run(sys.executable, "-c", script).stdout == "True\n"
