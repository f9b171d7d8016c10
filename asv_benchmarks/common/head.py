"""Running the C++ solver HEAD."""

import math
import os
import re
import resource
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import vcolor
from asv_benchmarks.common.recount import count_conflicts, require

_GRAPH_FILE, _ANSWER_FILE = "graph.col", "answer.txt"


def solve_with_head(
    executable: str, graph: vcolor.Graph, k: int, steps: int, seed: int, cap: float
) -> tuple[float, int]:
    """CPU seconds to a proper coloring, and the starts that it took.

    HEAD gives up when its population converges. Its own `-r -1` would replay the same seed, so it
    is started again here with a new one.
    """
    # It works in a folder of its own, as it takes short paths only and leaves files.
    with tempfile.TemporaryDirectory() as folder:
        vcolor.write_dimacs(graph, Path(folder, _GRAPH_FILE))
        call, answer = partial(_call, executable, folder, k, steps), Path(folder, _ANSWER_FILE)
        # With no generations it only reads the file, which vcolor is not charged for either.
        reading_seconds = call("-g", 0)[0]
        rng = np.random.default_rng(seed)
        deadline, spent, starts = time.perf_counter() + cap, 0.0, 0
        while (left := deadline - time.perf_counter()) > 0:
            answer.unlink(missing_ok=True)  # HEAD appends
            head_seed = rng.integers(1, 2**30)  # 0 would mean the clock
            # -s counts whole ticks of the clock, the first of which may come at once.
            limit = math.ceil(left) + 1
            seconds, conflicts = call("-d", head_seed, "-s", limit, "-o", _ANSWER_FILE)
            spent, starts = spent + max(seconds - reading_seconds, 1e-3), starts + 1
            if not conflicts:
                recounted = count_conflicts(graph.adjacency, np.loadtxt(answer, int), k)
                require(not recounted, "HEAD's coloring is proper")
                return spent, starts
    return math.inf, starts


def _call(executable: str, folder: str, k: int, steps: int, *options: object) -> tuple[float, int]:
    """The CPU seconds of one process, and the conflicts that it reports."""
    arguments = ("-q", "-w", 10, "-i", steps, *options, _GRAPH_FILE, k)
    before = _children_seconds()
    process = subprocess.run(
        [executable, *map(str, arguments)],
        cwd=folder,
        env={**os.environ, "OMP_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    conflicts = re.search(r"nb conflicted edges: (\d+)", process.stdout)
    if not conflicts:
        raise SystemExit(
            f"{executable} exited with {process.returncode} and no count of conflicts; "
            f"is it HEAD? {process.stderr.strip()}"
        )
    return _children_seconds() - before, int(conflicts[1])


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
