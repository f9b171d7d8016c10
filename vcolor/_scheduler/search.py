"""The interface of a search at one k, and the state that it is given."""

import copy
import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple, TypeVar

import numpy as np

from vcolor._graph import Array
from vcolor._objective import INFEASIBLE, Objective, Trait
from vcolor._scheduler.meter import Meter
from vcolor._scheduler.scheduler import Claim, Subsolver

_T = TypeVar("_T")

UNSCORED = int(np.iinfo(np.int64).max)
CHALLENGER_SHARE = 0.03  # of the main search's work: keeps another in the race at little cost


class Scored(NamedTuple):
    colors: Array  # (n,)
    score: int  # lower is better: a cost, or in a descent over k, the number of colors


class Population(NamedTuple):
    colors: Array  # (P, n)
    scores: Array  # (P,)
    diversity: float = math.nan  # the share of the vertices by which two members differ


class Proof(NamedTuple):
    """What is known for certain."""

    method: str = ""  # for the user's message
    conflicts: int = 0  # every valid coloring with k colors has at least so many
    colors: int = 0  # the graph needs at least so many, even without constraints
    optimal: bool = False  # no coloring beats the search's best, by the weights as given
    score: int = -INFEASIBLE  # no coloring scores less

    @classmethod
    def strongest(cls, proofs: Iterable["Proof"]) -> "Proof":
        """All that several proofs of one problem show together."""
        proofs = [each for each in proofs if each.method] or [cls()]
        methods = [each.method for each in proofs if each.conflicts or each.optimal]
        colors, method = max((each.colors, each.method) for each in proofs)
        return cls(
            " and ".join(dict.fromkeys(methods)) or method,
            max(each.conflicts for each in proofs),
            colors,
            any(each.optimal for each in proofs),
            max(each.score for each in proofs),
        )


@dataclass
class Memory:
    """What a search knows beyond its objective. It is passed on from one k to the next."""

    islands: int = 1  # that search side by side, of which only one need succeed
    starts_are_given: bool = False  # by the user
    descending: bool = False  # whether k is one of many, at each of which only a score of 0 counts
    least_colors: int = 0  # that descent's proved bound
    n_solved: int = 0  # the values of k that it has solved
    extracted: bool = False  # whether extraction solved the last of them
    _notes: dict[type, Any] = field(default_factory=dict)

    def notes(self, kind: type[_T]) -> _T:
        """A search's own dataclass, as its predecessor left it, or else with its defaults."""
        if kind not in self._notes:
            self._notes[kind] = kind()
        return self._notes[kind]

    def copy(self) -> "Memory":
        return replace(self, _notes={kind: copy.copy(each) for kind, each in self._notes.items()})


@dataclass(eq=False)
class Task:
    """What the searches of one portfolio share."""

    objective: Objective
    rng: np.random.Generator
    starts: Array  # (P, n), with conflicts or not. Each new best overwrites row 0, so copy them
    memory: Memory = field(default_factory=Memory)
    work: float = 0.0  # of all those searches so far


class Search(Subsolver):
    """One way to lower an objective. Between turns, it may be pickled for a worker.

    It states its `needs`, and defines `advance`. All else has a default.
    """

    needs: ClassVar[Trait]  # without these it would be wrong, and so is left out
    best = Scored(np.empty(0, np.intp), UNSCORED)
    proof = Proof()
    head_start = 0.0  # work that it may do before the others begin
    patience = 0.0  # as the main search: the more of this work, the slower its challengers gain

    def __init__(self, task: Task) -> None:
        self.task, self.objective, self.rng = task, task.objective, task.rng

    @classmethod
    def suits(cls, objective: Objective) -> bool:
        """Given its needs, whether it fits in memory and has a chance to win."""
        return True

    @property
    def setup_work(self) -> float:
        """Before it first looks at the clock. With less time left than that, it never starts."""
        return 0.0

    def claim(self, meter: Meter) -> Claim:
        """The least that it wants as a challenger. The portfolio adds to that as it does well."""
        return Claim(CHALLENGER_SHARE)

    def offer(self, coloring: Scored) -> None:
        """Take, or ignore, a coloring from elsewhere."""

    @property
    def recent_score(self) -> float:
        """What it reaches by itself of late, by which it is compared with the main search."""
        return self.best.score

    @property
    def population(self) -> Population | None:
        return None

    def keep(self, colors: Array, meter: Meter) -> int:
        """Return a coloring's recounted score, and copy it to `best` if it is no worse."""
        objective = self.objective
        meter.charge(50 + objective.graph.pass_work)
        if objective.misplaced(colors[None]).any():
            return UNSCORED  # it breaks a list
        self.adopt(scored := Scored(colors.astype(np.intp), int(objective.score(colors[None])[0])))
        return scored.score

    def adopt(self, coloring: Scored) -> None:
        """The same for a coloring that the objective has scored, such as an inner search's best."""
        if coloring.score <= self.best.score:
            self.best = coloring
