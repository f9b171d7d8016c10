"""What the names over a table's columns tell."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, permutations

_FIRST_NAMES = {"source", "src", "from", "origin", "start", "tail", "parent", "first"}
_SECOND_NAMES = {"target", "dst", "dest", "destination", "to", "end", "head", "child", "second"}
_OTHER_PAIRS = {*map(tuple, ("12", "01", "ab", "uv", "ij", "xy"))}
_OTHER_PAIRS |= {("left", "right"), ("src", "nbr"), ("focal", "neighbor")}

# These match a name that is `plain`.
WEIGHT = re.compile("weights?|w|cost|value|count")
ROW_ID = re.compile(
    r"|#|(edge|link|row|object|[fog])? ?(id|index|idx|no\.?|nr\.?|number|key)|row|edge|unnamed: 0"
)
NEIGHBORS = re.compile(r".*(neighbou?r|adjacen|borders|\bnbrs\b|\badj\b).*")
VERTEX = re.compile(".*(node|vertex).*")
SURELY_TOTAL = re.compile(r"(?i:(grand )?totals?( students| exams| count)?|gesamt\w*)")
TOTAL = re.compile(SURELY_TOTAL.pattern + "|sum|all|count")

_ID = r"[ .-]?(?:id|code|no\.?|nr\.?|nbr|number|#)"
_PERSON = r"(?:students?|candidates?|pupils?|learners?|persons?|matri[ck]\w*|roll)"
_STUDENT_NAMES = [  # From the one that tells students apart best.
    rf"(?:{_PERSON}|reg\.?|registration){_ID}|sid",
    _PERSON,
    rf"(?:{_PERSON}[ .-]?)?e-?mail",
    rf"(?:(?:{_PERSON}|full)[ .-]?)?name|{_ID}",
]
EXAM = re.compile(
    r"(?:(?:first|second|third|fourth|fifth|sixth) )?"
    r"(?P<noun>exam|course|subject|module|paper|unit|class|choice|option)(?:ination)?"
    rf"(?P<several>e?s)?(?:(?P<code>{_ID})|(?P<title>[ .-]?(?:name|title)))?"
    r"[ .#-]*(?:[0-9]+|(?<= )[a-h])?"
)
OF_A_STUDENT = re.compile(
    "|".join([*_STUDENT_NAMES, TOTAL.pattern])
    + r"||unnamed: 0|(?:first|last|given|family|sur|fore) ?name|(?:student )?year|programm?e?"
    r"|remarks?|notes?|comments?|(?:no\.?|number) of \w+"
)
OF_A_SITTING = re.compile(r"(?:\w+ )?(?:date|time|room|term|semester|grade|credits|section)")


@lru_cache(1024)
def plain(name: str) -> str:
    return " ".join(name[:100].lower().replace("_", " ").split())


def named(kind: re.Pattern[str], names: Sequence[str]) -> dict[int, re.Match[str]]:
    """The columns that have a name of this kind, and the parts of each name."""
    return {at: parts for at, name in enumerate(names) if (parts := kind.fullmatch(plain(name)))}


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that have the usual names for the ends of an edge."""
    stems = [re.sub(r" ?(node|vertex)? ?(id)?$", "", plain(name)) for name in names]
    if stems[:2] in (["u", "v"], ["i", "j"]):
        return 0, 1
    first = [column for column, stem in enumerate(stems) if stem in _FIRST_NAMES]
    second = [column for column, stem in enumerate(stems) if stem in _SECOND_NAMES]
    if not (first and second):
        return None
    if stems[first[0]] in ("start", "from"):  # After node1 and node2, these are times.
        for pair in paired_names(names[: first[0]]):
            if pair[0] <= 1 and len(names[pair[0]]) > 3:
                return pair
    return first[0], second[0]


def paired_names(names: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns that are named alike but for one word, as node1 and node2 are."""
    words = [re.findall(r"[^\W\d]+|\d+", plain(name)) for name in names[:50]]
    pairs = combinations(range(len(words)), 2)
    return [(first, second) for first, second in pairs if _are_paired(words[first], words[second])]


def names_ends(names: Sequence[str]) -> bool:
    """Whether two names are those of an edge's ends, and no mere labels such as a and b, or v1."""
    pairs = paired_names(names)
    is_worded = len(pairs) < 3 and any(len(names[first]) > 3 for first, _ in pairs)
    return is_worded or bool(named_ends(names))


def series(name: str) -> str:
    """What Exam 1, exam_c and Third exam have in common."""
    return re.sub(r"^(first|second|third|\w+th) | ?[0-9]+$| [a-h]$", "", plain(name))


def student_column(names: Sequence[str]) -> int | None:
    return next((at for kind in _STUDENT_NAMES for at in named(re.compile(kind), names)), None)


def exam_columns(names: Sequence[str]) -> list[int]:
    """An exam's code goes before its title."""
    numbers = [re.sub(r"\D", "", name) for name in names]
    ranks = {
        at: bool(each["title"]) - bool(each["code"]) for at, each in named(EXAM, names).items()
    }
    best = {numbers[at]: rank for at, rank in sorted(ranks.items(), key=lambda it: -it[1])}
    return [at for at, rank in ranks.items() if rank == best[numbers[at]]]


def plural_exam_columns(names: Sequence[str]) -> list[int]:
    """Those whose cells are lists, as under "Exams"."""
    return [at for at, name in named(EXAM, names).items() if name["several"]]


def names_enrollments(names: Sequence[str]) -> bool:
    return student_column(names) is not None and bool(exam_columns(names))


def _are_paired(first: list[str], second: list[str]) -> bool:
    differing = [(one, other) for one, other in zip(first, second, strict=False) if one != other]
    return (len(first), len(differing)) == (len(second), 1) and any(
        (one, other) in _OTHER_PAIRS or (one in _FIRST_NAMES and other in _SECOND_NAMES)
        for one, other in permutations(differing[0])
    )
