"""Telling the text formats apart, by content first and by name second."""

import os
import re
from itertools import islice

from vcolor._formats.number_rows import content_lines, parse_rows, plain_numbers, split_sizes
from vcolor._formats.text import FilePath, line_error, quoted
from vcolor._graph.wording import argument

_SAMPLE_LINES = 20
_BY_SUFFIX = {".col": "dimacs", ".clq": "dimacs", ".b": "dimacs", ".mtx": "mtx", ".scen": "cost259"}
_DIMACS_HEADER = re.compile(r"p (?:[a-z]+ [0-9]+ [0-9]+|(?:edges?|band) .*)")
_DIMACS_EDGE = re.compile(r"e [0-9]+ [0-9]+")
_SECTION = re.compile(r"\s*(format|general_information|cells)\s*\{", re.IGNORECASE)


def detect_format(text: str, path: FilePath, header: bool | None) -> str:
    if re.match(r'[\s,;"]*%%?matrixmarket', text, re.IGNORECASE):
        return "mtx"
    sample = list(islice(content_lines(text), _SAMPLE_LINES))
    if _SECTION.match(" ".join(line.partition("#")[0] for _, line in sample)):
        return "cost259"
    if _is_dimacs(text):
        return "dimacs"
    suffix = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]

    rows = [plain_numbers(line, decimal_commas=False).split() for _, line in sample]
    has_sizes = rows and len(rows[0]) == 2 and all(map(str.isdigit, rows[0]))
    if header is not None or not has_sizes:
        return "edgelist"
    if len(rows) > 1 and len(rows[1]) > 2:
        return "gset"
    if suffix not in (".csv", ".tsv") and _sizes_fit(text):
        raise line_error(
            sample[0][0],
            f"{quoted(sample[0][1])} could be an edge, or the numbers of vertices and edges; "
            "pass " + argument("format='edgelist'", "format='gset'"),
        )
    return "edgelist"


def _is_dimacs(text: str) -> bool:
    """Whether a header follows the comments, or edge lines that have lost their header."""
    plain = (plain_numbers(line, decimal_commas=False).split() for _, line in content_lines(text))
    lines = (" ".join(fields) for fields in plain if not re.fullmatch(r"c\W*", fields[0]))
    sample = list(islice(lines, _SAMPLE_LINES))
    if any(map(_DIMACS_HEADER.fullmatch, sample)):
        return True
    return bool(sample) and all(map(_DIMACS_EDGE.fullmatch, sample))


def _sizes_fit(text: str) -> bool:
    """Whether the first of these pairs of numbers counts the vertices and the edges below it."""
    try:
        _, (n_vertices, n_edges), body = split_sizes(text, ["VERTICES", "EDGES"])
        if n_edges > body.count("\n") or n_edges == 0:
            return False
        rows = parse_rows(body, [2])
    except ValueError:
        return False
    is_in_range = rows.min(initial=1) >= 0 and rows.max(initial=0) <= n_vertices
    return len(rows) == n_edges <= n_vertices * (n_vertices - 1) and bool(is_in_range)
