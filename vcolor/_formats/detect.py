"""The formats that a text shows by a mark or by a line of counts, or else by its name."""

import os
import re
from collections import Counter
from itertools import islice

from vcolor._formats.counted import PACE_PROBLEMS
from vcolor._formats.metis import FLAGS
from vcolor._formats.number_rows import content_lines, count_rows, has_at_most_rows, plain_numbers
from vcolor._formats.text import FilePath

_SAMPLE_LINES = 20
_BY_SUFFIX = {
    **dict.fromkeys((".col", ".clq", ".b"), "dimacs"),
    **{".mtx": "mtx", ".scen": "cost259", ".stu": "groups", ".adjlist": "adjlist"},
    **{".metis": "metis", ".graphml": "graphml", ".gml": "gml"},
}
_DIMACS_HEADER = re.compile(r"p (?:[a-z]+ [0-9]+ [0-9]+|(?:edges?|band) .*)")
_PACE_HEADER = re.compile(rf"p (?:{'|'.join(PACE_PROBLEMS)}) [0-9]+ [0-9]+")
_DIMACS_EDGE = re.compile(r"e [0-9]+ [0-9]+")
_SECTION = re.compile(r"\s*(format|general_information|cells)\s*\{", re.IGNORECASE)
_GRAPHML = re.compile(r"\s*<(?:[?!].{0,4000}?<)?graphml[\s>]", re.DOTALL)
_GML = re.compile(r"""(?:\s*(?:#.*\n|\w+[ \t]+(?:"[^"]*"|[0-9.]+)\s)){0,20}?\s*graph\s*\[""")


def marked_format(text: str, suffix: str) -> str | None:
    """The format, if the file names it or has its unmistakable first lines."""
    if re.match(r'[\s,;"]*%%?matrixmarket', text, re.IGNORECASE):
        return "mtx"
    if _GRAPHML.match(text):
        return "graphml"
    if _GML.match(text[:4000]):
        return "gml"
    sample = islice(content_lines(text), _SAMPLE_LINES)
    if _SECTION.match(" ".join(line.partition("#")[0] for _, line in sample)):
        return "cost259"
    # A header may follow the comments, or edge lines may have lost theirs.
    plain = (plain_numbers(line, decimal_commas=False).split() for _, line in content_lines(text))
    lines = (" ".join(fields) for fields in plain if not re.fullmatch(r"c\W*", fields[0]))
    first_lines = list(islice(lines, _SAMPLE_LINES))
    if any(map(_PACE_HEADER.fullmatch, first_lines)):
        return "pace"
    are_edges = first_lines and all(map(_DIMACS_EDGE.fullmatch, first_lines))
    if are_edges or any(map(_DIMACS_HEADER.fullmatch, first_lines)):
        return "dimacs"
    return _BY_SUFFIX.get(suffix)


def suffix_of(path: FilePath) -> str:
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def counted_formats(text: str) -> tuple[list[str], bool]:
    """Those whose counts the first row could be, and whether that is likelier than an edge."""
    sample = list(islice(content_lines(text), _SAMPLE_LINES))
    first, *rows = [plain_numbers(line, decimal_commas=False).split() for _, line in sample] or [[]]
    if not 2 <= len(first) <= 4 or not all(re.fullmatch("[0-9]{1,30}", field) for field in first):
        return [], False
    n, m = int(first[0]), int(first[1])
    widths = Counter(map(len, rows))
    is_table = set(widths) <= {len(first)}  # As wide as the first row, which could be an edge.
    is_in_range = all(_is_at_most(field, n) for row in rows for field in row[:2])
    formats = []
    if len(first) == 2 and not is_table and len(rows[0]) > 2 and n:
        formats.append("gset")
    elif len(first) == 2 and is_table and is_in_range and 0 < m <= n * (n - 1):
        if count_rows(text) - 1 in (m, 2 * m):
            formats.append("gset")
    elif len(first) == 3 and n == m and is_in_range and count_rows(text) - 1 == int(first[2]):
        formats.append("mtx")
    may_be_metis = (
        FLAGS.fullmatch(first[2]) if len(first) > 2 else is_in_range and (formats or not is_table)
    )
    if may_be_metis and has_at_most_rows(text, n + 1):
        formats.insert(len(formats) if 2 * widths[3] >= len(rows) else 0, "metis")
    return formats, not is_table and max(widths) > 2


def _is_at_most(field: str, n: int) -> bool:
    return re.fullmatch("[0-9]{1,30}", field) is not None and int(field) <= n
