"""Which runs are made, and how much each may spend."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import vcolor
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.reproduce.paper import BENCHMARKS, KICKED_SHARE
from vcolor import GPB, HCA, KickStart, generators

# Kick-start has this many members. A larger population would lose a short race by its size alone.
_MEMBERS = 16
RIVALS = {
    "GH crossover": GPB(_MEMBERS),
    "Uniform crossover": GPB(_MEMBERS, crossover="uniform"),
    "Kick-start": KickStart(KICKED_SHARE),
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


class Entry(NamedTuple):
    """A row of Tables 1 to 3: our graph and k, and what each method may spend on it."""

    benchmark: str  # the paper's graph, for which `graph` may only stand in
    graph: str
    k: int
    gpb: Allowance
    hca: Allowance
    default: Allowance


class Plan(NamedTuple):
    entries: list[Entry]
    comparison: tuple[str, int, Allowance]  # of the crossovers: the graph, k and each one's work
    random_graph: str
    reach: dict[str, Allowance]


def _entry(name: str, gpb: tuple[int, int], hca: tuple[int, int], default: int) -> Entry:
    allowances = Allowance(*gpb), Allowance(*hca), Allowance(1, default)
    return Entry(name, name, BENCHMARKS[name].k, *allowances)


def _stand_in(name: str, graph: str, k: int) -> Entry:
    return Entry(name, graph, k, Allowance(2, 8), Allowance(2, 4), Allowance(1, 2))


# Time goes to the rows that can finish in it. Those that took the paper many hours get a
# token cap, which a larger scale turns into a real one.
FULL = Plan(
    [
        _entry("DSJC250.5", gpb=(3, 130), hca=(3, 40), default=15),
        _entry("DSJC500.5", gpb=(1, 10), hca=(1, 80), default=30),
        _entry("DSJC1000.5", gpb=(1, 10), hca=(1, 10), default=60),
        _entry("le450_15c", gpb=(3, 40), hca=(3, 25), default=5),
        _entry("le450_25c", gpb=(1, 10), hca=(2, 20), default=10),
        _entry("flat300_28_0", gpb=(1, 10), hca=(3, 30), default=10),
        _entry("flat1000_76_0", gpb=(1, 10), hca=(1, 10), default=60),
    ],
    ("DSJC250.5", 28, Allowance(4, moves=8_000_000)),
    "DSJC1000.5",
    {"Descent alone": Allowance(1, 50), "Kick-start": Allowance(1, 120)},
)
QUICK = Plan(
    [
        _stand_in("DSJC250.5", "gnp(125, 0.5)", 17),
        _stand_in("flat300_28_0", "flat(200, 14, 0.5)", 14),
    ],
    ("gnp(250, 0.5)", 28, Allowance(3, moves=1_000_000)),
    "gnp(1000, 0.5)",
    {"Descent alone": Allowance(1, 8), "Kick-start": Allowance(1, 8)},
)

# The first generations on 1,000 vertices, which the paper's population is too slow to show.
_OPENING = (BENCHMARKS["DSJC1000.5"].k, GPB(_MEMBERS), Allowance(1, moves=500_000))


def jobs(plan: Plan, scale: float) -> list[Job]:
    wanted = []
    for entry in plan.entries:
        paper = BENCHMARKS[entry.benchmark]
        wanted += [
            ("gpb", entry.graph, entry.k, paper.gpb.method, entry.gpb),
            ("hca", entry.graph, entry.k, paper.hca.method, entry.hca),
            ("default", entry.graph, None, "auto", entry.default),
        ]
    graph, k, work = plan.comparison
    for method in RIVALS.values():
        wanted.append(("comparison", graph, k, method, work))
    wanted.append(("opening", plan.random_graph, *_OPENING))
    for name, allowance in plan.reach.items():
        wanted.append(("reach", plan.random_graph, None, RIVALS[name], allowance))

    listed = []
    for *what, allowance in wanted:
        seeds, *limits = allowance.scaled(scale)
        listed += [Job(*what, seed, *limits) for seed in range(seeds)]
    return listed
