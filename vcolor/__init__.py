"""Graph coloring in pure NumPy."""

from vcolor import _startup  # noqa: F401  # First, since the other imports take a while.

# isort: split
from importlib import metadata as _metadata

from vcolor import _pickles, generators, plot
from vcolor._derivatives.compress import compress_hessian, compress_jacobian
from vcolor._derivatives.compression import Compression
from vcolor._derivatives.two_sided import TwoSidedCompression
from vcolor._formats.dimacs import write_dimacs
from vcolor._formats.enrollments import read_enrollments
from vcolor._formats.read import read_allowed, read_cost259, read_graph
from vcolor._frequencies.assign_frequencies import assign_frequencies
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._graph import Graph
from vcolor._graph.derived import column_graph, line_graph, square_graph
from vcolor._graph.pauli import pauli_graph
from vcolor._methods.gpb import GPB
from vcolor._methods.hca import HCA
from vcolor._methods.kick_start import KickStart
from vcolor._operators.on_graph import (
    conflicts,
    cost_matrix,
    degrees_of_freedom,
    is_proper,
    tabu_search,
    vertex_descent,
)
from vcolor._operators.variation import (
    align,
    gh_crossover,
    kick,
    partition_distance,
    uniform_crossover,
)
from vcolor._results import Interrupted, Plan, Result
from vcolor._solvers.color import color
from vcolor._solvers.greedy_color import greedy_color
from vcolor._solvers.k_color import k_color
from vcolor._solvers.min_cost_color import min_cost_color

__all__ = [
    "GPB",
    "HCA",
    "Compression",
    "FrequencyProblem",
    "Graph",
    "Interrupted",
    "KickStart",
    "Plan",
    "Result",
    "TwoSidedCompression",
    "align",
    "assign_frequencies",
    "color",
    "column_graph",
    "compress_hessian",
    "compress_jacobian",
    "conflicts",
    "cost_matrix",
    "degrees_of_freedom",
    "generators",
    "gh_crossover",
    "greedy_color",
    "is_proper",
    "k_color",
    "kick",
    "line_graph",
    "min_cost_color",
    "partition_distance",
    "pauli_graph",
    "plot",
    "read_allowed",
    "read_cost259",
    "read_enrollments",
    "read_graph",
    "square_graph",
    "tabu_search",
    "uniform_crossover",
    "vertex_descent",
    "write_dimacs",
]

_pickles.keep_paths([globals()[name] for name in __all__])

try:
    __version__ = _metadata.version(__name__)
except _metadata.PackageNotFoundError:  # imported from a checkout
    __version__ = "0+unknown"
