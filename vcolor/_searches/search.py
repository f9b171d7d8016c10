"""The interface that every search implements."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from vcolor._local_search.walk import UNSCORED
from vcolor._objective.objective import Objective
from vcolor._objective.weights import Array
from vcolor._scheduler.meter import Meter


class Scored(NamedTuple):
    colors: Array  # (n,)
    score: int  # lower is better


class Population(NamedTuple):
    colors: Array  # (P, n)
    scores: Array  # (P,)


@dataclass(eq=False)
class Task:
    """What the searches of one portfolio share."""

    model: Objective
    rng: np.random.Generator
    descending: bool = False  # whether k is one of many, at which only a proper coloring counts
    memory: dict[str, Any] = field(default_factory=dict)  # passed on to the next k

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "model": None}  # a worker has the graph already


class InnerTask(Task):
    """For a search within a search, on a model that no worker has."""

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


class Search(ABC):
    """One way to search at one k, a turn at a time. Between turns it may be pickled.

    Making one must be cheap, since many never get a turn: the work begins in `start`.
    """

    # What it reports after a turn.
    best = Scored(np.empty(0, np.intp), UNSCORED)  # with the score that `model.score` gives
    least_conflicts = 0  # a proof that every coloring of the model has at least this many
    least_colors = 0  # a proof that the graph, without any constraint, needs at least this many
    optimal = False  # a proof that no coloring beats `best`, by the weights as given
    proof = "an exact search"  # the method of those proofs, for the user
    finished = False  # whether it wants no more turns

    # Hints to the portfolio.
    head_start = 0.0  # work that it may do before the others begin
    delay = (
        20_000.0  # that it waits, as easy problems need no challenger; 0 ignores head starts too
    )
    step_work = 0.0  # of its next step, if that is long: its share must earn it first
    work_left = math.inf  # until it ends with a proof, as far as it can tell
    least_share = 0.03  # of the main search's work: keeps it in the race at little cost
    patience = 0.0  # work over which it may seem to stall, and still be on its way
    follows_best = True  # whether to offer it what others find, even if it is not the main search
    wants_migrants = True  # whether to offer it the members of other islands, given a population
    diversity = float("nan")

    def __init__(self, task: Task) -> None:
        self.task, self.rng = task, task.rng

    @abstractmethod
    def start(self, colorings: Array) -> None:
        """Prepare for the first turn. `colorings` (P, n) may have conflicts, and are not to be
        changed; the first is the one to prefer."""

    @abstractmethod
    def advance(self, budget: Meter) -> None:
        """Take the steps that `budget.grant` allows, until `budget.paused` or a score at
        `model.floor`. Until it is `finished`, each turn must ask for a step."""

    @abstractmethod
    def offer(self, coloring: Scored) -> None:
        """Take, or ignore, a coloring from elsewhere."""

    @property
    def model(self) -> Objective:
        return self.task.model

    @property
    def level(self) -> float:
        """The score that it reaches by itself, on which its share of the work depends."""
        return self.best.score

    @property
    def population(self) -> Population | None:
        return None
