"""Beam search in the tree of backtracking, for stencils and other rigid graphs.

Their best colorings are regular patterns, which local moves break into domains that do not meet.
The nodes that leave the fewest choices are those that grow one pattern.
"""

from vcolor._exact.coloring_tree import ColoringTree, tree_fits
from vcolor._graph.neighborhoods import count_bits
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter
from vcolor._searches.exact import seeks_no_conflict
from vcolor._searches.search import Scored, Search


class Tuning:
    fewest_vertices = 256  # on fewer, local search orders the whole graph
    most_choices = 8  # for the mean vertex; with more, nothing is forced until late
    first_width, growth, widest = 16, 2, 128
    noise = 100  # choices, so that each beam takes another way
    first_share, least_share = 1 / 4, 0.03
    steepness = 2  # its share is what its best beam has settled of the choices, to this power


def can_beam(model: Objective) -> bool:
    if model.n < Tuning.fewest_vertices or model.bounds or not tree_fits(model):
        return False
    choices = model.k if model.allowed is None else model.allowed.sum() / model.n
    rigid = choices <= Tuning.most_choices and not model.frustrated
    return rigid and seeks_no_conflict(model) and not model.weights.quasirandom


class Beam(Search):
    follows_best = False
    least_share = Tuning.first_share
    _tree: ColoringTree | None = None
    _nodes: Array

    def start(self, colorings: Array) -> None:
        self._width, self._settled = Tuning.first_width, 0.0

    def offer(self, coloring: Scored) -> None:
        """Each beam begins at the root."""

    def advance(self, budget: Meter) -> None:
        while not budget.over:
            if self._tree is None:
                self._tree = ColoringTree(self.model, self.rng)
                self._nodes = self._tree.root
                self.finished = self._tree.exhausted
                budget.spend(self._tree.planting_work)
            else:
                self._deepen(self._tree, budget)
            if self.finished or budget.paused:
                return

    def _deepen(self, tree: ColoringTree, budget: Meter) -> None:
        nodes, _, _, work = tree.expand(self._nodes)
        budget.spend(work)
        if tree.coloring is not None:
            self.best = Scored(tree.coloring, int(self.model.score(tree.coloring[None])[0]))
            self.finished = True
        elif len(nodes):
            keys = self._choices(nodes) + Tuning.noise * self.rng.random(len(nodes))
            self._nodes = nodes[keys.argsort()[: self._width]]
        else:
            left = self._choices(self._nodes).min() / self._choices(tree.root)[0]
            self._settled = max(self._settled, 1 - left)
            self.least_share = max(self._settled**Tuning.steepness, Tuning.least_share)
            self._tree, self._width = None, min(Tuning.growth * self._width, Tuning.widest)

    def _choices(self, nodes: Array) -> Array:
        """Per node, the colors that the vertices have beyond one each."""
        return count_bits(nodes.reshape(len(nodes), -1)) - self.model.n
