"""Large generated graphs, beside igraph. Each run has a process of its own."""

import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, load_npz, save_npz

import vcolor
from asv_benchmarks.benchmarks.inputs import mesh
from asv_benchmarks.common.recount import count_colors, require, require_equitable
from asv_benchmarks.common.report import Row, figure, print_table, spread
from asv_benchmarks.measure import large_graphs, libraries
from asv_benchmarks.measure.isolation import in_subprocess, peak_megabytes
from asv_benchmarks.measure.settings import Settings


class Case(NamedTuple):
    build: Callable[[int], csr_array]
    vertices: int
    task: str  # "color", "equitable", "read", or a strategy of greedy_color
    seconds: float | None = None
    igraph_method: str | None = "dsatur"


class Outcome(NamedTuple):
    colors: float  # NaN where the task is to read
    seconds: float
    megabytes: float


_SPARSE = large_graphs.random_sparse
CASES = {
    "largest-first-tenth": Case(_SPARSE, 10**5, "largest_first", None, "colored_neighbors"),
    "largest-first": Case(_SPARSE, 10**6, "largest_first", None, "colored_neighbors"),
    "dsatur": Case(_SPARSE, 10**5, "dsatur"),
    "degree-10": Case(_SPARSE, 10**6, "color", 30),
    "degree-22": Case(partial(_SPARSE, mean_degree=22), 10**6, "color", 60),
    "path": Case(large_graphs.path, 10**6, "color", 3),
    "pentadiagonal": Case(large_graphs.pentadiagonal_columns, 10**5, "color", 10),
    "stencil-tenth": Case(large_graphs.stencil_columns, 10**4, "color", 10),
    "stencil": Case(large_graphs.stencil_columns, 10**5, "color", 10),
    "mesh": Case(mesh, 10**5, "color", 10),
    "mesh-equitable": Case(mesh, 10**5, "equitable", 10, None),
    # Handing 25 million edges to igraph takes gigabytes, so vcolor's DSATUR is the yardstick.
    "dense-dsatur": Case(large_graphs.random_dense, 10**4, "dsatur", None, None),
    "dense": Case(large_graphs.random_dense, 10**4, "color", 60, None),
    "read-tenth": Case(_SPARSE, 10**5, "read", None, None),
    "read": Case(_SPARSE, 10**6, "read", None, None),
}
PEERS = ("igraph",)
HEADER = (
    *("Case", "Vertices", "Edges", "Task", "Colors", "Seconds", "Peak MB"),
    *("igraph method", "Colors", "Seconds", "Peak MB"),
)
_FEWEST_VERTICES = 25


def write_input(case: Case, scale: float, path: Path) -> tuple[int, int]:
    """Save the graph, so that generating it is no part of a peak; return its size."""
    matrix = case.build(max(round(case.vertices * scale), _FEWEST_VERTICES)).astype(np.int8)
    save_npz(path, matrix, compressed=False)
    if case.task == "read":
        vcolor.write_dimacs(matrix, path.with_suffix(".col"))
    return matrix.shape[0], matrix.nnz // 2


def timed(call: libraries.Call) -> tuple[object, float, float]:
    started = time.perf_counter()
    return call(), time.perf_counter() - started, peak_megabytes()


def run_vcolor(task: str, seconds: float | None, seed: int, path: Path) -> Outcome:
    if task == "read":
        graph, *spent = timed(lambda: vcolor.read_graph(path.with_suffix(".col")))
        require(not (graph.adjacency != load_npz(path)).nnz, "the graph reads back")
        return Outcome(np.nan, *spent)
    matrix, equitable = load_npz(path), task == "equitable"
    if seconds is None:
        colors, *spent = timed(lambda: vcolor.greedy_color(matrix, task, rng=seed))
    else:
        search = partial(vcolor.color, equitable=equitable, time_limit=seconds, rng=seed)
        colors, *spent = timed(lambda: search(matrix).colors)
    if equitable:
        require_equitable(colors)
    return Outcome(count_colors(matrix, colors), *spent)


def run_igraph(method: str, path: Path) -> Outcome:
    matrix = load_npz(path)
    colors, *spent = timed(libraries.igraph_greedy(matrix, method))
    return Outcome(count_colors(matrix, colors), *spent)


def rows(settings: Settings, path: Path) -> Iterator[Row]:
    for name in settings.cases:
        case = CASES[name]
        vertices, edges = in_subprocess(write_input, case, settings.scale, path)
        seconds = case.seconds and settings.seconds(case.seconds)
        runs = [in_subprocess(run_vcolor, case.task, seconds, s, path) for s in settings.seeds]
        peer = ["-"] * 4
        if case.igraph_method and libraries.installed_peers(PEERS):
            outcome = in_subprocess(run_igraph, case.igraph_method, path)
            peer = [case.igraph_method, *map(figure, outcome)]
        task = f"{case.task}, {seconds:g} s" if seconds else case.task
        ours = map(spread, zip(*runs, strict=True))
        yield name, f"{vertices:,}", f"{edges:,}", task, *ours, *peer


def measure(settings: Settings) -> None:
    libraries.note_missing_peers(PEERS)
    with tempfile.TemporaryDirectory() as folder:
        print_table(HEADER, rows(settings, Path(folder, "graph.npz")))
    print("vcolor's time starts from a SciPy matrix, and igraph's from its own finished graph.")
    print("A peak is that of the whole process, the matrix and the building of a graph included.\n")
