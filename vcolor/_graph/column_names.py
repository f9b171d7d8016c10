"""What the names over a table's columns tell, in a file or in a data frame."""

import re
from collections.abc import Sequence
from itertools import combinations, permutations

_FIRST_NAMES = {"source", "src", "from", "origin", "start", "tail", "parent", "first"}
_SECOND_NAMES = {"target", "dst", "dest", "destination", "to", "end", "head", "child", "second"}
_LETTER_NAMES = [["u", "v"], ["i", "j"]]
_WEIGHT_NAMES = {"weight", "weights", "w", "cost", "value", "count"}
_OTHER_PAIRS = {
    *(("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y")),
    *(("left", "right"), ("src", "nbr"), ("focal", "neighbor")),
}
_ROW_NUMBER = re.compile(
    r"|#|(edge|link|row|object|[fog])? ?(id|index|idx|no\.?|nr\.?|number|key)|row|edge|unnamed: 0"
)
_NEIGHBORS = re.compile(r"neighbou?r|adjacen|borders|\bnbrs\b|\badj\b")


def plain(name: str) -> str:
    return " ".join(name[:100].lower().replace("_", " ").split())


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that have the usual names for the ends of an edge."""
    stems = [re.sub(r" ?(node|vertex)? ?(id)?$", "", plain(name)) for name in names]
    if stems[:2] in _LETTER_NAMES:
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
    return [
        (first, second)
        for first, second in combinations(range(len(words)), 2)
        if _are_paired(words[first], words[second])
    ]


def names_ends(names: Sequence[str]) -> bool:
    """Whether two names are those of an edge's ends, and no mere labels such as a and b, or v1."""
    pairs = paired_names(names)
    return bool(named_ends(names)) or any(
        len(names[first]) > 3 for first, _ in pairs[:2] if len(pairs) < 3
    )


def named_weight(names: Sequence[str], ends: tuple[int, int]) -> int | None:
    others = (column for column in range(len(names)) if column not in ends)
    return next((column for column in others if plain(names[column]) in _WEIGHT_NAMES), None)


def names_row_numbers(name: str) -> bool:
    return _ROW_NUMBER.fullmatch(plain(name)) is not None


def names_total(name: str) -> bool:
    return re.fullmatch(r"(grand )?totals?|sum|all|gesamt\w*", name, re.IGNORECASE) is not None


def names_neighbors(name: str) -> bool:
    return _NEIGHBORS.search(plain(name)) is not None


def _are_paired(first: list[str], second: list[str]) -> bool:
    if len(first) != len(second):
        return False
    differing = [(one, other) for one, other in zip(first, second, strict=True) if one != other]
    if len(differing) != 1:
        return False
    return any(
        (one, other) in _OTHER_PAIRS or (one in _FIRST_NAMES and other in _SECOND_NAMES)
        for one, other in permutations(differing[0])
    )
