"""Beam search in the tree of backtracking, for stencils and other rigid graphs.

Their best colorings are regular patterns, which local moves break into domains that do not meet.
The nodes that leave the fewest choices are those that grow one pattern.
"""

from vcolor._exact.coloring_tree import ColoringTree, tree_fits
from vcolor._graph import Array
from vcolor._graph.bits import count_bits
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Claim, Meter, Search
from vcolor._scheduler.search import CHALLENGER_SHARE


class Tuning:
    fewest_vertices = 256  # on fewer, local search orders the whole graph
    most_choices = 8  # for the mean vertex; with more, nothing is forced until late
    first_width, growth, widest = 16, 2, 128
    noise = 100  # choices, so that each beam takes another way
    first_share = 1 / 4
    steepness = 2  # its share is what its best beam has settled of the choices, to this power


class Beam(Search):
    needs = Trait.PROPER_IS_FREE | Trait.NO_BOUNDS
    _width, _share, _settled = Tuning.first_width, Tuning.first_share, 0.0
    _tree: ColoringTree | None = None
    _nodes: Array

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        if objective.n < Tuning.fewest_vertices or objective.floor or not tree_fits(objective):
            return False
        is_rigid = objective.n_choices.mean() <= Tuning.most_choices
        return is_rigid and not (objective.frustrated or objective.graph.quasirandom)

    def claim(self, meter: Meter) -> Claim:
        return Claim(self._share)

    def advance(self, meter: Meter) -> None:
        while not meter.over:
            if self._tree is None:
                self._tree = ColoringTree(self.objective, self.rng)
                self._nodes = self._tree.root
                self.finished = self._tree.exhausted
                meter.charge_as_moves(self._tree.planting_work)
            else:
                self._deepen(self._tree, meter)
            if self.finished or meter.paused:
                return

    def _deepen(self, tree: ColoringTree, meter: Meter) -> None:
        nodes, _, _, work = tree.expand(self._nodes)
        meter.charge_as_moves(work)
        if tree.coloring is not None:
            self.keep(tree.coloring, meter)
            self.finished = True
        elif len(nodes):
            keys = self._choices(nodes) + Tuning.noise * self.rng.random(len(nodes))
            self._nodes = nodes[keys.argsort()[: self._width]]
        else:
            left = self._choices(self._nodes).min() / self._choices(tree.root)[0]
            self._settled = max(self._settled, 1 - left)
            self._share = max(self._settled**Tuning.steepness, CHALLENGER_SHARE)
            self._tree, self._width = None, min(Tuning.growth * self._width, Tuning.widest)

    def _choices(self, nodes: Array) -> Array:
        """Per node, the colors that the vertices have beyond one each."""
        return count_bits(nodes.reshape(len(nodes), -1)) - self.objective.n
