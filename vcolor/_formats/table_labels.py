"""The labels of an edge list: as typed, unless all are plain whole numbers."""

import re
import unicodedata
from collections.abc import Hashable, Sequence

import numpy as np

from vcolor._formats.table import COMMENT_MARKS, SPACES
from vcolor._formats.text import Decoded, line_error, numbered_lines, quoted
from vcolor._graph.checks import warn
from vcolor._graph.convert import number_labels
from vcolor._graph.wording import argument

# Tools that hold integers as floats add ".0", or write all of NumPy's "%.18e".
_WHOLE_NUMBER = re.compile(r"(0|-?[1-9][0-9]{0,99})(?:[.,]0)?")
_SAVETXT_NUMBER = re.compile(r"-?[0-9]\.[0-9]{18}e\+[0-9]{2}")


def parse_labels(
    ends: list[str], decoded: Decoded, delimiter: str
) -> tuple[Sequence[Hashable], np.ndarray]:
    """The distinct labels among the fields u0, v0, u1, v1, ..., and the edges as their indices."""
    names = list(dict.fromkeys(ends))
    label_of: dict[str, Hashable] = {name: _whole_number(name) for name in names}
    if None in label_of.values():
        # Spellings that look the same on the screen are one label, spelled as it first was.
        first_spelling: dict[str, str] = {}
        label_of = {name: first_spelling.setdefault(_look(name), name) for name in names}
        _check_comments(names, decoded.text, delimiter)
        _warn_of_doubts(list(first_spelling.values()), decoded.is_guess)
    return number_labels([label_of[name] for name in ends])


def _whole_number(name: str) -> int | None:
    if whole := _WHOLE_NUMBER.fullmatch(name):
        return int(whole[1])
    if _SAVETXT_NUMBER.fullmatch(name) and float(name).is_integer():
        return int(float(name))
    return None


def _look(name: str) -> str:
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")


def _check_comments(names: list[str], text: str, delimiter: str) -> None:
    if like_comments := {name for name in names if name.startswith(COMMENT_MARKS)}:
        for number, line in numbered_lines(text):
            first = line.split(None if delimiter == SPACES else delimiter)[0].strip()
            if first in like_comments:
                raise line_error(
                    number, f"{quoted(first)} is a label, but begins a comment; put it in quotes"
                )


def _warn_of_doubts(names: list[str], is_guess: bool) -> None:
    if is_guess and (accented := next((name for name in names if not name.isascii()), None)):
        warn(
            "the file is not UTF-8, and was read as Windows-1252; "
            f"if the label {quoted(accented)} is wrong, pass {argument('encoding=')}"
        )
    by_letters: dict[str, str] = {}
    for name in names:
        similar = by_letters.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)
        if similar != name and len(name) > 1:
            warn(f"{quoted(similar)} and {quoted(name)} are read as two different vertices")
            return
