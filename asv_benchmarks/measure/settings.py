"""What the command line asks of a suite."""

from typing import NamedTuple


class Settings(NamedTuple):
    cases: list[str]
    seeds: range
    time_limit: float | None
    scale: float  # of the generated graphs

    def seconds(self, default: float) -> float:
        return self.time_limit or default

    def among(self, cases: dict[str, object]) -> list[str]:
        """The chosen cases that belong to one of a suite's tables."""
        return [name for name in self.cases if name in cases]
