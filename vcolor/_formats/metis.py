"""METIS: a line of counts and flags, and then line i lists the neighbors of vertex i."""

import re
from typing import NamedTuple

import numpy as np

from vcolor._formats.graph_file import GraphFile, numbered_graph
from vcolor._formats.number_rows import (
    TO_ZEROS,
    content_lines,
    parse_count,
    plain_numbers,
    truncated,
)
from vcolor._formats.text import blocks, last_line, line_at
from vcolor._graph.limits import check_graph_size
from vcolor._tables.options import line_error, quoted

FLAGS = re.compile("[01]{1,3}")  # Whether there are vertex sizes, vertex weights and edge weights.

_COMMENT_LINE = re.compile(r'\n[ \t"]*[%#].*')
_LINE_END, _COMMENT = -1, -2  # As numbers, so that NumPy reads whole blocks of ragged lines.


class _Header(NamedTuple):
    line: int
    n_vertices: int
    n_edges: int
    n_leading: int  # The numbers that describe a vertex, before its neighbors.
    is_weighted: bool


def parse_metis(text: str) -> GraphFile:
    header = _read_header(text)
    n, step = header.n_vertices, 1 + header.is_weighted
    numbers, lengths, lines = _read_lines("\n" * header.line + text.split("\n", header.line)[-1])
    is_row = lines > header.line
    is_row[np.flatnonzero(lengths).max(initial=-1) + 1 :] = False  # Editors add and drop these.
    # Where more lines are blank than vertices can be isolated, the blanks mean nothing.
    has_spacing = np.count_nonzero(is_row) > n or header.n_leading
    is_row &= (lengths > 0) | (not has_spacing)
    lengths, lines = lengths[is_row], lines[is_row]
    if len(lines) > n:
        raise line_error(lines[n], f"the header promises {n} vertices, but there are more lines")
    degrees, odd = np.divmod(lengths - header.n_leading, step)
    for row in np.flatnonzero((degrees < 0) | (odd > 0)):
        raise line_error(lines[row], "a weight that the header's flags announce is missing")
    if header.n_leading:
        starts = lengths.cumsum() - lengths
        numbers = np.delete(numbers, (starts[:, None] + np.arange(header.n_leading)).ravel())

    neighbors, rows = numbers[::step], np.arange(len(lines), dtype=np.int32).repeat(degrees)
    for at in np.flatnonzero((neighbors < 1) | (neighbors > n))[:1]:
        message = f"vertex {neighbors[at]} is out of range: the vertices are 1 to {n}"
        raise line_error(lines[rows[at]], message)
    if len(neighbors) < 2 * header.n_edges and len(lines) < n:
        raise truncated(last_line(text), len(neighbors) // 2, header.n_edges, "edges")
    neighbors = (neighbors - 1).astype(np.int32)
    vertices = np.arange(len(lines), dtype=np.int32)
    if len(lines) < n and has_spacing and len(named := np.unique(neighbors)) == len(lines):
        vertices = named  # Those that have neighbors are just those that are named as one.
    ends = np.column_stack([vertices[rows], neighbors])
    graph = numbered_graph(n, ends, numbers[1::2] if header.is_weighted else None)

    listed = np.zeros(n, np.int64)
    listed[vertices] = degrees
    for vertex in np.flatnonzero(np.diff(graph._indptr) != listed)[:1]:
        raise line_error(
            np.append(lines, last_line(text))[vertices.searchsorted(vertex)],
            f"vertex {vertex + 1} must list just the vertices that list it, each once",
        )
    if graph.n_edges != header.n_edges:
        message = f"the header promises {header.n_edges} edges, but there are {graph.n_edges}"
        raise line_error(header.line, message)
    return GraphFile(graph, "METIS")


def _read_header(text: str) -> _Header:
    line, content = next(content_lines(text), (last_line(text), ""))
    fields = plain_numbers(content, decimal_commas=False).split()
    if not 2 <= len(fields) <= 4 or not all(map(FLAGS.fullmatch, fields[2:3])):
        raise line_error(
            line, f"expected 'VERTICES EDGES' and perhaps flags, not {quoted(content)}"
        )
    n_vertices, n_edges, *rest = (parse_count(field, line) for field in fields)
    flags, n_weights = [*rest, 0, 0][:2]
    check_graph_size(f"line {line}: the header", n_vertices, n_edges)
    has_sizes, has_weights, is_weighted = (digit == "1" for digit in f"{flags:03}")
    n_leading = has_sizes + has_weights * min(max(n_weights, 1), len(text))
    return _Header(line, n_vertices, n_edges, n_leading, is_weighted)


def _read_lines(text: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """All the numbers; and for each line but the comments, how many it holds, and its number."""
    parts: list[np.ndarray] = []
    for first_line, block in blocks(text):
        if "%" in block or "#" in block:
            block = _COMMENT_LINE.sub("\n\0", "\n" + block)[1:]
        block = plain_numbers(block, decimal_commas=False)
        zeros = block.translate(TO_ZEROS)
        if zeros.strip("0 \n\0") or "0" * 19 in zeros:
            stray = re.search(r"[0-9]*[^0-9 \n\0][^ \n]*|[0-9]{19,}", block)
            assert stray is not None
            line = first_line - 1 + line_at(block, stray.start())
            raise line_error(line, f"expected a whole number of 0 or more, not {quoted(stray[0])}")
        block = block.replace("\0\n", f"{_COMMENT} ").replace("\n", f" {_LINE_END} ")
        part = np.fromstring(block, np.int64, sep=" ")
        parts.append(part.astype(np.int32) if part.max() < 2**31 else part)
    numbers = np.concatenate(parts)
    stops = np.flatnonzero(numbers < 0)
    is_kept = numbers[stops] == _LINE_END
    lengths = np.diff(stops, prepend=-1) - 1
    return numbers[numbers >= 0], lengths[is_kept], np.flatnonzero(is_kept) + 1
