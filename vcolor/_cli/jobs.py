"""The kinds of input. Each knows which flags apply, its solver, and how to word an answer."""

from argparse import Namespace
from collections.abc import Iterable
from typing import Any

from vcolor._cli.coloring_jobs import Coloring, Demo, Timetable
from vcolor._cli.derivative_jobs import Derivative, TwoSided
from vcolor._cli.flags import COLORING_FLAGS, refuse
from vcolor._cli.job import Job, amount, size_of
from vcolor._formats.read import read_file
from vcolor._formats.text import naming
from vcolor._frequencies.assign_frequencies import assign_frequencies
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._frequencies.smallest_span import band_problem, smallest_span, span_of
from vcolor._graph import Graph
from vcolor._results import Plan
from vcolor._wording import counted


def load_job(flags: Namespace) -> Job:
    if flags.demo:
        return Demo(flags)
    if flags.jacobian or flags.hessian:
        return TwoSided(flags) if flags.by == "both" else Derivative(flags)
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


class _Band(Job):
    reading = "DIMACS, with separations"

    def __init__(self, flags: Namespace, separations: Graph) -> None:
        refuse(flags, COLORING_FLAGS, "a 'p band' file is a separation problem")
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
        refuse(flags, ["-k", *COLORING_FLAGS], "a scenario states its own channels and costs")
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
