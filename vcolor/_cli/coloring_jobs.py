"""The inputs that are graphs to color: with few colors, few conflicts, or the least cost."""

from argparse import Namespace
from itertools import compress
from typing import Any

import numpy as np

from vcolor import generators
from vcolor._arguments.constraints import as_constraints
from vcolor._arguments.cost_terms import CostTerms
from vcolor._cli.flags import refuse
from vcolor._cli.job import Job, amount, bound_of, size_of
from vcolor._formats.coloring_file import read_coloring
from vcolor._formats.enrollments import read_enrollment_file
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.text import naming
from vcolor._graph import Graph
from vcolor._results import Result
from vcolor._solvers.call import Call
from vcolor._solvers.color import color
from vcolor._solvers.greedy_color import greedy_color
from vcolor._solvers.k_color import k_color
from vcolor._solvers.min_cost_color import solve_for_least
from vcolor._tables.options import Options
from vcolor._wording import counted, some_of


class Coloring(Job):
    graph: Graph
    _colors = "colors"  # As the summary calls them.
    _terms: CostTerms | None = None

    def __init__(self, flags: Namespace, name: str, content: GraphFile) -> None:
        self.name, self.graph, self.reading = name, content.graph, content.reading
        with naming(name):
            self._allowed = content.allowed(flags.k) if content.color_lists else None
        self._k = flags.k if self._allowed is None else self._allowed.shape[1]
        self._weighted, self._equitable = bool(flags.weighted), bool(flags.equitable)
        self.capacity = flags.capacity
        if flags.proximity is not None or flags.keep is not None:
            refuse(flags, ["--weighted"], "with --proximity or --keep, no edge is in conflict")
            self._terms = self._cost_terms(flags)
        elif self._k is None:
            refuse(flags, ["--weighted"], "without -k, no edge is in conflict")

    def _cost_terms(self, flags: Namespace) -> CostTerms:
        old = None if flags.keep is None else read_coloring(flags.keep, self.graph.labels)
        if self._k is None:
            if old is None:
                raise ValueError(f"--proximity needs -k, the number of {self._colors}")
            self._k = max(old.values()) + 1
        move_cost = 1 if flags.move_cost is None else flags.move_cost
        return CostTerms(self.graph, self._k, flags.proximity, None, old, move_cost)

    def solve(self, **search: Any) -> Result:
        sizes = None if self.capacity is None else self.students
        bounds: dict[str, Any] = {
            "capacity": self.capacity,
            "sizes": sizes,
            "equitable": self._equitable,
        }
        if self._k is None:
            return color(self.graph, **bounds, **search)
        graph, k, allowed = self.graph, self._k, self._allowed
        if self._terms is None:
            return k_color(graph, k, weighted=self._weighted, allowed=allowed, **bounds, **search)
        call = Call(max_moves=None, callback=None, **search)
        constraints = as_constraints(graph, k, None, allowed, **bounds)
        return solve_for_least(call, graph, self._terms, constraints, None)

    def has_failed(self, answer: Result) -> bool:
        return not (answer.proper or self._weighted)

    def facts(self, answer: Result) -> dict[str, str]:
        facts = {"graph": size_of(self.graph)}
        if self._allowed is not None:
            facts["lists"] = "kept; the file's color 1 is color 0 in the output"
        bound = bound_of(answer)
        if self._k is None:
            return facts | {self._colors: f"{answer.n_colors} ({bound})", "conflicts": "0"}
        facts[self._colors] = f"{answer.n_colors} of {self._k}"
        if self._terms is not None:
            cost = {"conflicts": "0", "cost": f"{amount(answer.cost)} ({bound})"}
            return facts | cost | self._term_facts(self._terms, answer)
        if not self._weighted:
            return facts | {"conflicts": "0" if answer.proper else f"{answer.cost:,} ({bound})"}
        cut = self.graph.adjacency.data.sum(dtype=float) / 2 - answer.cost
        return facts | {"cost": f"{amount(answer.cost)} ({bound})", "cut": amount(cut)}

    def _term_facts(self, terms: CostTerms, answer: Result) -> dict[str, str]:
        facts = {name: amount(cost) for name, cost in terms.recount(answer.colors).items()}
        if "keep" in facts:
            moved = list(compress(self.graph.labels, terms.moved(answer.colors)))
            facts["keep"] += f", for {counted(len(moved), 'move')}"
            facts["keep"] += f": {some_of(moved, 10)}" if moved else ""
        return facts

    def more_fields(self, answer: Result) -> dict[str, Any]:
        return {} if self._terms is None else {"terms": self._terms.recount(answer.colors)}


class Timetable(Coloring):
    _colors = "periods"

    def __init__(self, flags: Namespace) -> None:
        refuse(flags, ["--decimal"], "enrollments have no weights")
        options = Options(flags.format, flags.header, None, flags.columns)
        content = read_enrollment_file(flags.file, options, flags.encoding)
        self.students, self._n_students = content.sizes, content.n_students
        super().__init__(flags, flags.file, content)

    def facts(self, answer: Result) -> dict[str, str]:
        facts, graph = super().facts(answer), self.graph
        del facts["graph"]
        facts.pop("cut", None)
        if self._terms and "proximity" in facts:
            each = self._terms.recount(answer.colors)["proximity"] / self._n_students
            facts["proximity"] += f", or {each:,.4g} for each student"
        counts = counted(graph.n_vertices, "exam"), counted(self._n_students, "student")
        fullest = amount(np.bincount(answer.colors, self.students).max())
        offered = "" if self.capacity is None else f" of {amount(self.capacity)}"
        seats = {"seats": f"{fullest}{offered} in the fullest period"}
        return {"enrollments": ", ".join(counts)} | facts | seats

    def more_fields(self, answer: Result) -> dict[str, Any]:
        return super().more_fields(answer) | {"sizes": self.students}


class Demo(Coloring):
    def __init__(self, flags: Namespace) -> None:
        graph = generators.gnp(200, 0.5, rng=0)
        super().__init__(flags, "a random graph of density 0.5", GraphFile(graph, ""))

    def facts(self, answer: Result) -> dict[str, str]:
        count = greedy_color(self.graph, "dsatur", rng=0).max() + 1
        return super().facts(answer) | {"greedy": f"{count} colors (DSATUR), for comparison"}
