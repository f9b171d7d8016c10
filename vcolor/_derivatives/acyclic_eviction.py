"""Eviction for substitution, where the cells must form a forest."""

import math
from collections import defaultdict

import numpy as np

from vcolor._derivatives.eviction import Eviction, Tuning
from vcolor._derivatives.forests import Forest
from vcolor._derivatives.orientations import Edges
from vcolor._graph import Adjacency, Array

_MOVE_WORK, _NEIGHBOR_WORK, _STEP_WORK = 8, 1.1, 0.18
_ROOT = -1


class AcyclicEviction(Eviction):
    """A move walks up a few short paths, at which Python's own loops are quicker than NumPy."""

    work_per_entry = 0.08

    def __init__(
        self, graph: Adjacency, edges: Edges, colors: Array, rng: np.random.Generator
    ) -> None:
        super().__init__(graph, colors, rng)
        k, orientation = self._k, Forest(edges, colors).rooted()[0]
        is_colored = (colors[edges.ends] < k).all(0)
        rows, columns = (each[is_colored].astype(np.intp) for each in edges.entries(orientation))
        # The cell of vertex v and color c is number v * k + c.
        self._parents = np.full(graph.n * k, _ROOT)
        self._parents[rows * k + colors[columns]] = columns * k + colors[rows]
        # Views of the same memory, which are far quicker for single elements.
        self._parent_of, self._color_of = self._parents.data, colors.data
        self._weight_of, self._steps = self._weights.data, 0

    def _place(self, vertex: int, noise: Array) -> float:
        k, color_of, self._steps = self._k, self._color_of, 0
        neighbors, groups = self._graph.row(vertex), defaultdict(list)
        costs = np.bincount(self.colors[neighbors], self._weights[neighbors], k + 1)[:k]
        for neighbor in (listed := neighbors.tolist()):
            groups[color_of[neighbor]].append(neighbor)
        repeated = [group for color, group in groups.items() if color < k and len(group) > 1]
        least, best, costs = math.inf, 0, (costs + Tuning.least_cost) * noise
        for color in costs.argsort().tolist():
            if (cost := costs.item(color)) >= least:
                break
            scale = noise.item(color)
            cost += scale * self._cycle_cost(repeated, color, (least - cost) / scale)
            if cost < least:
                least, best = cost, color

        for neighbor in groups[best]:
            self._evict(neighbor)
        color_of[vertex] = best
        for neighbor in listed:
            if color_of[neighbor] < k:
                self._join(vertex, neighbor)
        return _MOVE_WORK + _NEIGHBOR_WORK * len(listed) + _STEP_WORK * self._steps + 0.01 * k

    def _cycle_cost(self, groups: list[list[int]], color: int, enough: float) -> float:
        """About the weight that must leave, or two neighbors of a group would be in one tree."""
        k, parent_of, weight_of = self._k, self._parent_of, self._weight_of
        cost, leaving = 0.0, set()
        for group in (each for each in groups if self._color_of[each[0]] != color):
            lightest_to: dict[int, int] = {}  # the cells on the way up from earlier neighbors
            for lightest in group:
                cell = lightest * k + color
                while cell != _ROOT and cell not in lightest_to:
                    if weight_of[cell // k] < weight_of[lightest]:
                        lightest = cell // k
                    lightest_to[cell], cell = lightest, parent_of[cell]
                if cell != _ROOT:
                    lightest = min(lightest, lightest_to[cell], key=weight_of.__getitem__)
                    cost += weight_of[lightest] * (lightest not in leaving)
                    leaving.add(lightest)
            self._steps += len(lightest_to) + 2 * len(group)
            if cost >= enough:
                break
        return cost

    def _join(self, vertex: int, neighbor: int) -> None:
        """Add their edge to the forest. If it closes a cycle, the lightest other vertex leaves."""
        k, color_of, parent_of = self._k, self._color_of, self._parent_of
        own = self._path_up(vertex * k + color_of[neighbor])
        other = self._path_up(neighbor * k + color_of[vertex])
        if own[-1] == other[-1]:
            while len(own) > 1 and len(other) > 1 and own[-2] == other[-2]:
                del own[-1], other[-1]
            on_cycle = (cell // k for cell in other + own if cell // k != vertex)
            self._evict(lightest := min(on_cycle, key=self._weight_of.__getitem__))
            return None if lightest == neighbor else self._join(vertex, neighbor)
        # The shorter path is turned around, so that its tree hangs from the other.
        path, parent = (other, own[0]) if len(other) < len(own) else (own, other[0])
        for cell in path:
            parent_of[cell], parent = parent, cell

    def _path_up(self, cell: int) -> list[int]:
        path, parent_of = [cell], self._parent_of
        while (cell := parent_of[cell]) != _ROOT:
            path.append(cell)
        self._steps += len(path) // 2
        return path

    def _uncolor(self, vertex: int) -> None:
        k, color, parent_of = self._k, self._color_of[vertex], self._parent_of
        for neighbor in (listed := self._graph.row(vertex).tolist()):
            if parent_of[cell := neighbor * k + color] // k == vertex:
                parent_of[cell] = _ROOT
        self._parents[vertex * k : (vertex + 1) * k], self._color_of[vertex] = _ROOT, k
        self._steps += 8 + len(listed) // 2
