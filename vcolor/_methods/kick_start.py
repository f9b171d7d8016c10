"""Kick-start, the paper's method without crossover."""

from dataclasses import dataclass

from vcolor._constructions.recoloring import uncolored
from vcolor._graph import Array
from vcolor._graph.checks import as_fraction
from vcolor._local_search.vertex_descent import vertex_descent
from vcolor._local_search.walk import Walk
from vcolor._methods.gpb import GPB
from vcolor._scheduler import Meter, Population, Task
from vcolor._searches.genetic import GeneticSearch


@dataclass(frozen=True)
class KickStart:
    """Vertex Descent that is kicked out of each local minimum, with no crossover.

    Parameters
    ----------
    fraction : float
        The share of the vertices that a kick recolors at random: above 0, and at most 1.

    Examples
    --------
    >>> import vcolor
    >>> method = vcolor.KickStart(fraction=0.2)
    >>> vcolor.k_color(vcolor.generators.queen(5), 5, method=method, max_moves=10**6, rng=0).proper
    True
    """

    fraction: float = 0.1

    def __post_init__(self) -> None:
        if not as_fraction(self.fraction):
            raise ValueError("fraction must be above 0")

    def _search(self, task: Task) -> GeneticSearch:
        return KickStartSearch(task, self)


class KickStartSearch(GeneticSearch):
    size = 16  # runs side by side, which share the fixed cost of each NumPy call

    def __init__(self, task: Task, parameters: KickStart) -> None:
        super().__init__(task)
        self._fraction = parameters.fraction

    def breed(self, parents: Population) -> Array:
        return self.objective.mend(uncolored(parents.colors, self._fraction, self.rng), self.rng)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        return vertex_descent(walk, meter, patience=GPB.patience)
