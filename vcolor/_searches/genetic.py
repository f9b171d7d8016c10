"""The one genetic loop. A method supplies its parts: breed, improve, select and restart."""

from abc import abstractmethod

import numpy as np

from vcolor._crossover.alignment import diversity
from vcolor._graph import Array
from vcolor._graph.limits import check_memory
from vcolor._local_search.walk import Walk
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter, Population, Scored, Search

TABLE_BYTES = 2**30  # the automatic method leaves out a search whose tables need more
_BYTES_PER_CELL, _BYTES_PER_SLOT = 3, 80  # of a member's table and of its other arrays
_BREEDING_WORK = 0.01  # for each cell of the members' tables, with the slowest crossover


def member_bytes(objective: Objective) -> int:
    cell_bytes = _BYTES_PER_CELL * (1 if objective.weights.uniform and not objective.bounds else 8)
    return objective.n * (objective.k * cell_bytes + _BYTES_PER_SLOT)


def tables_work(objective: Objective, size: int) -> float:
    """Of building so many members' tables, from the adjacency matrix or from the lists."""
    graph, dense = objective.graph, objective.weights.dense
    cells = graph.n * (size * objective.k + graph.n * (1 + size / 8) * dense)
    on_lists = bool(objective.bounds) or not dense
    return 0.002 * cells + (0.02 * graph.is_packed + 0.015 * size) * graph.n_entries * on_lists


def check_population(objective: Objective, size: int) -> None:
    what = f"a population of {size:,} on {objective.n:,} vertices and {objective.k:,} colors"
    check_memory(what, size * member_bytes(objective))


class GeneticSearch(Search):
    needs = Trait.EDGE_SUM
    size: int  # of the population
    tolerance = 0.0  # by how much a child may be worse than the parent that it replaces
    generations = 0
    diversity = np.nan
    _offered: Scored | None = None

    @abstractmethod
    def breed(self, parents: Population) -> Array:
        """Children of `parents`, which come in random order."""

    @abstractmethod
    def improve(self, walk: Walk, meter: Meter) -> bool:
        """Run the local search; return False if it paused before its end."""

    def select(self, parents: Population, children: Population) -> Population:
        """The next generation. By default, each child competes with the parent in its row."""
        wins = children.scores - parents.scores <= self.tolerance
        colors = np.where(wins[:, None], children.colors, parents.colors)
        return Population(colors, np.where(wins, children.scores, parents.scores))

    def restarts(self, scores: Array) -> bool:
        """Told each generation's scores, whether to go on with a random population instead."""
        return False

    @property
    def setup_work(self) -> float:
        return tables_work(self.objective, self.size)

    def start(self) -> None:
        given = self.task.starts[: self.size]
        others = self.objective.random_population(self.size - len(given), self.rng)
        self._walk = Walk(
            self.objective, np.concatenate([given, others]), self.rng, one_will_do=True
        )
        self._parents: Population | None = None  # None while the first members are improved
        self._lowest = np.inf  # of its own members, whatever it has been offered

    def advance(self, meter: Meter) -> None:
        """A turn ends with a generation, if not before."""
        objective, rng = self.objective, self.rng
        ended = self.improve(self._walk, meter)
        children = self._improved(meter)
        if not ended or self.best.score <= objective.floor:
            return
        breeding = _BREEDING_WORK * self.size * objective.n * objective.k
        if not meter.can_finish(breeding + self.setup_work):  # neither looks at the clock
            return
        members = children if self._parents is None else self.select(self._parents, children)
        if self._offered:
            worst = members.scores.argmax()
            (members.colors[worst], members.scores[worst]), self._offered = self._offered, None
        order = rng.permutation(self.size)
        members = Population(members.colors[order], members.scores[order])
        self.diversity = diversity(members.colors, objective.k)
        if self.restarts(members.scores):
            self._parents, colors = None, objective.random_population(self.size, rng)
        else:
            self._parents, colors = members, self.breed(members)
        self._walk = Walk(objective, colors, rng, one_will_do=True)
        self.generations += 1
        # A generation is a move of its own, so that one in which nothing moves is not free.
        meter.grant(1, 1, 300 + 12 * objective.k + self.size * objective.n * 0.04)

    def offer(self, coloring: Scored) -> None:
        """It takes the place of the worst member in the next generation."""
        self._offered = coloring

    @property
    def recent_score(self) -> float:
        return self._lowest

    @property
    def population(self) -> Population:
        members = self._parents or Population(self._walk.best, self._walk.scores)
        return members._replace(diversity=self.diversity)

    def _improved(self, meter: Meter) -> Population:
        """The children as the local search has left them, of which the best is noted."""
        objective, colors, scores = self.objective, self._walk.best, self._walk.scores
        if any(bound.may_drift for bound in objective.bounds):
            scores[:] = objective.score(colors)  # the search's own sums of sizes may have drifted
            meter.charge(self.size * objective.graph.pass_work)
        first = scores.argmin()
        self._lowest = min(self._lowest, float(scores[first]))
        self.adopt(Scored(colors[first].copy(), int(scores[first])))
        return Population(colors, scores)


class RestartingSearch(GeneticSearch):
    """The paper's runs end when the population has converged. These start again."""

    COLLAPSED = 0.02  # a diversity at which the members are all but one partition
    STALLED = 100  # generations with no new best mean, plus as many as it took to get there

    _age, _record, _record_age = 0, np.inf, 0

    def restarts(self, scores: Array) -> bool:
        self._age += 1
        if scores.mean() < self._record:
            self._record, self._record_age = scores.mean(), self._age
        collapsed = self.size > 1 and self.diversity < self.COLLAPSED
        if spent := collapsed or self._age > self.STALLED + 2 * self._record_age:
            self._age, self._record = 0, np.inf
        return spent


class Hybrid(GeneticSearch):
    """The automatic method's genetic algorithms, in which a child may take its parent's place.

    It may be a little worse, which keeps the members diverse; the less so, the longer the mean has
    stalled. A population that is spent starts again, with longer local searches.
    """

    TOLERANCE, HALVE_AFTER = 0.3, 6  # of the mean's distance from the floor; idle generations
    PROGRESS, IDLE_GENERATIONS = 0.05, 14  # less of that distance in so long is a stall
    COLLAPSED = 0.06  # the diversity below which crossover has nothing left to combine

    _record, _idle = np.inf, 0

    def _is_spent(self, scores: Array, scale: float | None = None) -> bool:
        """Told each generation's scores. A `scale` takes the place of their distance."""
        distance, self._idle = scores.mean() - self.objective.floor, self._idle + 1
        scale = distance if scale is None else scale
        if distance < self._record - self.PROGRESS * scale:
            self._record, self._idle = distance, 0
        self.tolerance = self.TOLERANCE * scale * 0.5 ** (self._idle / self.HALVE_AFTER)
        if spent := self._idle >= self.IDLE_GENERATIONS or self.diversity < self.COLLAPSED:
            self._record, self._idle = np.inf, 0
        return spent
