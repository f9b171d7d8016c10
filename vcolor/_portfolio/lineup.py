"""Which searches take part at one k, by the shape of the problem."""

from collections.abc import Callable

from vcolor._local_search.serial_tabu import serial_tabu_fits
from vcolor._methods.parameters import Parameters
from vcolor._objective.objective import Objective
from vcolor._searches.annealing import Annealing, annealing_fits
from vcolor._searches.backtracking import Backtracking
from vcolor._searches.beam import Beam, can_beam
from vcolor._searches.covering import Covering, can_cover
from vcolor._searches.descent_hybrid import DescentHybrid, descent_hybrid_fits
from vcolor._searches.elimination import Elimination, Enumeration, is_tiny, may_be_thin
from vcolor._searches.eviction import Eviction, can_evict
from vcolor._searches.exact import ExactSearch, seeks_no_conflict
from vcolor._searches.extraction import Extraction, can_extract
from vcolor._searches.genetic import TABLE_BYTES, member_bytes
from vcolor._searches.reassignment import Reassignment, can_reassign
from vcolor._searches.rebalancing import Rebalancing, can_start_plain
from vcolor._searches.search import Search, Task
from vcolor._searches.tabu_hybrid import DeepHybrid, WideHybrid, deep_differs, hybrid_fits
from vcolor._searches.tabucol import TabuCol

_FEW_COLORS = 8  # an annealing step visits every color, so it is a cheap challenger up to here
_LARGE_CLASS = 128  # vertices, of which a sweep moves many at once and a population only one
_FEW_CARRIERS = 48  # annealing alone gets stuck on so few, and on more a challenger only slows it
_MOST_FOR_WHOLE = 1000  # vertices; a population on more converges too slowly for a challenger


def _annealing_leads(model: Objective) -> bool:
    weights = model.weights
    if model.frustrated or not weights.uniform or not weights.dense:
        return True
    return model.n > _LARGE_CLASS * model.k and not model.bounds and weights.quasirandom


def _seeks_proper(model: Objective) -> bool:
    """Whether all that counts is to have no conflict, and that may be within reach."""
    return not _annealing_leads(model) and not model.bounds


def _random(model: Objective) -> bool:
    return can_extract(model) and model.weights.quasirandom


def _evolves_whole(model: Objective) -> bool:
    fits = model.n <= _MOST_FOR_WHOLE and descent_hybrid_fits(model)
    if not model.weights.uniform:
        return fits and not model.frustrated
    return fits and _seeks_proper(model) and not _random(model)


def _needs_tabu_hybrid(model: Objective) -> bool:
    served = _seeks_proper(model) and (serial_tabu_fits(model) or can_extract(model))
    annealed = model.weights.reach and model.n > _FEW_CARRIERS and annealing_fits(model)
    return hybrid_fits(model) and not served and not annealed


def _needs_deep_hybrid(model: Objective) -> bool:
    bounded = bool(model.bounds) and not model.frustrated
    return bounded and hybrid_fits(model) and deep_differs(model)


# Each search, and when it applies to a model. The first that does is the main search.
LINEUP: list[tuple[type[Search], Callable[[Objective], bool]]] = [
    (Annealing, lambda m: annealing_fits(m) and _annealing_leads(m)),
    (Extraction, lambda m: _seeks_proper(m) and _random(m)),
    (WideHybrid, _needs_tabu_hybrid),
    (DeepHybrid, _needs_deep_hybrid),
    (Eviction, can_evict),
    (TabuCol, lambda m: _seeks_proper(m) and serial_tabu_fits(m)),
    (DescentHybrid, _evolves_whole),
    (Extraction, lambda m: _seeks_proper(m) and can_extract(m) and not _evolves_whole(m)),
    (Extraction, lambda m: m.frustrated and m.k > _FEW_COLORS and _random(m)),  # planted classes
    (Reassignment, can_reassign),
    (Rebalancing, can_start_plain),
    (Annealing, lambda m: annealing_fits(m) and (m.k <= _FEW_COLORS or not hybrid_fits(m))),
    (Beam, can_beam),
    (Backtracking, seeks_no_conflict),
    (Covering, can_cover),
    (Elimination, may_be_thin),
    (Enumeration, lambda m: bool(m.bounds) and is_tiny(m)),
]


class TooLarge(ValueError):
    """No search fits in memory."""


def lineup(task: Task, parameters: Parameters | None) -> list[Search]:
    """The method that the user has named, or else the main search and its challengers."""
    if parameters is not None:
        return [parameters._search(task)]
    model = task.model
    kinds = dict.fromkeys(kind for kind, applies in LINEUP if applies(model))
    if all(issubclass(kind, ExactSearch) for kind in kinds):
        needed, limit = member_bytes(model) >> 20, TABLE_BYTES >> 20
        what = f"a search on {model.n:,} vertices and {model.k:,} colors"
        raise TooLarge(f"{what} needs {needed:,} MiB for each member, but the limit is {limit:,}")
    return [kind(task) for kind in kinds]
