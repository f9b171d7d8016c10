"""Which searches take part at one k, and which of them leads."""

from vcolor._portfolio.problem import Problem
from vcolor._scheduler import Search, Task
from vcolor._searches.annealing import Annealing
from vcolor._searches.backtracking import Backtracking, FewerColors, HardSubgraphs
from vcolor._searches.beam import Beam
from vcolor._searches.covering import Covering
from vcolor._searches.descent_hybrid import DescentHybrid
from vcolor._searches.elimination import Elimination, Enumeration
from vcolor._searches.eviction import Eviction
from vcolor._searches.exact import ExactSearch
from vcolor._searches.extraction import Extraction
from vcolor._searches.genetic import TABLE_BYTES, check_population, member_bytes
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
    TabuCol,
    DescentHybrid,
    Extraction,
    Reassignment,
    Rebalancing,
    Annealing,
    Beam,
    Backtracking,
    HardSubgraphs,
    FewerColors,
    Covering,
    Elimination,
    Enumeration,
]
# The main search, which elsewhere is `Annealing`. Where that is left out, the first one leads.
_LEADERS = {Regime.BOUNDED: TabuHybrid, Regime.RANDOM: Extraction, Regime.STRUCTURED: Eviction}


class TooLarge(ValueError):
    """No search fits in memory."""


def lineup(problem: Problem, task: Task) -> list[Search]:
    """The method that the user has named, or else the main search and its challengers."""
    objective = task.objective
    if problem.parameters is not None:
        search = problem.parameters._search(task)
        objective.require(search.needs, type(problem.parameters).__name__)
        check_population(objective, search.size)
        return [search]
    able = [kind for kind in problem.searches or LINEUP if objective.has(kind.needs)]
    if not able:
        raise TypeError(f"no search can minimize {type(objective).__name__}")
    if problem.searches:
        return [kind(task) for kind in able]
    kinds = [kind for kind in able if kind.suits(objective)]
    if all(issubclass(kind, ExactSearch) for kind in kinds):
        needed, limit = member_bytes(objective) >> 20, TABLE_BYTES >> 20
        what = f"a search on {objective.n:,} vertices and {objective.k:,} colors"
        raise TooLarge(f"{what} needs {needed:,} MiB for each member, but the limit is {limit:,}")
    leader = _LEADERS.get(regime_of(objective), Annealing)
    kinds.sort(key=lambda kind: (kind is not leader, issubclass(kind, ExactSearch)))
    return [kind(task) for kind in kinds]
