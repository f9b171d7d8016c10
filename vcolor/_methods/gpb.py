"""GPB, the paper's own algorithm."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from vcolor._crossover.gh import gh_children
from vcolor._crossover.uniform import uniform_children
from vcolor._graph import Array
from vcolor._graph.checks import as_flag, set_count
from vcolor._local_search.vertex_descent import vertex_descent
from vcolor._local_search.walk import Walk
from vcolor._scheduler import Meter, Population, Task
from vcolor._searches.genetic import GeneticSearch, RestartingSearch

_CROSSOVERS = {"gh": gh_children, "uniform": uniform_children, None: None}


@dataclass(frozen=True)
class GPB:
    """Glass and Prügel-Bennett's genetic algorithm: crossover and Vertex Descent.

    In each generation the best member stays, and children of random pairs replace the others.
    The paper is "Genetic algorithm for graph coloring: exploration of Galinier and Hao's
    algorithm" (2003).

    Parameters
    ----------
    population : int
        The number of members; at least 2 where there is a crossover.
    patience : int
        A descent ends after this many sweeps without a gain.
    crossover : {"gh", "uniform", None}
        Galinier and Hao's crossover, the aligned uniform crossover, or descent alone.
    simultaneous : bool
        Whether the descent moves many vertices a step, as in `vertex_descent`, and not one at a
        time as in the paper's Appendix A. It has no effect under class bounds or separations, or on
        a large sparse graph, which is always swept by whole independent sets.

    Examples
    --------
    >>> import vcolor
    >>> method = vcolor.GPB(population=20, patience=10)
    >>> vcolor.k_color(vcolor.generators.queen(5), 5, method=method, max_moves=10**6, rng=0).proper
    True
    """

    population: int = 100
    patience: int = 100
    crossover: Literal["gh", "uniform"] | None = "gh"
    simultaneous: bool = False  # pickles of format 1 lack it, and find this default on the class

    def __post_init__(self) -> None:
        if not isinstance(self.crossover, str | None) or self.crossover not in _CROSSOVERS:
            raise ValueError(f"crossover must be 'gh', 'uniform' or None, not {self.crossover!r}")
        set_count(self, "population", 2 if self.crossover else 1)
        set_count(self, "patience", 0)
        object.__setattr__(self, "simultaneous", as_flag("simultaneous", self.simultaneous))

    def _search(self, task: Task) -> GeneticSearch:
        return GPBSearch(task, self)


class GPBSearch(RestartingSearch):
    def __init__(self, task: Task, parameters: GPB) -> None:
        super().__init__(task)
        self.size, self._parameters = parameters.population, parameters
        self._cross = _CROSSOVERS[parameters.crossover]

    def breed(self, parents: Population) -> Array:
        if self._cross is None:
            return parents.colors
        first = self.rng.integers(self.size, size=self.size - 1)
        second = (first + self.rng.integers(1, self.size, size=len(first))) % self.size
        return self._cross(self.objective, parents.colors[first], parents.colors[second], self.rng)

    def improve(self, walk: Walk, meter: Meter) -> bool:
        patience, simultaneous = self._parameters.patience, self._parameters.simultaneous
        # With a tenure, children stray so far that this mild selection never gathers the members.
        return vertex_descent(walk, meter, patience, simultaneous, tenure=0)

    def select(self, parents: Population, children: Population) -> Population:
        if self._cross is None:
            return children
        elite = parents.scores.argmin(0, keepdims=True)
        colors = np.concatenate([parents.colors[elite], children.colors])
        return Population(colors, np.concatenate([parents.scores[elite], children.scores]))
