"""Groups of commuting Pauli strings, beside the greedy rule that Qiskit takes from rustworkx."""

import numpy as np

import vcolor
from asv_benchmarks.common.data import hamiltonian
from asv_benchmarks.common.recount import anticommuting_qubits, count_colors
from asv_benchmarks.common.report import Row, print_table, spread
from asv_benchmarks.measure import libraries
from asv_benchmarks.measure.settings import Settings

PEERS = ("rustworkx",)
CASES = {
    molecule + "-qubit-wise" * qubit_wise: (molecule, qubit_wise)
    for qubit_wise in (False, True)
    for molecule in ("LiH", "H2O")
}


def clash_graph(molecule: str, qubit_wise: bool) -> vcolor.Graph:
    anticommuting = anticommuting_qubits(hamiltonian(molecule))
    return vcolor.Graph(anticommuting > 0 if qubit_wise else anticommuting % 2 == 1)


def row(name: str, settings: Settings) -> Row:
    graph, seconds = clash_graph(*CASES[name]), settings.seconds(10)
    results = [vcolor.color(graph, time_limit=seconds, rng=seed) for seed in settings.seeds]
    groups = [count_colors(graph.adjacency, result.colors) for result in results]
    beside = "--"
    if libraries.installed_peers(PEERS):
        answer = libraries.rustworkx_greedy(graph.adjacency, "Degree")()
        greedy = count_colors(graph.adjacency, libraries.as_colors(answer))
        beside = greedy, f"{1 - np.median(groups) / greedy:.0%}"
    bounds = spread(result.lower_bound for result in results)
    return name, graph.n_vertices, beside[0], spread(groups), beside[1], bounds


def measure(settings: Settings) -> None:
    libraries.note_missing_peers(PEERS)
    print(f"`color(graph, time_limit={settings.seconds(10):g})`\n")
    header = ("Hamiltonian", "Terms", "Greedy groups", "vcolor's groups", "Fewer by", "Lower bound")
    print_table(header, (row(name, settings) for name in settings.cases))
