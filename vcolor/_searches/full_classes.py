"""A small graph whose classes have next to no room to spare, as an exact cover."""

from vcolor._exact.exact_cover import ExactCover, full_sets, spare_room
from vcolor._graph.bits import WORD_BITS
from vcolor._objective import Objective, Trait
from vcolor._scheduler import Meter, Proof
from vcolor._searches.elimination import is_tiny
from vcolor._searches.exact import ExactSearch


class FullClasses(ExactSearch):
    needs = Trait.PROPER_IS_FREE | Trait.INTERCHANGEABLE
    method = "backtracking"
    head_start = 15_000  # which is mostly enough
    _tree: ExactCover | None = None

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        if len(objective.bounds) != 1 or objective.n > WORD_BITS or objective.floor:
            return False
        bound = objective.bounds[0]
        is_full = 0 <= spare_room(objective) < bound.upper[0] / 2
        return is_full and not (bound.may_drift or is_tiny(objective))

    def _work_left(self) -> float:
        return self._tree.progress.work_left if self._tree else 0

    def _step(self, meter: Meter) -> float:
        if (tree := self._tree) is None:
            if (listed := full_sets(self.objective)) is None:
                self.finished = True
                return 10_000
            self._tree = ExactCover(self.objective, *listed)
            return 2000
        work = tree.step()
        if tree.coloring is not None:
            self.keep(tree.coloring, meter)
        elif tree.exhausted:
            self.proof = Proof(self.method, 1)
        self.finished = tree.coloring is not None or tree.exhausted or tree.overflowed
        return work
