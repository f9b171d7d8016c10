"""Which searches take part in an attempt, by the shape of the problem."""

from __future__ import annotations

from typing import NamedTuple

from vcolor._costs.model import CostModel
from vcolor._local_search.annealing import can_anneal, filters
from vcolor._local_search.eviction import can_evict
from vcolor._methods.annealed import Annealed
from vcolor._methods.classic import scheme_of
from vcolor._methods.genetic import Scheme, check_population, member_bytes
from vcolor._methods.parameters import Parameters
from vcolor._methods.steered import Steered

_MOST_MEMBERS = 32
_POPULATION_BYTES = 2**24  # a population halves until it fits this, or is a pair
_TABLE_BYTES = 2**30  # a search whose smallest population is larger than this is left out
_DEEP_STEPS = 64  # of tabu search, per vertex
_FEWEST_STEPS = 400  # below this, crossover takes more time than search
_PATIENCE = 2000  # work for each step of a generation: some thirty generations
_DEEP_MEMBERS = 6
_MOST_FOR_TABU = 20_000  # vertices, since a step looks at them all
_ANNEALED_MEMBERS, _ANNEALED_SLOTS = 8, 2**15
_FEW_COLORS = 8
_TABU_OPENING, _LONGEST_OPENING = 20_000, 1_000_000
_OPENING_WORK = 40  # per vertex, for the search that is quickest on easy problems


class Entry(NamedTuple):
    name: str
    scheme: Scheme | None  # None is weighted eviction
    head_start: float = 0  # work that it may do before the others begin
    patience: float = 0  # work over which it may seem to stall, and still be on its way


class TooLarge(ValueError):
    """No search of the automatic method fits in memory."""


def check_method(model: CostModel, parameters: Parameters | None) -> None:
    """Refuse a population that cannot fit, before any work is done."""
    if parameters is not None:
        check_population(model, scheme_of(parameters).size)


def lineup(model: CostModel, parameters: Parameters | None, effort: float) -> list[Entry]:
    """The main search, followed by its challengers. `effort` is that of the wide search."""
    if parameters is not None:
        return [Entry("named", scheme_of(parameters))]
    weights, n = model.weights, model.n
    opening = 500 + min(_OPENING_WORK * n, _LONGEST_OPENING)
    eviction = [Entry("eviction", None, opening)] if can_evict(model) else []

    tabu, annealed = [], []
    anneals = can_anneal(model)
    if (n <= _MOST_FOR_TABU or not anneals) and 2 * member_bytes(model) <= _TABLE_BYTES:
        size, steps = _population(model), _wide_steps(n)
        head_start = _TABU_OPENING if weights.dense and not eviction else 0
        wide = Steered(size, steps, max(effort, min(_FEWEST_STEPS / steps, 1)))
        tabu = [Entry("wide", wide, head_start, _PATIENCE * steps)]
        if size > _DEEP_MEMBERS and not model.frustrated:
            tabu.append(Entry("deep", Steered(_DEEP_MEMBERS, _DEEP_STEPS * n)))
    if anneals and member_bytes(model) <= _TABLE_BYTES:
        size = 1 if filters(model) else max(1, min(_ANNEALED_MEMBERS, _ANNEALED_SLOTS // n))
        annealed = [Entry("annealed", Annealed(size))]

    if not (tabu or annealed or eviction):
        needed, limit = member_bytes(model) >> 20, _TABLE_BYTES >> 20
        what = f"a search on {n:,} vertices and {model.k:,} colors"
        raise TooLarge(f"{what} needs {needed:,} MiB for each member, but the limit is {limit:,}")
    if model.frustrated or not weights.uniform or not weights.dense:
        return annealed + tabu + eviction
    return tabu + eviction + (annealed if model.k <= _FEW_COLORS or not tabu else [])


def _wide_steps(n: int) -> int:
    """Enough to mend a child, and on a larger graph, to carry it some way further."""
    return 32 + int(n * min(max(n / 180, 1), 2.8))


def _population(model: CostModel) -> int:
    # A move among channels changes many rows, so a wide population saves little on each.
    size = _DEEP_MEMBERS if model.weights.reach else _MOST_MEMBERS
    while size > 2 and size * member_bytes(model) > _POPULATION_BYTES:
        size //= 2
    return size
