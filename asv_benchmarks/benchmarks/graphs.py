"""Converting, deriving and reading graphs."""

import tempfile
from pathlib import Path

from scipy.io import mmwrite

import vcolor

from .inputs import sparse_graph


class Sparse:
    params = (1000, 100_000)
    param_names = ("vertices",)

    def setup(self, n: int) -> None:
        self.matrix = sparse_graph(n).adjacency
        self.folder = tempfile.TemporaryDirectory()
        self.path = Path(self.folder.name, "graph.col")
        vcolor.write_dimacs(self.matrix, self.path)
        mmwrite(self.path.with_suffix(".mtx"), self.matrix)
        edges = (f"v{u},v{v}\n" for u, v in zip(*self.matrix.nonzero(), strict=True) if u < v)
        self.path.with_suffix(".csv").write_text("source,target\n" + "".join(edges))

    def teardown(self, n: int) -> None:
        self.folder.cleanup()

    def time_convert(self, n: int) -> None:
        vcolor.Graph(self.matrix)

    def time_column_graph(self, n: int) -> None:
        vcolor.column_graph(self.matrix)

    def time_read_dimacs(self, n: int) -> None:
        vcolor.read_graph(self.path)

    def time_read_matrix_market(self, n: int) -> None:
        vcolor.read_graph(self.path.with_suffix(".mtx"))

    def time_read_edge_list(self, n: int) -> None:
        vcolor.read_graph(self.path.with_suffix(".csv"))
