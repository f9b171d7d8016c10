"""Class extraction: take heavy independent sets out, and search only the rest of the graph."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from vcolor._constructions.dsatur import dsatur
from vcolor._constructions.first_fit import first_fit, first_fit_work
from vcolor._constructions.recoloring import UNASSIGNED, compacted, largest_classes
from vcolor._graph import Array
from vcolor._local_search.extractor import Extractor, ample_steps, swap_work
from vcolor._local_search.placement import placed
from vcolor._objective import Objective, Trait, conflict_ends
from vcolor._scheduler import Claim, Meter, Population, Scored, Search, Task
from vcolor._searches.descent_hybrid import AttemptSize, DescentHybrid, SingleRun
from vcolor._searches.regimes import Regime, regime_of
from vcolor._searches.tabucol import MOST_FOR_TABUCOL, TabuCol


class Tuning:
    """*Swaps* are the steps of each search for independent sets."""

    rest = 270  # vertices, times the attempt's scale: the fewest on which little is lost
    useful_rest, useful_classes = 490, 40  # beyond both, prices choose better than a population
    most_rest = 2000  # beyond which a population would not converge in hours
    near_miss = 3  # conflicts that count as one failure; other numbers count by their square
    least_failures, most_failures = 0.36, 8  # that one attempt can count as
    first_work, fewest_swaps = 2_000_000, 24  # on a large graph, a first result must come soon
    budget_share = 0.12  # of what is left, at most, for the swaps
    most_share = 0.85  # of what is left; an extraction that would take more is hasty for now
    reserve = 0.05  # of its work so far, for the turns of others before it can finish
    swap_growth = 3  # from one attempt to the next
    finish_conflicts, finish_share = 3, 0.1  # the whole graph seldom mends more, or later
    light_swaps, light_rest = 0.6, 0.865  # times the usual, in an island's first attempts
    light_failures = 1  # after which its attempts are no longer light
    patience = 3_000_000  # a few attempts
    light_patience = 30_000_000  # light ones soon end, so the challengers can wait
    few_colors = 8  # up to here, annealing finds planted classes by itself
    short_descent = 3  # values of k; after more, it goes first, as it may pass many at once
    least_density = 0.6  # of a structured graph, for classes as small as those of a random one
    trial_delay = 400_000  # there, the others' work at one k before its first attempt
    trial_share, winning_share = 8, 4  # for that attempt, and after it has solved the last k
    leap_size = 1.5  # times the rest: on a smaller graph it would pass none


@dataclass
class _Notes:
    """The latest attempt, from which the next k goes on."""

    attempt: tuple[AttemptSize, float] | None = None  # and its swaps
    classes: Array | None = None
    members: Array | None = None  # of the population on the rest


class Extraction(Search):
    """Attempts of three stages: extract, evolve the rest, and finish on the whole graph.

    Each attempt extracts afresh, since a bad class cannot be mended on the rest. The more conflicts
    the last one left, the more classes are given back to the rest, up to a point.
    Where k is too small for a random graph, it only looks once for planted classes.
    """

    needs = Trait.UNIT | Trait.INTERCHANGEABLE | Trait.SEPARABLE
    _stage: Extractor | SingleRun | TabuCol
    _conflicts: int  # that the latest run left
    _finish_at: float  # the attempt's work at which its last stage ends
    _run: SingleRun | None = None  # the latest, on the vertices that `_classes` leaves `UNASSIGNED`

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        long_descent = task.memory.n_solved >= Tuning.short_descent
        long_descent |= task.memory.descending and task.objective.graph.is_packed
        far_to_go = long_descent and task.objective.n > Tuning.leap_size * Tuning.rest
        is_new = task.memory.notes(_Notes).classes is None
        self._is_untried = is_new and self._is_worth_a_try(task.objective)
        self._has_won = task.memory.extracted and self._is_worth_a_try(task.objective)
        first = is_new and task.objective.graph.quasirandom
        if first and (far_to_go or task.objective.frustrated):
            self.head_start = 4 * max(Tuning.first_work, self._swap_work * Tuning.fewest_swaps)

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        if (regime := regime_of(objective)) is Regime.FRUSTRATED:
            is_random = objective.weights.dense and objective.graph.quasirandom
            return is_random and objective.k > Tuning.few_colors
        is_too_large = regime is Regime.STRUCTURED and not DescentHybrid.suits(objective)
        is_too_large &= not objective.graph.is_vast
        return regime is Regime.RANDOM or is_too_large or cls._is_worth_a_try(objective)

    @staticmethod
    def _is_worth_a_try(objective: Objective) -> bool:
        is_dense = objective.graph.n_entries > Tuning.least_density * objective.n**2
        has_room = Tuning.leap_size * Tuning.rest < objective.n and not objective.graph.is_vast
        return is_dense and has_room and regime_of(objective) is Regime.STRUCTURED

    def claim(self, meter: Meter) -> Claim:
        """On a graph with structure, it has one try once the others stall, and more if it wins."""
        if self._has_won:
            return Claim(Tuning.winning_share)
        if self._is_untried:
            return Claim(Tuning.trial_share, Tuning.trial_share * Tuning.trial_delay)
        return super().claim(meter)

    @cached_property
    def _swap_work(self) -> float:
        return swap_work(self.objective.graph, self.objective.k, Tuning.rest)

    @property
    def _most_rest(self) -> float:
        by_classes = Tuning.useful_classes * self.objective.n / self.objective.k
        return min(max(Tuning.useful_rest, by_classes), Tuning.most_rest)

    def start(self) -> None:
        memory, notes = self.task.memory, self.task.memory.notes(_Notes)
        first_swaps = max(Tuning.first_work / self._swap_work, Tuning.fewest_swaps)
        self._begin_attempt(*notes.attempt or (AttemptSize(light=memory.islands > 1), first_swaps))
        classes, members = notes.classes, notes.members
        if members is None and memory.starts_are_given:
            classes, members = self._extraction_within(self.task.starts)
        if classes is not None and self._fits(classes):
            self._resumed = True
            self._search_rest(classes, members)

    def advance(self, meter: Meter) -> None:
        while not (self.finished or meter.paused or meter.over) and self.best.score:
            stage, before = self._stage, meter.work
            if isinstance(stage, Extractor):
                self._extract(stage, meter)
            elif isinstance(stage, SingleRun):
                self._evolve(stage, meter)
            else:
                self._finish(stage, meter)
            self._work += meter.work - before
        self.task.memory.extracted = not self.best.score

    @property
    def population(self) -> Population | None:
        if self._run is None:
            return None
        members = self._run.population
        return members._replace(colors=self._whole(members.colors))

    def _begin_attempt(self, attempt: AttemptSize, swaps: float) -> None:
        enough = ample_steps(self.objective.graph)
        enough *= attempt.scale**2 * (Tuning.light_swaps if attempt.light else 1)
        self._attempt, self._swaps = attempt, int(min(swaps, enough)) + 1
        self.task.memory.notes(_Notes).attempt = self._attempt, self._swaps
        self.patience = Tuning.light_patience if attempt.light else Tuning.patience
        self._stage = Extractor(self.objective.graph, self._swaps)
        self._resumed, self._work = False, 0.0

    def _extraction_within(self, colorings: Array) -> tuple[Array | None, Array | None]:
        """The largest classes without a conflict in the first coloring, and the rest of each."""
        objective, first = self.objective, colorings[0]
        sizes = np.bincount(first, minlength=objective.k)
        sizes[first[conflict_ends(objective.graph, first)[0]]] = 0
        order = np.argsort(-sizes, kind="stable")
        count = np.append(0, sizes[order].cumsum()).searchsorted(objective.n - Tuning.rest)
        if count > objective.k:  # too poor a start
            return None, None
        classes = np.where((ranks := order.argsort()[first]) < count, ranks, UNASSIGNED)
        return classes, compacted(colorings[:, classes == UNASSIGNED])

    def _fits(self, classes: Array) -> bool:
        """Whether the last k's classes are independent sets here, in what may be another part."""
        objective = self.objective
        if len(classes) != objective.n or classes.max() >= objective.k - 2:
            return False
        rest = classes == UNASSIGNED
        apart = np.where(rest, classes.max() + rest.cumsum(), classes)
        return not objective.cost(apart[None])[0]

    def _extract(self, extractor: Extractor, meter: Meter) -> None:
        objective, left = self.objective, len(extractor.rest)
        if not extractor.count:  # only now is the budget at hand
            affordable = Tuning.budget_share * meter.work_left / self._swap_work
            steps = int(min(self._swaps, max(affordable, Tuning.fewest_swaps)))
            self._stage = extractor = Extractor(objective.graph, steps)
        colors_left = objective.k - extractor.count
        scale = self._attempt.scale * (Tuning.light_rest if self._attempt.light else 1)
        rest = min(Tuning.rest * scale, self._most_rest)
        # Classes smaller than the rest needs on average would only make it harder.
        pays = left <= colors_left * extractor.largest_size
        only_way = left > Tuning.most_rest and not objective.frustrated
        if left > rest and colors_left > 2 and (pays or only_way):
            self._take_class(extractor, int(rest), meter)
        elif not left:
            self.keep(extractor.colors, meter)
        elif left > Tuning.most_rest or (objective.frustrated and not (pays and extractor.count)):
            self.finished = True
        else:
            size = self._attempt.members(objective.among(extractor.rest))
            seeds = extractor.starts(objective.graph, size, colors_left, self.rng, meter)
            run = self._search_rest(extractor.colors, seeds)
            if extractor.count:  # a greedy rule may now need far fewer than k colors
                greedy = dsatur(run.objective.graph, self.rng)
                meter.charge(10 * left)
                if greedy.max() < colors_left:
                    self.keep(self._whole(greedy[None])[0], meter)

    def _take_class(self, extractor: Extractor, rest: int, meter: Meter) -> None:
        """As well as the budget allows. Just before its end, first fit colors what is left."""
        graph, k = self.objective.graph, self.objective.k
        budget, fit_work = min(meter.work_left, 1e6 * meter.seconds_left), first_fit_work(graph)
        if not extractor.count or budget > 3 * fit_work + Tuning.reserve * self._work:
            pace = Tuning.most_share * budget / extractor.work_left(k, rest)
            return extractor.take_class(graph, self.rng, meter, min(pace, 1))
        colors, self.finished = first_fit(graph, extractor.rest, extractor.colors), True
        meter.charge(fit_work)
        if colors.max() < k:
            self.keep(colors, meter)

    def _search_rest(self, classes: Array, members: Array | None) -> SingleRun:
        objective, notes = self.objective, self.task.memory.notes(_Notes)
        self._classes, notes.classes, notes.members = classes, classes, None
        rest = objective.among(np.flatnonzero(classes == UNASSIGNED))
        rest = replace(rest, k=objective.k - int(classes.max()) - 1)
        starts = np.empty((0, rest.n), np.intp)
        if members is not None:
            starts = placed(rest, largest_classes(members, rest.k), self.rng)
        self._stage = self._run = SingleRun(Task(rest, self.rng, starts), self._attempt)
        self._run.start()
        return self._run

    def _evolve(self, run: SingleRun, meter: Meter) -> None:
        run.advance(meter)
        self.task.memory.notes(_Notes).members = run.population.colors
        best = Scored(self._whole(run.best.colors[None])[0], run.best.score)
        self.adopt(best)
        if not run.finished:
            return
        self._conflicts, self._finish_at = best.score, self._work * (1 + Tuning.finish_share)
        if best.score <= Tuning.finish_conflicts and self.objective.n <= MOST_FOR_TABUCOL:
            self._stage = TabuCol(Task(self.objective, self.rng, best.colors[None]))
            self._stage.start()
        else:
            self._start_over()

    def _finish(self, tabu: TabuCol, meter: Meter) -> None:
        tabu.advance(meter)
        self.adopt(tabu.best)
        if self._work >= self._finish_at:
            self._start_over()

    def _start_over(self) -> None:
        may_grow = Tuning.rest * self._attempt.scale < self._most_rest
        latest = (self._conflicts / Tuning.near_miss) ** 2 if may_grow else 0
        latest = min(max(latest, Tuning.least_failures), Tuning.most_failures)
        # A population from the last k had little diversity left, so its failure says little.
        failures = self._attempt.failures + (0 if self._resumed else latest)
        attempt = AttemptSize(failures, self._attempt.light and failures < Tuning.light_failures)
        self._begin_attempt(attempt, Tuning.swap_growth * self._swaps)
        self.finished, self._is_untried = self.objective.frustrated, False

    def _whole(self, rest_colors: Array) -> Array:
        colors = np.tile(self._classes, (len(rest_colors), 1))
        colors[:, self._classes == UNASSIGNED] = rest_colors + self._classes.max() + 1
        return colors
