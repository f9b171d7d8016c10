"""The outcomes of a finished plan, as the page looks them up."""

from typing import NamedTuple

from asv_benchmarks.reproduce.experiments import Outcome
from asv_benchmarks.reproduce.plan import RIVALS, Job, Plan


class Runs(NamedTuple):
    """The seeds of one method on one graph."""

    job: Job  # the first; the others differ only in their seed
    outcomes: list[Outcome]

    def values(self, field: str) -> list[float]:
        return [outcome[field] for outcome in self.outcomes]

    @property
    def solved(self) -> "Runs":
        return Runs(self.job, [outcome for outcome in self.outcomes if not outcome["conflicts"]])

    @property
    def capped(self) -> "Runs":
        return Runs(self.job, [outcome for outcome in self.outcomes if outcome["conflicts"]])

    @property
    def successes(self) -> str:
        return f"{len(self.solved.outcomes)} of {len(self.outcomes)}"


class Results(NamedTuple):
    plan: Plan
    outcomes: dict[Job, Outcome]

    def _runs(self, **fields: object) -> Runs:
        jobs = [job for job in self.outcomes if job == job._replace(**fields)]
        return Runs(jobs[0], [self.outcomes[job] for job in jobs])

    def on_graph(self, part: str, graph: str) -> Runs:
        return self._runs(part=part, graph=graph)

    def of_rival(self, part: str, name: str) -> Runs:
        return self._runs(part=part, method=RIVALS[name])
