"""Lines that begin like a comment, but may be a row of the table."""

import re
from collections.abc import Hashable, Sequence

from vcolor._formats.table import COMMENT_MARKS, SPACES, Table
from vcolor._formats.text import line_error, numbered_lines, quoted
from vcolor._wording import warn

SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+!|NAME\?|DIV/0!)", re.IGNORECASE)

_TIGHT_MARK = re.compile(r"(?:#|%|//)(?=[^\s#%/])")


def check_comments(table: Table, labels: Sequence[Hashable], top_line: int, width: int) -> None:
    """`top_line` is that of the table's first row, and `width` is that of its rows."""
    text = table.text
    last_mark = max(text.rfind(mark[0]) for mark in COMMENT_MARKS)
    names: set[str] = set()
    for number, line in numbered_lines(
        text[: text.find("\n", last_mark) + 1 if last_mark >= 0 else 0]
    ):
        if not line.lstrip().startswith(COMMENT_MARKS):
            continue
        is_spaced = table.delimiter == SPACES
        first, *rest = map(str.strip, line.split(None if is_spaced else table.delimiter))
        if SPREADSHEET_ERROR.fullmatch(first):
            raise line_error(number, f"{quoted(first)} is a spreadsheet's error, and no vertex")
        if not rest or (is_spaced and first in COMMENT_MARKS and isinstance(labels, range)):
            continue
        names = names or set(map(str, labels))
        if first in names:
            message = f"{quoted(first)} is a label, but begins a comment; put it in quotes"
            raise line_error(number, message)
        # A row that was switched off names vertices, and a remark seldom has a row's width.
        mark = _TIGHT_MARK.match(first)
        if mark and first[mark.end() :] not in names and len(list(filter(None, rest))) == width - 1:
            is_inside, has_vertex = number > top_line, rest[0] in names
            if (is_inside and has_vertex) if is_spaced else (is_inside or has_vertex):
                warn(
                    f"line {number} was skipped as a comment; if {quoted(first)} is a label, put "
                    "it in quotes"
                )
                return
