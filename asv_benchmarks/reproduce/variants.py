"""Forms of the paper's methods that only the reproduction needs."""

from dataclasses import dataclass

from vcolor import GPB, KickStart
from vcolor._local_search.simultaneous import descend_to_minimum
from vcolor._local_search.vertex_descent import descend_in_order
from vcolor._local_search.walk import Walk
from vcolor._methods.gpb import GPBSearch
from vcolor._methods.kick_start import KickStartSearch
from vcolor._scheduler import Meter, Task


@dataclass(frozen=True)
class FixedSweeps(GPB):
    """GPB with L as in Table 2's caption: the sweeps between crossovers, gain or no gain."""

    def _search(self, task: Task) -> GPBSearch:
        return _FixedSweepsSearch(task, self)


class _FixedSweepsSearch(GPBSearch):
    def improve(self, walk: Walk, meter: Meter) -> bool:
        after_the_first = self._parameters.patience - 1
        descend_in_order(walk, meter, patience=after_the_first, gains_reset=False)
        return True


@dataclass(frozen=True)
class SimultaneousKickStart(KickStart):
    """Kick-start on the simultaneous descent, which affords the paper's hours of kicks."""

    chains: int = 4

    def _search(self, task: Task) -> KickStartSearch:
        search = _SimultaneousKickStartSearch(task, self)
        search.size = self.chains
        return search


class _SimultaneousKickStartSearch(KickStartSearch):
    def improve(self, walk: Walk, meter: Meter) -> bool:
        descend_to_minimum(walk, meter, patience=GPB.patience, tenure=0)
        return True
