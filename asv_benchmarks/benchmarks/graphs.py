"""Converting, deriving and reading graphs."""

import tempfile
from pathlib import Path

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

    def teardown(self, n: int) -> None:
        self.folder.cleanup()

    def time_convert(self, n: int) -> None:
        vcolor.Graph(self.matrix)

    def time_column_graph(self, n: int) -> None:
        vcolor.column_graph(self.matrix)

    def time_read_dimacs(self, n: int) -> None:
        vcolor.read_graph(self.path)
