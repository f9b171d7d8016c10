"""The outcomes of a finished plan, as the pages look them up."""

from typing import NamedTuple

from asv_benchmarks.common.report import figure, tally
from asv_benchmarks.reproduce.plan import RIVALS, Job, Plan
from asv_benchmarks.reproduce.store import Outcome


class Runs(NamedTuple):
    """The seeds of one method on one graph."""

    job: Job  # the first; the others differ only in their seed
    outcomes: list[Outcome]

    def values(self, field: str) -> list:
        return [outcome[field] for outcome in self.outcomes]

    @property
    def solved(self) -> "Runs":
        return Runs(self.job, [outcome for outcome in self.outcomes if not outcome["conflicts"]])

    @property
    def capped(self) -> "Runs":
        return Runs(self.job, [outcome for outcome in self.outcomes if outcome["conflicts"]])

    @property
    def successes(self) -> str:
        return tally(left == 0 for left in self.values("conflicts"))

    @property
    def cap(self) -> str:
        job = self.job
        return f"{figure(job.moves / 1e6)} M moves" if job.moves else f"{job.seconds:g} s"


class Results(NamedTuple):
    plan: Plan
    outcomes: dict[Job, Outcome]

    def all_runs(self, part: str, **fields: object) -> list[Runs]:
        """In the order of the plan."""
        found: dict[Job, Runs] = {}
        for job, outcome in self.outcomes.items():
            if job == job._replace(part=part, **fields):
                found.setdefault(job._replace(seed=0), Runs(job, [])).outcomes.append(outcome)
        return list(found.values())

    def runs(self, part: str, **fields: object) -> Runs:
        return self.all_runs(part, **fields)[0]

    def rivals(self) -> dict[str, Runs]:
        return {name: self.runs("comparison", method=method) for name, method in RIVALS.items()}
