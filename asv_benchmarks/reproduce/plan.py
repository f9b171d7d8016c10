"""Which runs are made, and how much each may spend."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import vcolor
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.reproduce import paper
from asv_benchmarks.reproduce.variants import FixedSweeps, SimultaneousKickStart
from asv_benchmarks.reproduce.verdicts import WORK_FACTOR
from vcolor import GPB, HCA, KickStart, generators

FIRST_SEED = 1000  # lower ones served to choose the parameters
# Kick-start has this many members. A larger population would lose a short race by its size alone.
_MEMBERS = 16
RIVALS = {
    "GH crossover": GPB(_MEMBERS),
    "Uniform crossover": GPB(_MEMBERS, crossover="uniform"),
    "Kick-start": KickStart(paper.KICKED_SHARE),
    "Descent alone": GPB(_MEMBERS, crossover=None),
}
_GENERATED: dict[str, Callable[[], vcolor.Graph]] = {
    "gnp(125, 0.5)": partial(generators.gnp, 125, 0.5, rng=0),
    "gnp(250, 0.5)": partial(generators.gnp, 250, 0.5, rng=0),
    "gnp(1000, 0.5)": partial(generators.gnp, 1000, 0.5, rng=0),
    "flat(200, 14, 0.5)": partial(generators.flat, 200, 14, 0.5, rng=0),
}


@cache
def graph_named(name: str) -> vcolor.Graph:
    return _GENERATED[name]() if name in _GENERATED else dimacs_graph(name)


class Job(NamedTuple):
    """One run. Its fields are all that its outcome depends on, and so name it in the store."""

    part: str  # of the page
    graph: str
    k: int | None  # None asks for the fewest colors
    method: GPB | HCA | KickStart | str
    seed: int
    seconds: float | None = None
    moves: int | None = None


class Allowance(NamedTuple):
    seeds: int
    seconds: float | None = None
    moves: int | None = None

    def scaled(self, scale: float) -> "Allowance":
        return Allowance(
            math.ceil(self.seeds * math.sqrt(scale)),
            self.seconds and self.seconds * scale,
            self.moves and math.ceil(self.moves * scale),
        )


class Trial(NamedTuple):
    """The seeds of one method on one graph. The first four fields are those of a `Job`."""

    part: str
    graph: str
    k: int | None
    method: GPB | HCA | KickStart | str
    allowance: Allowance


class Entry(NamedTuple):
    """A row of Tables 1 to 3: the paper's graph, and ours, which may only stand in for it."""

    benchmark: str
    graph: str
    k: int

    def trial(self, part: str, method: GPB | HCA, allowance: Allowance) -> Trial:
        return Trial(part, self.graph, self.k, method, allowance)

    def gpb(self, form: str, allowance: Allowance, **changes: int) -> Trial:
        """With the paper's P and L, but for `changes`."""
        method = replace(paper.BENCHMARKS[self.benchmark].gpb.method, **changes)
        return self.trial("gpb", _FORMS[form](method.population, method.patience), allowance)

    def hca(self, allowance: Allowance) -> Trial:
        return self.trial("hca", paper.BENCHMARKS[self.benchmark].hca.method, allowance)

    def default(self, seconds: float) -> Trial:
        return Trial("default", self.graph, None, "auto", Allowance(1, seconds))

    def descents(self, generations: int) -> list[Trial]:
        """Short runs, to count the moves of a descent under each reading of L."""
        theirs = paper.BENCHMARKS[self.benchmark].gpb
        work = Allowance(1, moves=round(theirs.moves_a_descent) * _MEMBERS * generations)
        methods = (form(_MEMBERS, theirs.method.patience) for form in (FixedSweeps, GPB))
        return [self.trial("descents", method, work) for method in methods]

    def opening(self) -> Trial:
        """Just long enough for the first crossovers."""
        work = Allowance(1, moves=round(paper.BENCHMARKS[self.benchmark].gpb.moves_a_descent) * 300)
        return self.trial("opening", GPB(2 * _MEMBERS), work)


class Plan(NamedTuple):
    entries: list[Entry]
    trials: list[Trial]


_FORMS: dict[str, Callable[[int, int], GPB]] = {
    "sweeps": FixedSweeps,
    "patience": GPB,
    "simultaneous": partial(GPB, simultaneous=True),
}
_BEYOND_THE_PAPER = 4  # times its moves: enough for a verdict either way


def _comparison(graph: str, k: int, moves: int, seeds: tuple[int, ...]) -> list[Trial]:
    return [
        Trial("comparison", graph, k, method, Allowance(count, moves=moves))
        for method, count in zip(RIVALS.values(), seeds, strict=True)
    ]


def _without_crossover(
    graph: str, descent: Allowance, kicks: dict[KickStart, Allowance], recovery: Allowance
) -> list[Trial]:
    k, tabu = paper.KICK_START_COLORS, paper.BENCHMARKS["DSJC1000.5"].hca.method
    return [
        Trial("descent", graph, None, RIVALS["Descent alone"], descent),
        *(Trial("kick-start", graph, k, *kick) for kick in kicks.items()),
        Trial("recovery", graph, k, tabu, recovery),
    ]


def _full() -> Plan:
    entries = [Entry(name, name, theirs.k) for name, theirs in paper.BENCHMARKS.items()]
    dsjc250, dsjc500, dsjc1000, le15, le25, flat300, flat1000 = entries

    def beyond(seeds: int, theirs: paper.Statistics) -> Allowance:
        return Allowance(seeds, moves=round(_BEYOND_THE_PAPER * theirs.moves))

    trials = []
    enough = Allowance(3, moves=round(WORK_FACTOR * paper.BENCHMARKS["DSJC1000.5"].gpb.moves))
    for entry in (dsjc250, le15, flat300):
        work = beyond(3, paper.BENCHMARKS[entry.benchmark].gpb)
        trials += [entry.gpb("sweeps", work), entry.gpb("patience", work)]
        trials.append(entry.gpb("simultaneous", Allowance(3, 300)))
    trials += [
        dsjc500.gpb("sweeps", Allowance(1, 3600)),
        dsjc500.gpb("simultaneous", Allowance(3, 900)),
        dsjc1000.gpb("sweeps", enough),
        dsjc1000.gpb("patience", enough),
        dsjc1000.gpb("simultaneous", Allowance(1, 6000)),
        le25.gpb("sweeps", Allowance(1, 7200)),
        le25.gpb("simultaneous", Allowance(1, 900)),
        le25.gpb("simultaneous", Allowance(3, 600), population=20, patience=30_000),
        flat1000.gpb("sweeps", Allowance(1, 3600)),
        flat1000.gpb("simultaneous", Allowance(3, 1200)),
    ]
    for entry, seeds in zip(entries, (10, 5, 3, 10, 10, 10, 2), strict=True):
        trials.append(entry.hca(beyond(seeds, paper.BENCHMARKS[entry.benchmark].hca)))
        trials += [entry.default(300), entry.opening(), *entry.descents(24)]
    trials += _comparison(dsjc250.graph, dsjc250.k, 4_000_000, seeds=(16, 8, 16, 5))
    kicks = {
        RIVALS["Kick-start"]: Allowance(1, 600),
        SimultaneousKickStart(paper.KICKED_SHARE): Allowance(1, 600),
        SimultaneousKickStart(paper.KICKED_SHARE / 2): Allowance(1, 1200),
    }
    trials += _without_crossover(dsjc1000.graph, Allowance(1, 120), kicks, Allowance(3, 300))
    return Plan(entries, trials)


def _quick() -> Plan:
    entries = [
        Entry("DSJC250.5", "gnp(125, 0.5)", 17),
        Entry("flat300_28_0", "flat(200, 14, 0.5)", 14),
    ]
    trials = []
    for entry in entries:
        trials += [entry.gpb(form, Allowance(1, 8)) for form in _FORMS]
        trials += [entry.hca(Allowance(2, 4)), entry.default(2), entry.opening()]
        trials += entry.descents(8)
    trials += _comparison("gnp(250, 0.5)", 28, 400_000, seeds=(3, 3, 3, 3))
    kicks = {SimultaneousKickStart(paper.KICKED_SHARE): Allowance(1, 5)}
    trials += _without_crossover("gnp(1000, 0.5)", Allowance(1, 8), kicks, Allowance(1, 30))
    return Plan(entries, trials)


FULL, QUICK = _full(), _quick()


def jobs(plan: Plan, scale: float) -> list[Job]:
    listed = []
    for *what, allowance in plan.trials:
        seeds, *limits = allowance.scaled(scale)
        listed += [Job(*what, FIRST_SEED + seed, *limits) for seed in range(seeds)]
    return listed
