"""What the command needs of each kind of input, and the wording that they share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from vcolor._graph import Array, Graph
from vcolor._results import Plan, Result
from vcolor._wording import counted


class Job(ABC):
    name: str
    reading = ""  # How the file was understood.
    columns: tuple[str, ...] = ("vertex", "color")
    graph: Graph | None = None  # To draw, where a conflict is an edge within a class.
    students: Array | None = None  # Of each exam, in a timetable.
    capacity: float | None = None

    @abstractmethod
    def solve(self, **search: Any) -> Result | Plan: ...

    @abstractmethod
    def facts(self, answer: Any) -> dict[str, str]:
        """The lines of the summary."""

    def has_failed(self, answer: Any) -> bool:
        return answer.violations > 0

    def rows(self, answer: Any) -> Iterable[Iterable[object]]:
        return answer.to_dict().items()

    def more_fields(self, answer: Any) -> dict[str, Any]:
        """What the JSON has beside the answer's own fields."""
        return {}


def size_of(graph: Graph) -> str:
    vertices = "1 vertex" if graph.n_vertices == 1 else f"{graph.n_vertices:,} vertices"
    return f"{vertices}, {counted(graph.n_edges, 'edge')}"


def bound_of(answer: Result) -> str:
    return "optimal" if answer.optimal else f"lower bound {amount(answer.lower_bound)}"


def amount(value: float) -> str:
    return f"{value:,.10g}"
