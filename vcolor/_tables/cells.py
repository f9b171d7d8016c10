"""What the text of one cell stands for: a number, a label, a mark or a list."""

import re
import unicodedata
from collections.abc import Collection, Container
from decimal import Decimal

_ZEROS = r"(?:[.,]0+)?(?:[eE]\+0+)?"
BLANK = re.compile(r"(?i)|[-\u2013\u2014]|nan?|#?n/a|<na>|none|null")
NO = re.compile(rf"{BLANK.pattern}|[n✗☐]|no|false|falsch|0{_ZEROS}")
YES = re.compile(rf"(?i)[xy*+✓✔✅☑]|yes|true|wahr|enrolled|registered|1{_ZEROS}")
COUNT = re.compile(rf"[2-9]{_ZEROS}")  # Of a repeated registration, in a pivot table.
BRACKETED = re.compile(r"(?:set|c)?[(\[{](.*)[)\]}],?")
# Tools that hold integers as floats add ".0", or write them with an exponent that has a sign.
SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]{1,30})?[eE]\+[0-9]{1,2}")
_WHOLE_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,99})(?:[.,]0)?")
_DIGITS = r"(?=[.,]?[0-9])[0-9]*(?:([.,])[0-9]{3}(?:\1[0-9]{3})*)?(?:(?!\1)[.,][0-9]*)?"
_NUMBER = re.compile(rf"[-+]?(?:{_DIGITS}(?:e[-+]?[0-9]+)?|nan|inf|infinity)", re.IGNORECASE)
_THOUSANDS_GAP = re.compile(r"(?<=[0-9])[\s'\u2019](?=[0-9]{3}(?![0-9]))")
_LISTED = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,;|]+))""")


def is_numeric(cell: str) -> bool:
    """With either decimal mark."""
    return _NUMBER.fullmatch(cell) is not None


def bare_number(cell: str) -> str:
    """Without the typography of a spreadsheet: true minus signs, and gaps between thousands."""
    return _THOUSANDS_GAP.sub("", cell).replace("\u2212", "-")


def exact_value(number: str) -> Decimal:
    return Decimal(number.replace(",", "."))


def whole_number(cell: str) -> int | None:
    if whole := _WHOLE_NUMBER.fullmatch(cell):
        return int(whole[1])
    if SCIENTIFIC.fullmatch(cell) and exact_value(cell) == int(exact_value(cell)):
        return int(exact_value(cell))
    return None


def one_spelling(cell: str) -> str:
    """However its accents and spaces are encoded."""
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell).replace("\xa0", " ")


def label_key(cell: str) -> int | str:
    """What two spellings of one label have in common."""
    number = whole_number(cell)
    return one_spelling(cell) if number is None else number


def are_marks(cells: Collection[str]) -> bool:
    others = {cell for cell in set(cells) if not (NO.fullmatch(cell) or YES.fullmatch(cell))}
    are_counts = all(map(COUNT.fullmatch, others))
    return are_counts and 2 * sum(map(others.__contains__, cells)) <= len(cells) > 0


def are_plain_marks(cells: Collection[str]) -> bool:
    """Such as could not be numbered exams or vertices."""
    distinct = set(cells)
    return distinct != {"1"} and are_marks(distinct) and not any(map(COUNT.fullmatch, distinct))


def members(cell: str, known: Container[str], is_spaced: bool = False) -> list[str]:
    """The names that a cell lists. One that is `known` stays whole."""
    if cell in known:
        return [cell]
    inner = bracketed[1] if (bracketed := BRACKETED.fullmatch(cell)) else cell
    names = ["".join(parts).strip() for parts in _LISTED.findall(inner)]
    if len(names) == 1 and names[0] not in known:
        words = [word.strip("\"'") for word in inner.split()]
        if is_spaced or all(word in known or word.isdigit() for word in words):
            names = words
    return [name for name in names if name in known or name == "NA" or not BLANK.fullmatch(name)]
