"""Every rule by which a table is understood. In each list, the first rule that holds decides.

Where a rule gives several formats, the table is read only if they agree. To "ask" is to refuse it,
and to name the arguments that would settle the doubt.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias, TypeVar

if TYPE_CHECKING:
    from vcolor._tables.edge_columns import EdgeSheet
    from vcolor._tables.exam_columns import ExamSheet
    from vcolor._tables.graph_formats import Signs
    from vcolor._tables.header import FirstRow

_Facts = TypeVar("_Facts")
Rules: TypeAlias = Sequence[tuple[str, Callable[[_Facts], object]]]

GRAPH_FORMAT: Rules["Signs"] = (
    ("matrix adjlist", lambda it: it.is_matrix and it.lists.are_clear),
    ("matrix", lambda it: it.is_matrix),
    ("adjlist", lambda it: it.lists.are_clear),
    ("adjlist edgelist", lambda it: it.lists.table.is_pointed),
    ("edgelist matrix", lambda it: it.may_be_matrix),
    ("edgelist adjlist", lambda it: it.lists.are_possible),
    ("edgelist", lambda it: True),
)
EDGE_HEADER: Rules["FirstRow"] = (
    ("header", lambda row: row.is_of_pandas),
    ("edge", lambda row: row.is_of_numbers),
    ("header", lambda row: row.is_over_numbers),
    ("edge", lambda row: row.n_recurring == 2),
    ("header", lambda row: row.has_usual_names and not row.n_recurring),
    ("ask", lambda row: row.has_usual_names),
    ("edge", lambda row: row.n_recurring or row.is_like_the_rest),
    ("header", lambda row: row.has_paired_names),
    ("ask", lambda row: True),
)
EDGE_COLUMNS: Rules["EdgeSheet"] = (
    ("ask", lambda it: it.holds_marks),
    ("read", lambda it: it.width == 2 or not it.body),
    ("shifted", lambda it: it.lacks_a_name and it.has_distinct_heads and not it.may_be_weighted),
    ("shifted", lambda it: it.lacks_a_name and it.is_counted and it.may_begin_with_ids),
    ("ask", lambda it: it.has_id_name and it.is_counted and it.may_begin_with_ids),
    ("warn", lambda it: it.may_begin_with_ids),
    ("read", lambda it: it.named_ends or (it.may_be_weighted and not it.has_links)),
    ("ask", lambda it: not it.top or it.has_likelier_pair),
    ("read", lambda it: True),
)
ENROLLMENT_FORMAT: Rules["ExamSheet"] = (
    ("registrations", lambda it: it.table.is_pointed),
    ("marks registrations", lambda it: it.has_marked_exams and it.has_counts),
    ("marks", lambda it: it.has_marked_exams),
    ("groups", lambda it: it.exams and len(it.exams) == len(it.names)),
    ("registrations", lambda it: it.exams),
    ("marks", lambda it: it.holds_marks),
    ("marks registrations", lambda it: it.student is not None and len(it.columns) > 2),
    ("registrations", lambda it: it.student is not None or it.first_column == "students"),
    ("registrations groups", lambda it: it.first_column == "either"),
    ("groups", lambda it: True),
)


def decide(rules: Rules[_Facts], facts: _Facts) -> str:
    return next(outcome for outcome, holds in rules if holds(facts))
