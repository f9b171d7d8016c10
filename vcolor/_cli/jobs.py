"""The kinds of input. Each knows which flags apply, its solver, and how to word an answer."""

from argparse import Namespace
from collections.abc import Iterable
from typing import Any

from vcolor._cli.coloring_jobs import Coloring, Demo, Timetable
from vcolor._cli.flags import TABLE_FLAGS, refuse
from vcolor._cli.job import Job, amount, bound_of, size_of
from vcolor._derivatives.compress import color_columns, color_stars, hessian_graph
from vcolor._formats.pattern_file import read_pattern
from vcolor._formats.read import read_file
from vcolor._formats.text import naming
from vcolor._frequencies.assign_frequencies import assign_frequencies
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._frequencies.smallest_span import band_problem, smallest_span, span_of
from vcolor._graph import Graph
from vcolor._results import Plan, Result
from vcolor._solvers.call import Call
from vcolor._wording import counted

_COLORING_FLAGS = ("--weighted", "--capacity", "--equitable", "--proximity", "--keep")


def load_job(flags: Namespace) -> Job:
    if flags.demo:
        return Demo(flags)
    if flags.jacobian or flags.hessian:
        return _Derivative(flags)
    if flags.enrollments:
        return Timetable(flags)
    content = read_file(
        flags.file,
        flags.format,
        header=flags.header,
        decimal=flags.decimal,
        encoding=flags.encoding,
        columns=flags.columns,
    )
    with naming(flags.file):
        if isinstance(content, FrequencyProblem):
            return _Scenario(flags, content)
        if content.is_band:
            return _Band(flags, content.graph)
    return Coloring(flags, flags.file, content)


class _Derivative(Job):
    columns = ("column", "color")

    def __init__(self, flags: Namespace) -> None:
        flag = "--hessian" if flags.hessian else "--jacobian"
        refuse(
            flags,
            ["-k", "--enrollments", *_COLORING_FLAGS],
            f"{flag} seeks the fewest colors, and nothing else",
        )
        refuse(flags, TABLE_FLAGS, f"{flag} reads no table")
        self._pattern, self._labels, self.reading = read_pattern(
            flags.file, flags.format, flags.encoding
        )
        self.name, self._kind = flags.file, flag[2:].title()
        with naming(flags.file):
            self.graph = hessian_graph(self._pattern, self._labels) if flags.hessian else None

    def solve(self, **search: Any) -> Result:
        call = Call(max_moves=None, callback=None, **search)
        if self.graph is not None:
            return color_stars(call, self.graph, None, lambda result: result)
        return color_columns(call, self._pattern, self._labels, None, lambda result: result)

    def has_failed(self, answer: Result) -> bool:
        return False

    def facts(self, answer: Result) -> dict[str, str]:
        shape = " x ".join(f"{size:,}" for size in self._pattern.shape)
        entries = self._pattern.nnz
        return {
            self._kind: f"{shape}, {entries:,} {'entry' if entries == 1 else 'entries'}",
            "colors": f"{answer.n_colors} ({bound_of(answer)})",
        }


class _Band(Job):
    reading = "DIMACS, with separations"

    def __init__(self, flags: Namespace, separations: Graph) -> None:
        refuse(flags, _COLORING_FLAGS, "a 'p band' file is a separation problem")
        self.name, self._separations, self._k = flags.file, separations, flags.k

    def solve(self, **search: Any) -> Plan:
        if self._k is None:
            return smallest_span(self._separations, **search)
        return assign_frequencies(band_problem(self._separations, self._k), **search)

    def facts(self, answer: Plan) -> dict[str, str]:
        span = counted(span_of(answer.channels), "channel")
        if self._k is not None:
            span += f" of {self._k}"
        elif answer.optimal:
            span += " (optimal)"
        size = f"{size_of(self._separations)} with separations"
        return {"graph": size, "span": span, "violations": f"{answer.violations:,}"}

    def more_fields(self, answer: Plan) -> dict[str, Any]:
        # A script that goes through DIMACS files finds `colors` for each of them.
        return {"colors": answer.channels, "span": span_of(answer.channels)}


class _Scenario(Job):
    reading = "a COST 259 scenario"
    columns = ("cell", "carrier", "channel")

    def __init__(self, flags: Namespace, problem: FrequencyProblem) -> None:
        refuse(flags, ["-k", *_COLORING_FLAGS], "a scenario states its own channels and costs")
        self.name, self._problem = flags.file, problem

    def solve(self, **search: Any) -> Plan:
        return assign_frequencies(self._problem, **search)

    def facts(self, answer: Plan) -> dict[str, str]:
        carriers, channels = self._problem.n_carriers, len(self._problem.channels)
        return {
            "network": f"{counted(carriers, 'carrier')}, {counted(channels, 'channel')}",
            "interference": amount(answer.interference) + " (optimal)" * answer.optimal,
            "violations": f"{answer.violations:,}",
        }

    def rows(self, answer: Any) -> Iterable[Iterable[object]]:
        return ((*label, channel) for label, channel in answer.to_dict().items())
