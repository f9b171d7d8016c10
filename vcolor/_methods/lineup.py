"""Which searches take part in an attempt, by the shape of the problem."""

from __future__ import annotations

from typing import NamedTuple

from vcolor._costs.model import CostModel
from vcolor._methods.annealed import Annealed
from vcolor._methods.classic import scheme_of
from vcolor._methods.genetic import Scheme, check_population, member_bytes
from vcolor._methods.parameters import Parameters
from vcolor._methods.steered import Steered
from vcolor._search.annealing import can_anneal, filters
from vcolor._search.eviction import can_evict

_MOST_MEMBERS = 32
_POPULATION_CELLS = 2**19  # a population halves, down to `_ENOUGH_MEMBERS`, to fit the cache
_ENOUGH_MEMBERS = 16
_POPULATION_BYTES = 2**27  # and further, to fit this
_TABLE_BYTES = 2**30  # a search whose smallest population is larger than this is left out
_WIDE_STEPS, _DEEP_STEPS = 2, 64  # of tabu search, per vertex
_DEEP_MEMBERS = 4
_MOST_FOR_TABU = 20_000  # vertices, since a step looks at them all
_ANNEALED_MEMBERS, _ANNEALED_SLOTS = 8, 2**15
_FEW_COLORS = 8
_TABU_OPENING = 20_000
_OPENING_WORK = 40  # per vertex, for the search that is quickest on easy problems


class Entry(NamedTuple):
    name: str
    scheme: Scheme | None  # None is weighted eviction
    head_start: float = 0  # work that it may do before the others begin


class TooLarge(ValueError):
    """No search of the automatic method fits in memory."""


def check_method(model: CostModel, parameters: Parameters | None) -> None:
    """Refuse a population that cannot fit, before any work is done."""
    if parameters is not None:
        check_population(model, scheme_of(parameters).size)


def lineup(model: CostModel, parameters: Parameters | None) -> list[Entry]:
    """The main search, followed by its challengers."""
    if parameters is not None:
        return [Entry("named", scheme_of(parameters))]
    weights, n = model.weights, model.n
    opening = 500 + _OPENING_WORK * n
    eviction = [Entry("eviction", None, opening)] if can_evict(model) else []

    tabu, annealed = [], []
    anneals = can_anneal(model)
    if (n <= _MOST_FOR_TABU or not anneals) and 2 * member_bytes(model) <= _TABLE_BYTES:
        size = _population(model)
        head_start = _TABU_OPENING if weights.dense and not eviction else 0
        tabu = [Entry("wide", Steered(size, _WIDE_STEPS * n + 32), head_start)]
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


def _population(model: CostModel) -> int:
    size = _MOST_MEMBERS
    while size > _ENOUGH_MEMBERS and size * model.n * model.k > _POPULATION_CELLS:
        size //= 2
    while size > 2 and size * member_bytes(model) > _POPULATION_BYTES:
        size //= 2
    return size
