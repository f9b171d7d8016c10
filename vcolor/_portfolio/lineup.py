"""Which searches take part at one k, and which of them leads."""

from vcolor._methods.parameters import Parameters
from vcolor._objective import Trait
from vcolor._portfolio.problem import Problem
from vcolor._scheduler import Search, Task
from vcolor._searches.annealing import Annealing
from vcolor._searches.backtracking import Backtracking, FewerColors, HardSubgraphs
from vcolor._searches.batch_eviction import BatchEviction
from vcolor._searches.beam import Beam
from vcolor._searches.branch_and_bound import BranchAndBound, WithinBounds
from vcolor._searches.covering import Covering
from vcolor._searches.descent_hybrid import DescentHybrid
from vcolor._searches.elimination import Elimination, Enumeration
from vcolor._searches.eviction import Eviction
from vcolor._searches.exact import ExactSearch
from vcolor._searches.extraction import Extraction
from vcolor._searches.full_classes import FullClasses
from vcolor._searches.genetic import TABLE_BYTES, check_population, member_bytes
from vcolor._searches.kempe_annealing import KempeAnnealing
from vcolor._searches.kempe_balancing import KempeBalancing
from vcolor._searches.reassignment import Reassignment
from vcolor._searches.rebalancing import Rebalancing
from vcolor._searches.regimes import Regime, regime_of
from vcolor._searches.tabu_hybrid import DeepHybrid, TabuHybrid
from vcolor._searches.tabucol import TabuCol

# Each takes part where the objective has its `needs`, and it `suits` the objective.
LINEUP: list[type[Search]] = [
    TabuHybrid,
    DeepHybrid,
    Eviction,
    BatchEviction,
    TabuCol,
    DescentHybrid,
    Extraction,
    Reassignment,
    Rebalancing,
    KempeBalancing,
    Annealing,
    KempeAnnealing,
    Beam,
    Backtracking,
    HardSubgraphs,
    FewerColors,
    Covering,
    Elimination,
    Enumeration,
    BranchAndBound,
    WithinBounds,
    FullClasses,
]
# The main search, which elsewhere is `Annealing`. Where that is left out, the first one leads.
_LEADERS = {Regime.BOUNDED: TabuHybrid, Regime.RANDOM: Extraction, Regime.STRUCTURED: Eviction}


class TooLarge(ValueError):
    """No search fits in memory."""


def named_search(method: Parameters, task: Task) -> Search:
    search = method._search(task)
    task.objective.require(search.needs, type(method).__name__)
    check_population(task.objective, search.size)
    return search


def lineup(problem: Problem, task: Task) -> list[Search]:
    """The method that the user has named, or else the main search and its challengers."""
    if problem.method is not None:
        return [named_search(problem.method, task)]
    objective, name = task.objective, type(task.objective).__name__
    able = [kind for kind in problem.searches or LINEUP if objective.has(kind.needs)]
    if problem.searches and able:
        return [kind(task) for kind in able]
    kinds = [kind for kind in able if kind.suits(objective)]
    if all(issubclass(kind, ExactSearch) for kind in kinds):
        if not able or not objective.has(Trait.EDGE_SUM):  # which some search takes at any size
            raise TypeError(f"no search can minimize {name}: state its traits, or add a search")
        needed, limit = member_bytes(objective) >> 20, TABLE_BYTES >> 20
        what = f"a search on {objective.n:,} vertices and {objective.k:,} colors"
        raise TooLarge(f"{what} needs {needed:,} MiB for each member, but the limit is {limit:,}")
    leader = _LEADERS.get(regime_of(objective), Annealing)
    kinds.sort(key=lambda kind: (kind is not leader, issubclass(kind, ExactSearch)))
    return [kind(task) for kind in kinds]
