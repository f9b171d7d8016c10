"""HCA, the algorithm of Galinier and Hao that the paper studies."""

from dataclasses import dataclass

import numpy as np

from vcolor._crossover.gh import gh_children
from vcolor._graph import Array
from vcolor._graph.checks import set_count
from vcolor._local_search.sweeps import sweep_descent
from vcolor._local_search.tabu import tabu_search
from vcolor._local_search.walk import Walk
from vcolor._scheduler import Meter, Population, Task
from vcolor._searches.genetic import GeneticSearch, RestartingSearch


@dataclass(frozen=True)
class HCA:
    """Galinier and Hao's hybrid coloring algorithm: crossover and tabu search.

    Each child replaces the worse of its two parents.

    Parameters
    ----------
    population : int
        The number of members; at least 2.
    steps : int
        The moves of tabu search that each child makes.

    Examples
    --------
    >>> import vcolor
    >>> method = vcolor.HCA(steps=500)
    >>> vcolor.k_color(vcolor.generators.queen(5), 5, method=method, max_moves=10**6, rng=0).proper
    True
    """

    population: int = 10
    steps: int = 2000

    def __post_init__(self) -> None:
        set_count(self, "population", 2)
        set_count(self, "steps", 1)

    def _search(self, task: Task) -> GeneticSearch:
        return HCASearch(task, self)


class HCASearch(RestartingSearch):
    """All disjoint pairs breed at once, in lockstep."""

    def __init__(self, task: Task, parameters: HCA) -> None:
        super().__init__(task)
        self.size, self._steps = parameters.population, parameters.steps
        self._pairs = self.size // 2

    def breed(self, parents: Population) -> Array:
        first, second = parents.colors[: 2 * self._pairs].reshape(2, self._pairs, self.objective.n)
        return gh_children(self.objective, first, second, self.rng)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        weights = self.objective.weights
        if not weights.dense and not weights.reach and not walk.steps:
            # One move a step would take too long to tidy a large graph.
            sweep_descent(walk, meter, patience=0)
        return tabu_search(walk, meter, steps=self._steps)

    def select(self, parents: Population, children: Population) -> Population:
        pair_scores = parents.scores[: 2 * self._pairs].reshape(2, -1)
        worse = np.arange(self._pairs) + self._pairs * pair_scores.argmax(0)
        parents.colors[worse], parents.scores[worse] = children.colors, children.scores
        return parents
