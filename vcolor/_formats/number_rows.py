"""Lines of numbers, as DIMACS, Gset, PACE and Matrix Market files hold them.

The text keeps a line, if only an empty one, for each line of the file, so that errors can name it.
"""

import re
from collections.abc import Collection, Iterator
from itertools import accumulate, islice

import numpy as np

from vcolor._formats.text import blocks, last_line, numbered_lines
from vcolor._tables.options import line_error, quoted

TO_ZEROS = str.maketrans("123456789", "0" * 9)
_COMMENT = re.compile(r"[#%].*")
_NO_CONTENT = re.compile(r'\n[ \t,;"\xa0]*(?=[\n#%])')


def plain_numbers(text: str, *, decimal_commas: bool) -> str:
    """Lower-case text without comments, with spaces between fields and with decimal points."""
    text = text.lower().replace(",", "." if decimal_commas else " ")
    for separator in '\t;"\xa0':  # One letter outside ASCII makes `translate` crawl.
        text = text.replace(separator, " ")
    return _COMMENT.sub("", text) if "#" in text or "%" in text else text


def parse_count(field: str, line: int) -> int:
    """A whole number that is not negative."""
    if not re.fullmatch(r"\+?[0-9]{1,30}", field):
        raise line_error(line, f"expected a whole number of 0 or more, not {quoted(field)}")
    return int(field)


def split_sizes(text: str, names: list[str]) -> tuple[int, list[int], str]:
    """The number of the first line with content, the sizes that it holds, and the plain rest."""
    line, content = next(content_lines(text), (last_line(text), ""))
    fields = plain_numbers(content, decimal_commas=False).split()
    if len(fields) != len(names):
        raise line_error(line, f"expected the sizes '{' '.join(names)}', not {quoted(content)}")
    rest = text.split("\n", line)[-1]
    body = plain_numbers(rest, decimal_commas="," not in _COMMENT.sub("", content))
    return line, [parse_count(field, line) for field in fields], "\n" * line + body


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold more than a comment or empty fields."""
    for number, line in numbered_lines(text):
        if plain_numbers(line, decimal_commas=False).strip():
            yield number, line


def count_rows(text: str) -> int:
    """How many `content_lines` there are, without a step of Python for each."""
    is_first_empty = _NO_CONTENT.match("\n" + text[:1000]) is not None
    return text.count("\n") - len(_NO_CONTENT.findall(text)) - is_first_empty


def has_at_most_rows(text: str, most: int) -> bool:
    """A far longer text is not counted to its end."""
    totals = accumulate(count_rows(block) for _, block in blocks(text))
    return all(total <= most for total in totals)


def parse_rows(text: str, widths: Collection[int]) -> np.ndarray:
    """A row for each line that is not blank: of integers if possible, else of float64.

    All rows must be as wide as the first, whose width must be one of `widths`.
    """
    parts = []
    for first_line, block in blocks(text):
        if block.isspace():
            continue
        lines = block.split("\n")
        rows = _load(lines, np.int64 if _holds_integers(block) else np.float64)
        if rows is None or rows.shape[1] not in widths:
            raise _first_fault(lines, first_line, widths)
        is_narrow = rows.dtype == np.int64 and -(2**31) <= rows.min() <= rows.max() < 2**31
        parts.append(rows.astype(np.int32) if is_narrow else rows)
        widths = [rows.shape[1]]
    return np.concatenate(parts) if parts else np.empty((0, min(widths)), np.int64)


def vertex_pairs(text: str, rows: np.ndarray, n: int, first: int = 1) -> np.ndarray:
    """The first two columns, which must hold n vertices from `first` on, as indices from 0."""
    ends, last = rows[:, :2], first + n - 1
    is_whole = ends.dtype.kind != "f" or np.array_equal(ends, np.floor(ends))
    if not (is_whole and are_within(ends, first, last)):
        is_bad = (ends < first) | (ends > last) | (ends != np.floor(ends))
        row, column = divmod(int(is_bad.argmax()), 2)
        message = f"vertex {ends[row, column]} is out of range: the vertices are {first} to {last}"
        raise line_error(line_of_row(text, row), message)
    return np.subtract(ends.T, first, dtype=np.int32, casting="unsafe", order="C").T


def are_within(ends: np.ndarray, first: int, last: int) -> bool:
    """A column at a time, since NumPy is slow along a short last axis."""
    return not len(ends) or all(first <= end.min() and end.max() <= last for end in ends.T)


def check_row_count(text: str, found: int, promised: int, things: str) -> None:
    if found < promised:
        raise truncated(last_line(text), found, promised, things)
    if found > promised:
        message = f"the header promises {promised} {things}, but there are {found}"
        raise line_error(line_of_row(text, promised), message)


def truncated(line: int, found: int, promised: int, things: str) -> ValueError:
    return line_error(
        line,
        f"the file ends after {found} of the {promised} {things} that its header promises; "
        "it is truncated, or the header is wrong",
    )


def line_of_row(text: str, row: int) -> int:
    return next(islice(numbered_lines(text), row, None))[0]


def _holds_integers(block: str) -> bool:
    """Whether every number is sure to fit int64: NumPy 2.0 casts the others without an error."""
    if any(mark in block for mark in ".en"):
        return False
    return "0" * 19 not in block.translate(TO_ZEROS)


def _load(lines: list[str], dtype: type) -> np.ndarray | None:
    try:
        return np.loadtxt(lines, dtype, comments=None, ndmin=2)
    except ValueError:
        return None


def _first_fault(lines: list[str], first_line: int, widths: Collection[int]) -> ValueError:
    for number, line in enumerate(lines, first_line):
        if not (fields := line.split()):
            continue
        for field in fields:
            if not (field.isascii() and field.isdigit()) and _load([field], np.float64) is None:
                return line_error(number, f"expected a number, not {quoted(field)}")
        if len(fields) not in widths:
            expected = " or ".join(map(str, widths))
            return line_error(number, f"expected {expected} numbers, not {quoted(line)}")
        widths = [len(fields)]
    return line_error(first_line, "the numbers from here on cannot be read")
