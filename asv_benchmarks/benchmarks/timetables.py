"""The best proper coloring, and the problems that need Kempe chains."""

import pathlib
import tempfile

import numpy as np

import vcolor

from .inputs import CARTER, dense_graph, exam_clashes, planar_map, random_matchings


class Timetables:
    params = (40, 600, 20_000)
    param_names = ("exams",)

    def setup(self, n: int) -> None:
        self.graph = vcolor.Graph(exam_clashes(n))
        self.search = {"max_moves": 50 * n + 20_000, "rng": 0}
        self.old = vcolor.k_color(self.graph, 20, **self.search).colors
        self.old[:: n // 4] = np.roll(self.old, 1)[:: n // 4]  # a few clashes

    def time_proximity(self, n: int) -> None:
        self.track_proximity(n)

    def peakmem_proximity(self, n: int) -> None:
        self.track_proximity(n)

    def track_proximity(self, n: int) -> float:
        return vcolor.min_cost_color(self.graph, 20, proximity=CARTER, **self.search).cost

    def time_replan(self, n: int) -> None:
        vcolor.min_cost_color(self.graph, 20, keep=self.old, **self.search)

    track_proximity.unit = "cost"


class SumColoring:
    params = (30, 125)
    param_names = ("vertices",)
    unit = "sum"

    def track_sum(self, n: int) -> float:
        costs, graph = range(1, 26), dense_graph(n)
        return vcolor.min_cost_color(graph, 25, color_costs=costs, max_moves=1000 * n, rng=0).cost


class Chains:
    params = (200, 10_000)
    param_names = ("vertices",)

    def setup(self, n: int) -> None:
        self.edges, self.map = random_matchings(n // 20, 20), planar_map(n)

    def time_edge_coloring(self, n: int) -> None:
        vcolor.k_color(self.edges, 20, max_moves=500 * n, rng=0)

    def time_equitable_map(self, n: int) -> None:
        vcolor.k_color(self.map, 4, equitable=True, max_moves=500 * n, rng=0)


class Enrollments:
    params = (100, 30_000)
    param_names = ("students",)

    def setup(self, n: int) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.path = pathlib.Path(self.folder.name, "term.csv")
        exams = np.random.default_rng(0).integers(n // 10, size=4 * n)
        rows = (f"S{at // 4},E{exam}\n" for at, exam in enumerate(exams))
        self.path.write_text("student,exam\n" + "".join(rows))

    def teardown(self, n: int) -> None:
        self.folder.cleanup()

    def time_read(self, n: int) -> None:
        vcolor.read_enrollments(self.path)
