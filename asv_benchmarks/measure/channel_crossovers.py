"""Does a population with crossover plan frequencies better than annealing alone, in equal time?"""

import numpy as np

from asv_benchmarks.common.report import Row, print_table, spread
from asv_benchmarks.measure.frequencies import RECORDS, problem_named, recount
from asv_benchmarks.measure.settings import Settings
from vcolor._crossover.gh import gh_children
from vcolor._crossover.uniform import uniform_children
from vcolor._frequencies.channels import channel_objective
from vcolor._scheduler import Budget, Task
from vcolor._searches.annealing import Annealing

CASES = RECORDS
SCHEMES = {
    "Annealing alone": (1, None),
    "4 members, uniform crossover": (4, uniform_children),
    "4 members, GH crossover": (4, gh_children),
}


def solve(name: str, scheme: str, seconds: float, seed: int) -> tuple[float, int]:
    problem, rng = problem_named(name), np.random.default_rng(seed)
    objective, color_of, _ = channel_objective(problem.channels, problem._pairs, problem.allowed)
    search = Annealing(Task(objective, rng, objective.random_population(1, rng)))
    search.size, search.cross = SCHEMES[scheme]
    search.start()
    # A limit on moves keeps the generations coming, where one long anneal would fill the time.
    budget = Budget(seconds, max_moves=2**62)
    while not budget.over and search.best.score > objective.floor:
        budget.pause_at = budget.work + 50_000
        search.advance(budget)
    return recount(problem, problem.channels[color_of.searchsorted(search.best.colors)])


def row(name: str, seconds: float, seeds: range) -> Row:
    cells = []
    for scheme in SCHEMES:
        outcomes = [solve(name, scheme, seconds, seed) for seed in seeds]
        interference, violations = zip(*outcomes, strict=True)
        invalid = np.count_nonzero(violations)
        cells.append(spread(interference) + (f"; {invalid} not valid" if invalid else ""))
    return name, *cells


def measure(settings: Settings) -> None:
    seconds = settings.seconds(10)
    print(f"Interference after {seconds:g} s\n")
    rows = (row(name, seconds, settings.seeds) for name in settings.among(CASES))
    print_table(("Network", *SCHEMES), rows)
