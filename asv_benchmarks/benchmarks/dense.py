"""Large dense graphs, which are kept as packed rows."""

import numpy as np

import vcolor

from .inputs import quartets, random_crossings


class Segments:
    params = (300, 6000)
    param_names = ("segments",)

    def setup(self, n: int) -> None:
        self.matrix = random_crossings(n)
        self.rows, self.graph = np.packbits(self.matrix, axis=1), vcolor.Graph(self.matrix)

    def time_convert(self, n: int) -> None:
        vcolor.Graph(self.matrix)

    def time_from_packed(self, n: int) -> None:
        vcolor.Graph.from_packed(self.rows)

    def time_first_fit(self, n: int) -> None:
        vcolor.greedy_color(self.graph, order=range(n))

    def time_color(self, n: int) -> None:
        self.track_color(n)

    def track_color(self, n: int) -> int:
        return vcolor.color(self.graph, max_moves=20 * n, rng=0).n_colors

    track_color.unit = "colors"


class PauliStrings:
    params = (6, 18)
    param_names = ("qubits",)

    def setup(self, n_qubits: int) -> None:
        self.strings = quartets(n_qubits)

    def time_pauli_graph(self, n_qubits: int) -> None:
        vcolor.pauli_graph(self.strings)

    def peakmem_color(self, n_qubits: int) -> None:
        self.track_color(n_qubits)

    def track_color(self, n_qubits: int) -> int:
        graph = vcolor.pauli_graph(self.strings)
        return vcolor.color(graph, max_moves=20 * graph.n_vertices, rng=0).n_colors

    track_color.unit = "colors"
