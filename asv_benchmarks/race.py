"""Race vcolor's default k_color against the C++ solver HEAD, in turns on one core."""

import argparse
import math
import os
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import vcolor
from asv_benchmarks.common.arguments import add_seed_options, chosen_cases, positive_number
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.recount import count_conflicts, require
from asv_benchmarks.common.report import Row, figure, machine, print_table, spread


class Case(NamedTuple):
    k: int
    head_steps: int  # HEAD's -i, tuned for the graph
    seeds: int
    cap: float  # seconds


class Heat(NamedTuple):
    """The CPU seconds of one seed."""

    head: float | None  # None where HEAD sat out
    vcolor: float


CASES = {
    "DSJC250.5": Case(28, 6000, 5, 60),
    "flat300_28_0": Case(31, 4000, 5, 60),
    "le450_15c": Case(15, 5600, 5, 60),
    "le450_25c": Case(26, 30000, 5, 60),
    "DSJC500.5": Case(48, 8000, 3, 300),
    "flat1000_76_0": Case(83, 20000, 1, 600),
    "DSJC1000.5": Case(84, 20000, 1, 600),
}
HEADER = ("Graph", "k", "HEAD solved", "HEAD, CPU s", "vcolor solved", "vcolor, CPU s", "Ratio")


class Head:
    """HEAD on one graph. It works in `folder`, as it takes short paths only and leaves files."""

    def __init__(
        self, executable: str, graph: vcolor.Graph, k: int, steps: int, folder: Path
    ) -> None:
        self._executable, self._graph, self._folder = executable, graph, folder
        self._k, self._steps = k, steps
        vcolor.write_dimacs(graph, folder / "graph.col")
        # With no generations it only reads the file, which vcolor is not charged for either.
        self._reading_seconds = self._call("-g", 0)[0]

    def _call(self, *options: object) -> tuple[float, int]:
        """The CPU seconds of one process, and the conflicts that it reports."""
        arguments = ("-q", "-w", 10, "-i", self._steps, *options)
        before = _children_seconds()
        process = subprocess.run(
            [self._executable, *map(str, arguments), "graph.col", str(self._k)],
            cwd=self._folder,
            env={**os.environ, "OMP_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
        )
        conflicts = re.search(r"nb conflicted edges: (\d+)", process.stdout)
        if not conflicts:
            raise SystemExit(
                f"{self._executable} exited with {process.returncode} and no count of conflicts; "
                f"is it HEAD? {process.stderr.strip()}"
            )
        return _children_seconds() - before, int(conflicts[1])

    def solve(self, seed: int, cap: float) -> tuple[float, int]:
        """CPU seconds to a proper coloring, and the starts that it took.

        HEAD gives up when its population converges. Its own `-r -1` would replay the same seed,
        so it is started again here with a new one.
        """
        rng, answer = np.random.default_rng(seed), self._folder / "answer.txt"
        deadline, spent, starts = time.perf_counter() + cap, 0.0, 0
        while (left := deadline - time.perf_counter()) > 0:
            answer.unlink(missing_ok=True)  # HEAD appends
            head_seed = rng.integers(1, 2**30)  # 0 would mean the clock
            # -s counts whole ticks of the clock, the first of which may come at once.
            limit = math.ceil(left) + 1
            seconds, conflicts = self._call("-d", head_seed, "-s", limit, "-o", answer.name)
            spent, starts = spent + max(seconds - self._reading_seconds, 1e-3), starts + 1
            if not conflicts:
                colors = np.loadtxt(answer, int)
                recounted = count_conflicts(self._graph.adjacency, colors, self._k)
                require(not recounted, "HEAD's coloring is proper")
                return spent, starts
        return math.inf, starts


def head_executable(text: str) -> str:
    if not (executable := shutil.which(text)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable")
    return os.path.abspath(executable)


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve_with_vcolor(graph: vcolor.Graph, k: int, seed: int, cap: float) -> tuple[float, int]:
    """CPU seconds to a proper coloring, and the moves that it took."""
    started = time.process_time()
    result = vcolor.k_color(graph, k, time_limit=cap, rng=seed)
    seconds = time.process_time() - started
    require(count_conflicts(graph.adjacency, result.colors, k) == result.cost, "the cost is right")
    return seconds if result.proper else math.inf, result.moves


def shuffled(graph: vcolor.Graph, seed: int) -> vcolor.Graph:
    order = np.random.default_rng(seed).permutation(graph.n_vertices)
    return vcolor.Graph(graph.adjacency[order][:, order])


def heats(name: str, options: argparse.Namespace) -> Iterator[Heat]:
    case = CASES[name]
    cap = options.cap or case.cap
    for seed in range(options.first_seed, options.first_seed + (options.seeds or case.seeds)):
        graph = shuffled(dimacs_graph(name), seed) if options.shuffle else dimacs_graph(name)
        heat = f"{name}, k = {case.k}, seed {seed}:"
        theirs = None
        if seed < options.first_seed + options.head_seeds:
            with tempfile.TemporaryDirectory() as folder:
                head = Head(options.head, graph, case.k, case.head_steps, Path(folder))
                theirs, starts = head.solve(seed, cap)
            print(heat, f"HEAD {figure(theirs)} s, starts: {starts}", flush=True)
        ours, moves = solve_with_vcolor(graph, case.k, seed, cap)
        print(heat, f"vcolor {figure(ours)} s, moves: {moves:,}", flush=True)
        yield Heat(theirs, ours)


def summary(name: str, times: list[Heat]) -> Row:
    theirs = [heat.head for heat in times if heat.head is not None]
    ours = [heat.vcolor for heat in times]
    row: list[object] = [name, CASES[name].k]
    for seconds in (theirs, ours):
        row += [f"{sum(map(math.isfinite, seconds))} of {len(seconds)}", spread(seconds)]
    return [*row, figure(statistics.median(ours) / statistics.median(theirs))]


def parse(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m asv_benchmarks.race", description=__doc__)
    parser.add_argument("head", type=head_executable, help="the path of a HEAD executable")
    parser.add_argument("graphs", nargs="*", help=f"of {', '.join(CASES)} (all)")
    add_seed_options(parser, "5, or fewer on the large graphs")
    parser.add_argument(
        "--head-seeds", type=positive_number, default=math.inf, help="how many HEAD runs (all)"
    )
    parser.add_argument("--cap", type=positive_number, help="seconds for a run (60 to 600)")
    parser.add_argument("--shuffle", action="store_true", help="renumber the vertices by seed")
    parser.add_argument("--core", type=int, help="pin both solvers to this core (Linux)")
    options = parser.parse_intermixed_args(argv)
    options.graphs = chosen_cases(parser, options.graphs, CASES)
    if options.core is not None:
        try:
            os.sched_setaffinity(0, {options.core})
        except (AttributeError, OSError, ValueError):
            parser.error(f"cannot pin to core {options.core}")
    return options


def main(argv: list[str] | None = None) -> None:
    options = parse(argv)
    for name in options.graphs:
        dimacs_graph(name)  # a missing file is better found now
    times: dict[str, list[Heat]] = {}
    try:
        for name in options.graphs:
            for heat in heats(name, options):
                times.setdefault(name, []).append(heat)
    finally:
        print()
        print_table(HEADER, (summary(name, pairs) for name, pairs in times.items()))
        print("Medians and ranges; a run that hit its cap counts as ∞. The ratio is vcolor's")
        print(f"median over HEAD's. {machine()}.")


if __name__ == "__main__":
    main()
