"""Backtracking for a Hessian of a few dozen rows, with Python's integers as sets."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from vcolor._graph import Adjacency

_VISIT_WORK, _NEIGHBOR_WORK, _COLOR_WORK, _FLOOD_WORK = 0.6, 0.12, 0.07, 0.25
_STEP_WORK = 1000


class Tree(ABC):
    is_complete = gave_up = False  # if neither holds after `search`, there is no such coloring

    def __init__(self, graph: Adjacency, k: int, patience: float) -> None:
        self._lists = [graph.row(vertex).tolist() for vertex in range(graph.n)]
        self._sets = [sum(1 << other for other in neighbors) for neighbors in self._lists]
        self.colors = [-1] * graph.n
        # For each color: its class, and the vertices with one neighbor in it or more, and two.
        self._classes, self._once, self._twice = [0] * k, [0] * k, [0] * k
        self._work, self._patience = 0.0, patience

    def search(self, used: int = 0) -> Iterator[float]:
        """Try to complete `colors`, and yield the work now and then."""
        free = [vertex for vertex, color in enumerate(self.colors) if color < 0]
        if not free:
            self.is_complete = True
            return
        vertex, options = self._most_constrained(free, min(used + 1, len(self._classes)))
        if self._work > _STEP_WORK:
            yield self._work
            self._work, self._patience = 0.0, self._patience - self._work
            self.gave_up = self._patience <= 0
        for color in options:
            before = self._classes[color], self._once[color], self._twice[color]
            self.colors[vertex] = color
            self._classes[color] |= 1 << vertex
            self._twice[color] |= self._once[color] & self._sets[vertex]
            self._once[color] |= self._sets[vertex]
            yield from self.search(max(used, color + 1))
            if self.is_complete or self.gave_up:
                return
            self._classes[color], self._once[color], self._twice[color] = before
        self.colors[vertex] = -1

    def _most_constrained(self, free: list[int], k: int) -> tuple[int, list[int]]:
        """The vertex with the fewest colors open, and of those with the most colored neighbors."""
        classes = self._classes[:k]
        colored, best = sum(classes), (k + 1, 0, 0, free[0], [0])
        for vertex in free:
            options, degree = self._options(vertex, classes), len(self._lists[vertex])
            self._work += _VISIT_WORK + _NEIGHBOR_WORK * degree + _COLOR_WORK * k
            links = (self._sets[vertex] & colored).bit_count()
            best = min(best, (len(options), -links, -degree, vertex, options))
            if not options:
                break
        return best[-2:]

    @abstractmethod
    def _options(self, vertex: int, classes: list[int]) -> list[int]:
        """The colors of those `classes` that it may join."""


class StarTree(Tree):
    def _options(self, vertex: int, classes: list[int]) -> list[int]:
        colors, sets, twice = self.colors, self._sets, self._twice
        # It must differ from its neighbors, and from those that would close a path of four
        # vertices in two colors: with it inside the path, or at its end.
        rivals = sets[vertex]
        for neighbor in self._lists[vertex]:
            if (color := colors[neighbor]) >= 0:
                is_inside = twice[color] >> vertex & 1
                rivals |= sets[neighbor] if is_inside else sets[neighbor] & twice[color]
        return [color for color, members in enumerate(classes) if not members & rivals]


class AcyclicTree(Tree):
    def _options(self, vertex: int, classes: list[int]) -> list[int]:
        neighbors = self._sets[vertex]
        repeated = [members for members in classes if (members & neighbors).bit_count() > 1]
        return [
            color
            for color, members in enumerate(classes)
            if not members & neighbors
            and not any(self._joins_two(neighbors & other, members | other) for other in repeated)
        ]

    def _joins_two(self, ends: int, within: int) -> bool:
        """Whether a path `within` these vertices leads from one of `ends` to another."""
        while ends & (ends - 1):
            reached = ends & -ends
            ends, within = ends ^ reached, within ^ reached
            while reached:
                self._work += _FLOOD_WORK
                vertex = reached.bit_length() - 1
                fresh = self._sets[vertex] & within
                if fresh & ends:
                    return True
                reached, within = reached ^ (1 << vertex) | fresh, within ^ fresh
        return False
