"""The labels of a table: as typed, unless all are plain whole numbers."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from vcolor._formats.text_table import SPREADSHEET_ERROR
from vcolor._graph.labels import indices_among, number_labels
from vcolor._tables.cells import SCIENTIFIC, exact_value, label_key, one_spelling, whole_number
from vcolor._tables.options import quoted
from vcolor._wording import warn

_PADDED = re.compile(r"\+?(0|-?[1-9][0-9]{0,99})(?:[.,](?:0{1,2}|0{4,}))?")  # 1.000 may be 1000.
_NO_VERTEX = (
    re.compile(  # What stands for a missing value, begins a line of counts, or is a weight.
        r"(?i:n/a|<na>|<?null>?|none|\(blank\)|(grand )?total|nodes|vertices|edges)"
        r"|NA|na|NaN|nan|NaT|[-?]|\.\.\.|\\N|[-+]?0\.[0-9]+"
    )
)
_SHOWN_DIGITS = 11  # A spreadsheet cuts the digits of longer numbers.


def parse_labels(fields: list[str]) -> tuple[Sequence[Hashable], np.ndarray]:
    """The distinct labels among the fields, and the index of each field among them."""
    names = list(dict.fromkeys(fields))
    labels: Sequence[Hashable] | None = whole_numbers(names)
    if labels is None:
        # Spellings that mean the same are one label, spelled as it first was.
        first_spelling: dict[str, str] = {}
        labels = [first_spelling.setdefault(_meaning(name), name) for name in names]
        _warn_of_doubts(list(first_spelling.values()))
    for name in filter(SCIENTIFIC.fullmatch, (name for name in names if "+" in name)):
        value = exact_value(name)
        if value.adjusted() >= max(_SHOWN_DIGITS, len(value.as_tuple().digits)):
            warn(f"the label {quoted(name)} may have lost digits, and so stand for several")
            break
    labels, vertex_of_name = number_labels(labels)
    return labels, vertex_of_name[indices_among(names, fields)]


def whole_numbers(names: list[str]) -> list[int] | None:
    """None unless all are. "7.00" is a whole number only where another spelling shows that."""
    plain: list[Any] = list(takewhile(lambda number: number is not None, map(whole_number, names)))
    if len(plain) == len(names):
        return plain
    if all(_PADDED.fullmatch(name) or whole_number(name) is not None for name in names):
        numbers = [int(exact_value(name)) for name in names]
        if len(set(numbers)) < len(numbers):
            return numbers
    return None


def _meaning(name: str) -> str:
    return str(label_key(name)) if "+" in name else one_spelling(name)


def _warn_of_doubts(names: list[str]) -> None:
    are_codes = all(len(name) == 2 and name.isupper() for name in names)  # NA is then Namibia.
    for name in () if are_codes else names:
        if _NO_VERTEX.fullmatch(name) or (name[0] == "#" and SPREADSHEET_ERROR.fullmatch(name)):
            warn(f"{quoted(name)} is read as a vertex; if it is none, delete its rows")
            break
    known = set(names)
    for name in (name for name in names if "," in name or ";" in name):
        if known.issuperset(map(str.strip, re.split("[,;]", name.strip("[]{}()")))):
            warn(f"{quoted(name)} is read as one vertex, though it looks like a list of them")
            break
    by_letters: dict[str, str] = {}
    for name in names:
        padded = not name[0].isalpha() and _PADDED.fullmatch(re.sub(r"\s", "", name))
        letters = padded[1] if padded else unicodedata.normalize("NFKC", name).casefold()
        letters = letters.rstrip(".,;:") or letters
        similar = by_letters.setdefault(letters, name)
        if similar != name and (max(len(name), len(similar)) > 1 or not name.isalpha()):
            warn(f"{quoted(similar)} and {quoted(name)} are read as two different vertices")
            return
