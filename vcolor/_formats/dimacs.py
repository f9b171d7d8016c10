"""The DIMACS graph format, as text and as its binary variant."""

import gzip
import os
import re
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from vcolor._formats.graph_file import GraphFile, numbered_graph
from vcolor._formats.number_rows import (
    line_of_row,
    parse_count,
    parse_rows,
    plain_numbers,
    truncated,
    vertex_pairs,
)
from vcolor._formats.output import replacing
from vcolor._formats.text import FilePath, blocks, decode, last_line
from vcolor._graph import Graph, GraphLike, as_graph
from vcolor._graph.bits import n_words, pack
from vcolor._graph.limits import check_graph_size
from vcolor._graph.packed_rows import blank_rows, symmetrized
from vcolor._graph.parts import Parts, warn_of_loops
from vcolor._tables.options import line_error, quoted
from vcolor._wording import argument, warn

_BLOCK_EDGES = 2**16
_PROBLEMS = ("edge", "edges", "col", "band")
_OTHER_LINE = re.compile(r"\n(?!e +[0-9])(.+)")
_HEADER_SEPARATOR = re.compile(r'^"?[pP]"?(,|[ \t;])', re.MULTILINE)
_PREAMBLE_LENGTH = re.compile(rb"(\xef\xbb\xbf)? *([0-9]{1,9}) *\r?\n")


class _Header(NamedTuple):
    line: int
    is_band: bool
    n_vertices: int
    n_edges: int


def parse_dimacs(text: str) -> GraphFile:
    edge_text, other_lines = _split_lines(text)
    header = _find_header(other_lines, end := last_line(text))
    color_lists = _read_vertex_lines(other_lines, header)
    rows = parse_rows(edge_text, [3] if header.is_band else [2, 3])
    ends = vertex_pairs(edge_text, rows, header.n_vertices)
    _check_is_whole(header, len(rows), end)
    weights = rows[:, 2] if rows.shape[1] == 3 else None
    if header.is_band:
        _check_separations(edge_text, rows[:, 2])
    graph = numbered_graph(header.n_vertices, ends, weights)
    if 2 * len(rows) == header.n_edges > 0:
        warn(
            f"the header promises {header.n_edges} edges, and there are {len(rows)}: it counts "
            "each twice, or else the file is cut short (truncated)"
        )
    elif header.n_edges not in (len(rows), graph.n_edges):  # Headers count lines or distinct edges.
        warn(f"the header promises {header.n_edges} edges, but all {len(rows)} listed were read")
    return GraphFile(graph, "DIMACS", color_lists or None, header.is_band)


def parse_band(text: str) -> GraphFile:
    content = parse_dimacs(text)
    if not content.is_band:
        raise ValueError(argument("format='band'") + " needs a header 'p band VERTICES EDGES'")
    return content


def is_binary_dimacs(data: bytes, path: FilePath) -> bool:
    start = _PREAMBLE_LENGTH.match(data)
    if start is None:
        return False
    preamble = data[start.end() : start.end() + int(start[2])]
    if not start[1] and re.search(rb"(?im)^p[ \t]+[a-z]+[ \t]+[0-9]+[ \t]+[0-9]", preamble):
        return True
    if os.fspath(path).lower().endswith((".b", ".b.gz")):
        raise line_error(1, "this binary DIMACS file is truncated, or was saved or copied as text")
    return False


def parse_binary_dimacs(data: bytes) -> GraphFile:
    """After the preamble, row i has i // 8 + 1 bytes, whose bit j <= i is the edge (i, j)."""
    first_line, _, rest = data.partition(b"\n")
    # Some published files count one byte too many: the first row, which is no text but a zero.
    length = int(first_line) - rest[: int(first_line)].endswith(b"\n\0")
    preamble = decode(b"\n" + rest[:length]).text
    header = _find_header(_split_lines(preamble)[1], last_line(preamble))
    if header.is_band:
        raise line_error(header.line, "a binary file cannot hold the separations of 'p band'")
    n = header.n_vertices
    bits = np.frombuffer(rest[length:], np.uint8)
    groups, left_over = divmod(n, 8)
    n_bytes = (groups + 1) * (4 * groups + left_over)
    if len(bits) != n_bytes:
        raise line_error(
            header.line,
            f"{n} vertices need {n_bytes:,} bytes after the preamble, but there are "
            f"{len(bits):,}; the file is truncated or damaged",
        )
    rows, labels = blank_rows("the file", n), range(1, n + 1)
    stops = (np.arange(n) // 8 + 1).cumsum()
    from_diagonal = bits[stops - 1] << (np.arange(n) % 8).astype(np.uint8)
    for vertex in np.flatnonzero(from_diagonal & 127):
        raise ValueError(f"the row of vertex {vertex + 1} is damaged: it passes the diagonal")
    warn_of_loops(labels, np.flatnonzero(from_diagonal))
    for row, octets in zip(rows, np.split(bits, stops), strict=False):
        row[: n_words(8 * len(octets))] = pack(np.unpackbits(octets))
    graph = Graph._from_parts(Parts(symmetrized(rows), None, labels))
    n_listed = graph.n_edges + np.count_nonzero(from_diagonal)
    _check_is_whole(header, int(n_listed), header.line)
    if header.n_edges < graph.n_edges:
        warn(f"the header promises {header.n_edges} edges, but all {n_listed} listed were read")
    return GraphFile(graph, "binary DIMACS")


def _check_is_whole(header: _Header, n_listed: int, line: int) -> None:
    """A header may count each edge twice, as that of the original DSJC500.9 does."""
    if n_listed < header.n_edges != 2 * n_listed:
        raise truncated(line, n_listed, header.n_edges, "edges")


def write_dimacs(graph: GraphLike, path: FilePath) -> None:
    """Write a graph as DIMACS text, for other solvers.

    The vertices are numbered from 1 in the graph's order, and each edge is written once.
    Labels and weights are left out.

    Parameters
    ----------
    graph : Graph, or whatever makes one
    path : str or path-like
        The file to write, gzipped if its name ends in ``.gz``. It is never left half-written.

    Examples
    --------
    >>> import pathlib, tempfile, vcolor
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "pair.col")
    ...     vcolor.write_dimacs([[0, 1], [1, 0]], path)
    ...     print(path.read_text(), end="")
    p edge 2 1
    e 1 2
    """
    graph = as_graph(graph)
    ends = np.column_stack(graph._edges()) + 1
    packs = os.fspath(path).lower().endswith(".gz")
    with (
        replacing(path) as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) if packs else nullcontext(file) as output,
    ):
        output.write(b"p edge %d %d\n" % (graph.n_vertices, graph.n_edges))
        for start in range(0, len(ends), _BLOCK_EDGES):
            block = ends[start : start + _BLOCK_EDGES]
            output.write(b"e %d %d\n" * len(block) % tuple(block.ravel().tolist()))


def _split_lines(text: str) -> tuple[str, dict[int, list[str]]]:
    """Text with only the numbers of the edge lines, and the fields of the other lines by number."""
    separator = _HEADER_SEPARATOR.search(text)
    decimal_commas = separator is None or separator[1] != ","
    other_lines: dict[int, list[str]] = {}
    edge_text = "".join(
        _split_block(plain_numbers(block, decimal_commas=decimal_commas), line, other_lines)
        for line, block in blocks(text)
    )
    return edge_text, other_lines


def _split_block(block: str, first_line: int, other_lines: dict[int, list[str]]) -> str:
    """Plain edge lines, which can be millions, never come up to Python."""
    block = "\n" + block  # A pattern that begins with a literal is found much faster than "^".
    line, counted_to = first_line - 1, 0

    def take(match: re.Match[str]) -> str:
        nonlocal line, counted_to
        line += block.count("\n", counted_to, match.start(1))
        counted_to = match.start(1)
        fields = match[1].split()
        if len(fields) > 1 and fields[0] == "e":
            return "\n" + " ".join(fields)
        if fields and not fields[0].startswith("c") and not _describes_drawing(fields):
            other_lines[line] = fields
        return "\n"

    return _OTHER_LINE.sub(take, block).replace("\ne ", "\n")[1:]


def _describes_drawing(fields: list[str]) -> bool:
    """The specification's lines for a dimension, a vertex's coordinates and a parameter."""
    return fields[0] in ("d", "v", "x") and len(fields) > 1


def _find_header(lines: dict[int, list[str]], end: int) -> _Header:
    expected = "expected the header 'p edge VERTICES EDGES'"
    if not lines:
        raise line_error(end, f"{expected}, but the file has none")
    line, fields = next(iter(lines.items()))
    if len(fields) != 4 or fields[0] != "p" or fields[1] not in _PROBLEMS:
        raise line_error(line, f"{expected}, not {quoted(' '.join(fields))}")
    n_vertices, n_edges = (parse_count(field, line) for field in fields[2:])
    check_graph_size(f"line {line}: the header", n_vertices, n_edges)
    return _Header(line, fields[1] == "band", n_vertices, n_edges)


def _read_vertex_lines(lines: dict[int, list[str]], header: _Header) -> dict[int, list[int]]:
    """The color lists of the `f` lines. The `n` lines are checked, and their weights ignored."""
    color_lists: dict[int, list[int]] = {}
    for line, (kind, *fields) in lines.items():
        if line == header.line:
            continue
        if not ((kind == "f" and fields) or (kind == "n" and len(fields) == 2)):
            raise line_error(
                line,
                "expected 'e VERTEX VERTEX', 'n VERTEX WEIGHT', 'f VERTEX COLOR...' or a "
                f"comment, not {quoted(' '.join([kind, *fields]))}",
            )
        vertex, n = parse_count(fields[0], line), header.n_vertices
        if not 1 <= vertex <= n:
            raise line_error(line, f"vertex {vertex} is out of range: the vertices are 1 to {n}")
        if kind == "f":
            colors = [parse_count(field, line) - 1 for field in fields[1:]]
            if -1 in colors:
                raise line_error(line, "colors are numbered from 1")
            color_lists.setdefault(vertex - 1, []).extend(colors)
        elif not re.fullmatch(r"[-+]?[0-9]+(\.[0-9]*)?(e[-+]?[0-9]+)?", fields[1]):
            raise line_error(line, f"expected a number, not {quoted(fields[1])}")
    return color_lists


def _check_separations(edge_text: str, separations: np.ndarray) -> None:
    is_valid = np.isfinite(separations) & (separations >= 0) & (separations == separations.round())
    if not is_valid.all():
        row = int(is_valid.argmin())
        message = f"a separation must be a whole number of 0 or more, not {separations[row]}"
        raise line_error(line_of_row(edge_text, row), message)
