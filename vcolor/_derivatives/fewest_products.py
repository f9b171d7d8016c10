"""What the goals of derivatives share: searches on derived graphs, which share the best result."""

import copy
from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress

from vcolor._constructions.smallest_last import removal_order, smallest_last_work
from vcolor._derivatives.nested import DerivedDescent, Record, SimplerKind
from vcolor._goals.fewest_colors import FewestColors
from vcolor._goals.goal import Goal, Resources
from vcolor._graph import Array, Graph, descending
from vcolor._graph.shared_rows import SharedRows
from vcolor._methods.parameters import Parameters
from vcolor._objective import INFEASIBLE
from vcolor._portfolio.lineup import TooLarge
from vcolor._portfolio.problem import Problem, conflicts_of
from vcolor._scheduler import Claim, Status, Steps
from vcolor._scheduler.budget import CALLED_OFF


class Tuning:
    counting_share = 1 / 8
    recounts_to_plan, most_to_plan = 2.5, 1 / 4  # the latter of the time limit


class FewestProducts(Goal):
    recount_per_entry = 0.02  # work

    def __init__(self, graph: Graph, method: Parameters | None, resources: Resources) -> None:
        """The entries of the derivative are the edges of `graph`."""
        super().__init__(Problem(conflicts_of(graph), method=method), resources)
        self._first_rng, self._first_moves = copy.deepcopy(self._rng), self._budget.max_moves
        self._descents: list[DerivedDescent] = []
        self._simpler: list[SimplerKind] = []
        self._recount_work = 50 + self.recount_per_entry * self._graph.n_entries

    @abstractmethod
    def _is_valid(self, colors: Array) -> bool:
        """Whether the products give every entry."""

    @abstractmethod
    def _bound_by_counting(self, order: Array) -> int:
        """The products that it takes to hold the entries among the first few vertices."""

    @abstractmethod
    def _construct(self, initial: Array | None) -> None:
        """Record the first colorings, and add the searches."""

    def run(self, initial: Array | None) -> None:
        # Recovery is planned after the search, and that too is to end within the time limit.
        planning = 1e-6 * Tuning.recounts_to_plan * self._recount_work
        self._budget.time_limit -= min(planning, Tuning.most_to_plan * self._budget.time_limit)
        super().run(initial)

    def start(self, initial: Array | None) -> None:
        self._count(descending(self._graph.degrees))
        for colors in () if initial is None else initial:
            self._record(colors)
        self._construct(initial)
        self._effort.allow_for([self._graph.n] * 2)
        self._scheduler.add(Steps(self._count_in_cores()))

    @property
    def finished(self) -> bool:
        return self._is_over and not self._owed()

    def advance(self) -> None:
        if self._budget.reason and (owed := self._owed()):
            owed[0].advance(self._budget)
        else:
            super().advance()

    @property
    def _is_over(self) -> bool:
        """Whether the budget is spent, or the bound met. Simpler kinds may still be `_owed`."""
        return super().finished

    def _owed(self) -> list[SimplerKind]:
        """These go on to the end of their own budgets, so that a simpler call does no better."""
        may_go_on = not self._budget.is_cut_short
        return [each for each in self._simpler if may_go_on and not each.finished]

    def _recount(self, colors: Array) -> tuple[int, Status]:
        k = int(colors.max(initial=-1)) + 1
        if k >= self._best_score:
            return INFEASIBLE, Status(k, 0)  # whatever it is worth, it will not be kept
        self._budget.charge(self._recount_work)
        return k if self._is_valid(colors) else INFEASIBLE, Status(k, 0)

    def _count(self, order: Array) -> None:
        self._budget.charge(10 * self._graph.pass_work)
        self._raise_bound(self._bound_by_counting(order), "counting the entries")

    def _count_in_cores(self) -> Iterator[Claim]:
        yield Claim(Tuning.counting_share, smallest_last_work(self._graph))
        if (order := self._smallest_last()) is not None:
            self._count(order)

    def _smallest_last(self) -> Array | None:
        """The vertices from the densest core outward, if there is time."""

        def build() -> Array | None:
            if not self._budget.affords(work := smallest_last_work(self._graph)):
                return None
            self._budget.charge(work)
            return removal_order(self._graph)[::-1]

        return self._graph.derived("smallest last", build)

    def _has_time_for(self, rows: SharedRows) -> bool:
        """To build its graph, color that once and recount. There always is for a first result."""
        self._stop_if_proved()
        is_timely = self._budget.affords(2 * rows.work + self._recount_work)
        return not self._budget.best or (is_timely and not self._budget.is_cut_short)

    def _graph_of(self, rows: SharedRows, most_colors: int, is_due: bool = False) -> Graph | None:
        """None, unless it could have so few colors, and is within the limits on size and time.

        One that `is_due` is built however late it is.
        """
        is_due = is_due and self._budget.reason != CALLED_OFF
        if rows.fewest_colors > most_colors or not (is_due or self._has_time_for(rows)):
            return None
        self._budget.charge(rows.work)
        try:
            return rows.graph("the graph of the columns that must differ")
        except ValueError as error:
            if not self._budget.best:
                raise TooLarge(error) from None
            return None

    def _coloring_goal(self, graph: Graph, fewest: int) -> Callable[[Resources], FewestColors]:
        problem = Problem(conflicts_of(graph), method=self.problem.method)
        return lambda resources: FewestColors(problem, resources, fewest)

    def _add_descent(self, graph: Graph, fewest: int, record: Record) -> DerivedDescent:
        resources = self._resources._replace(budget=self._budget.branch())
        descent = DerivedDescent(
            self._coloring_goal(graph, fewest)(resources), self._budget, record
        )
        descent.rivals = self._descents
        self._descents.append(descent)
        self._scheduler.add(descent)
        return descent

    def _add_simpler(
        self, goal: Callable[[Resources], Goal], record: Record, initial: Array | None = None
    ) -> None:
        budget, rng = self._budget.branch(), copy.deepcopy(self._first_rng)
        budget.max_moves = self._first_moves
        resources = self._resources._replace(budget=budget, rng=rng)
        simpler = SimplerKind(goal(resources), self._budget, record)
        with suppress(TooLarge) if self._budget.best else nullcontext():
            simpler.construct(initial)
            self._simpler.append(simpler)
            self._scheduler.add(simpler)

    def _add_one_side(self, rows: SharedRows, record: Record, is_due: bool = False) -> None:
        """The columns of a Jacobian with that pattern."""
        is_open = self.lower_bound < self._best_score
        if is_open and (graph := self._graph_of(rows, self._best_score - 1, is_due)):
            self._add_simpler(self._coloring_goal(graph, rows.fewest_colors), record)
