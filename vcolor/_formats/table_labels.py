"""The labels of a table: as typed, unless all are plain whole numbers."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from decimal import Decimal
from itertools import takewhile
from typing import Any

import numpy as np

from vcolor._formats.table import Table
from vcolor._formats.table_comments import SPREADSHEET_ERROR
from vcolor._formats.text import quoted
from vcolor._graph.labels import indices_among, number_labels
from vcolor._wording import argument, warn

# Tools that hold integers as floats add ".0", or write them with an exponent that has a sign.
_WHOLE_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,99})(?:[.,]0)?")
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]{1,30})?[eE]\+[0-9]{1,2}")
_PADDED = re.compile(r"\+?(0|-?[1-9][0-9]{0,99})(?:[.,](?:0{1,2}|0{4,}))?")  # 1.000 may be 1000.
_NO_VERTEX = re.compile(  # What stands for a missing value, or begins a line of counts.
    r"(?i:n/a|<na>|<?null>?|none|\(blank\)|(grand )?total|nodes|vertices|edges)"
    r"|NA|na|NaN|nan|NaT|[-?]|\.\.\.|\\N"
)
_SHOWN_DIGITS = 11  # A spreadsheet cuts the digits of longer numbers.


def parse_labels(fields: list[str], table: Table) -> tuple[Sequence[Hashable], np.ndarray]:
    """The distinct labels among the fields, and the index of each field among them."""
    names = list(dict.fromkeys(fields))
    labels: Sequence[Hashable] | None = whole_numbers(names)
    if labels is None:
        # Spellings that mean the same are one label, spelled as it first was.
        first_spelling: dict[str, str] = {}
        labels = [first_spelling.setdefault(_meaning(name), name) for name in names]
        _warn_of_doubts(list(first_spelling.values()), table.decoded.is_guess)
    for name in filter(_SCIENTIFIC.fullmatch, (name for name in names if "+" in name)):
        if _SHOWN_DIGITS <= _value(name).adjusted() >= len(_value(name).as_tuple().digits):
            warn(f"the label {quoted(name)} may have lost digits, and so stand for several")
            break
    labels, vertex_of_name = number_labels(labels)
    return labels, vertex_of_name[indices_among(names, fields)]


def whole_numbers(names: list[str]) -> list[int] | None:
    """None unless all are. "7.00" is a whole number only where another spelling shows that."""
    plain: list[Any] = list(takewhile(lambda number: number is not None, map(_whole_number, names)))
    if len(plain) == len(names):
        return plain
    if all(_PADDED.fullmatch(name) or _whole_number(name) is not None for name in names):
        numbers = [int(_value(name)) for name in names]
        if len(set(numbers)) < len(numbers):
            return numbers
    return None


def label_key(name: str) -> int | str:
    """What two spellings of one label have in common."""
    number = _whole_number(name)
    return _meaning(name) if number is None else number


def _whole_number(name: str) -> int | None:
    if whole := _WHOLE_NUMBER.fullmatch(name):
        return int(whole[1])
    if _SCIENTIFIC.fullmatch(name) and _value(name) == int(_value(name)):
        return int(_value(name))
    return None


def _value(number: str) -> Decimal:
    return Decimal(number.replace(",", "."))


def _meaning(name: str) -> str:
    if "+" in name and (number := _whole_number(name)) is not None:
        return str(number)
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\xa0", " ")


def _warn_of_doubts(names: list[str], is_guess: bool) -> None:
    if is_guess and (accented := next((name for name in names if not name.isascii()), None)):
        warn(
            "the file is not UTF-8, and was read as Windows-1252; "
            f"if the label {quoted(accented)} is wrong, pass {argument('encoding=')}"
        )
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
