"""What is the same at every k."""

from dataclasses import dataclass, field, replace
from typing import Any

from vcolor._graph import Graph
from vcolor._methods.parameters import Parameters
from vcolor._objective import Conflicts, Constraints, Objective, Weights
from vcolor._reductions.reduction import Reduction
from vcolor._scheduler import Search


@dataclass(frozen=True, eq=False)
class Problem:
    objective: Objective  # before any constraint is imposed on it
    constraints: Constraints = field(default_factory=Constraints)
    method: Parameters | None = None  # a named one; None is the automatic method
    searches: tuple[type[Search], ...] | None = None  # for that one, in place of the lineup

    def at(self, k: int) -> Objective:
        return self.constraints.imposed_on(self.objective, k)

    def with_facts(self, **fields: Any) -> "Problem":
        """The same, with more known of its objective."""
        return replace(self, objective=replace(self.objective, **fields))

    def reduction(self, objective: Objective, only_proper: bool = False) -> Reduction:
        """The paper's methods search the whole graph, as in the paper."""
        return Reduction(objective, self.method is None, only_proper)


def conflicts_of(graph: Graph) -> Objective:
    """With no regard to the graph's weights."""
    return Conflicts(Weights(graph._layout()))
