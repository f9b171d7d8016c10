"""What the names over a registrar's table say, and which cells are marks."""

import re
from collections.abc import Sequence

from vcolor._graph.column_names import names_total, plain

_ID = r"[ .-]?(?:id|code|no\.?|nr\.?|nbr|number|#)"
_PERSON = r"(?:students?|candidates?|pupils?|learners?|persons?|matri[ck]\w*|roll)"
_STUDENT_NAMES = [  # from the one that tells students apart best
    re.compile(rf"(?:{_PERSON}|reg\.?|registration){_ID}|sid"),
    re.compile(_PERSON),
    re.compile(rf"(?:{_PERSON}[ .-]?)?e-?mail"),
    re.compile(rf"(?:(?:{_PERSON}|full)[ .-]?)?name|{_ID}"),
]
_EXAM = re.compile(
    r"(?:(?:first|second|third|fourth|fifth|sixth) )?"
    r"(?P<noun>exam|course|subject|module|paper|unit|class|choice|option)(?:ination)?"
    rf"(?P<several>e?s)?(?:(?P<code>{_ID})|(?P<title>[ .-]?(?:name|title)))?"
    r"[ .#-]*(?:[0-9]+|(?<= )[a-h])?"
)
_OF_A_STUDENT = re.compile(
    r"|unnamed: 0|(?:first|last|given|family|sur|fore) ?name|(?:student )?year|programm?e?"
    r"|remarks?|notes?|comments?|count|(?:no\.?|number) of \w+"
)
_OF_A_SITTING = re.compile(r"(?:\w+ )?(?:date|time|room|term|semester|grade|credits|section)")

_WHOLE = r"(?:[.,]0+)?(?:[eE]\+0+)?"
BLANK = re.compile(r"(?i)|[-\u2013\u2014]|nan?|#?n/a|<na>|none|null")
NO = re.compile(rf"{BLANK.pattern}|[n✗☐]|no|false|0{_WHOLE}")
YES = re.compile(rf"(?i)[xy*+✓✔✅☑]|yes|true|enrolled|registered|1{_WHOLE}")
COUNT = re.compile(rf"[2-9]{_WHOLE}")  # of a repeated registration, in a pivot table


def student_column(names: Sequence[str]) -> int | None:
    plains = list(enumerate(map(plain, names)))
    found = (at for kind in _STUDENT_NAMES for at, name in plains if kind.fullmatch(name))
    return next(found, None)


def exam_name(name: str) -> re.Match[str] | None:
    """The parts of a name such as "exam", "Courses" or "Module code 2"."""
    return _EXAM.fullmatch(plain(name))


def exam_columns(names: Sequence[str]) -> list[int]:
    """An exam's code goes before its title."""
    found = enumerate(map(exam_name, names))
    ranks = {at: bool(each["title"]) - bool(each["code"]) for at, each in found if each}
    return [at for at, rank in ranks.items() if rank == min(ranks.values())]


def has_several_exams(names: Sequence[str]) -> bool:
    """Whether a row may have more than one."""
    is_plural = any(each["several"] for each in map(exam_name, names) if each)
    return is_plural or len(exam_columns(names)) > 1


def tells_of_a_student(name: str) -> bool:
    is_known = student_column([name]) is not None or names_total(name)
    return is_known or _OF_A_STUDENT.fullmatch(plain(name)) is not None


def tells_of_a_sitting(name: str) -> bool:
    return bool(exam_name(name) or _OF_A_SITTING.fullmatch(plain(name)))


def are_marks(cells: Sequence[str]) -> bool:
    others = [cell for cell in cells if not (NO.fullmatch(cell) or YES.fullmatch(cell))]
    return 2 * len(others) <= len(cells) > 0 and all(map(COUNT.fullmatch, others))


def are_plain_marks(cells: Sequence[str]) -> bool:
    """Such as could not be the numbers of exams."""
    has_counts = any(map(COUNT.fullmatch, cells))
    return are_marks(cells) and not has_counts and any(cell != "1" for cell in cells)
