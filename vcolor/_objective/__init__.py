"""What a search minimizes: costs, constraints, and what is known of them."""

from vcolor._objective.classes import class_indicator, class_totals
from vcolor._objective.constraints import Constraints, Impossible
from vcolor._objective.edge_sums import Conflicts, edge_sum
from vcolor._objective.objective import INFEASIBLE, Objective, Trait
from vcolor._objective.proper_cost import ProperCost
from vcolor._objective.recounts import conflict_counts, conflict_ends, conflict_entries
from vcolor._objective.weights import Weights
