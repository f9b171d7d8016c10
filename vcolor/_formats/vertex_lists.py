"""Lines of any length: a vertex and its neighbors, or a group whose members all clash."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy import sparse

from vcolor._formats.foreign import NETWORKX_HEADER
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.options import Options
from vcolor._formats.table import (
    MOST_LEADING_ROWS,
    SPACES,
    Evidence,
    Row,
    Table,
    is_numeric,
    split_rows,
    table_lines,
)
from vcolor._formats.table_labels import parse_labels
from vcolor._formats.text import line_error, quoted
from vcolor._graph import Graph
from vcolor._graph.column_names import names_ends, names_neighbors
from vcolor._graph.derived import column_graph
from vcolor._graph.parts import parts_of_pairs

_DELIMITERS = "\t;,|"
_POINTING = re.compile(r"""\s*("[^"]*"|'[^']*'|[^:,;\t"{]+?)\s*(:(?=[\s\[{(]|$)|->|=>|→)([^:]*)""")
_BRACKETED = re.compile(r"(?:set)?[(\[{](.*)[)\]}],?")
_LISTED = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,;|]+))""")
_WHOLE_NUMBERS = re.compile(r"(?:0|[1-9][0-9]*)(?:\s*[,; ]\s*(?:0|[1-9][0-9]*))+")
_NO_NEIGHBORS = {"", "none", "nan", "-"}


class _Lists(NamedTuple):
    rows: list[Row]
    header: Row | None
    style: str  # What parts a vertex from its list: ":" or an arrow, "cell" for a column, or "".


def parse_adjlist(table: Table, options: Options) -> GraphFile:
    rows = _read_lists(table, options.header).rows
    if not (rows or NETWORKX_HEADER.match(table.text)):
        raise line_error(table.sample[0].line, "there is no line below the header")
    if NETWORKX_HEADER.match(table.text) and not _are_closed(rows):
        raise ValueError(
            "networkx wrote this adjacency list, but not every vertex in it has one line of its "
            "own; it is cut short, or its labels hold the delimiter"
        )
    heads = [row.fields[0] for row in rows]
    labels, vertices = parse_labels(
        heads + [name for row in rows for name in row.fields[1:]], table
    )
    owners = vertices[: len(rows)].repeat([len(row.fields) - 1 for row in rows])
    graph = Graph._from_parts(parts_of_pairs(labels, owners, vertices[len(rows) :]))
    return GraphFile(graph, "each vertex with its neighbors")


def parse_groups(table: Table, options: Options) -> GraphFile:
    rows = table.sample and list(_split(table))  # The sample refuses an empty file.
    if options.header or (options.header is None and _is_over_numbers(rows)):
        rows = rows[1:]
    groups = [[name for name in row.fields if name] for row in rows]
    labels, members = parse_labels([name for group in groups for name in group], table)
    starts = np.cumsum([0, *map(len, groups)])
    incidence = sparse.csr_array(
        (np.ones(len(members), bool), members, starts), shape=(len(groups), len(labels))
    )
    graph = Graph._from_parts(column_graph(incidence)._parts._replace(labels=labels))
    return GraphFile(graph, f"{len(groups):,} groups whose members all clash")


def adjlist_evidence(table: Table, header: bool | None) -> Evidence:
    if NETWORKX_HEADER.match(table.text):
        return Evidence.CLEAR
    try:
        sample = _read_lists(table, header, len(table.first_lines))
        if not (_have_own_heads(sample.rows) and (sample.style or _may_be_mutual(sample.rows))):
            return Evidence.NONE
        rows, top, style = _read_lists(table, header)
    except ValueError:
        return Evidence.NONE
    widths = {len(row.fields) for row in rows}
    is_mutual = _are_closed(rows) and _may_be_mutual(rows)
    if not _have_own_heads(rows) or (widths == {2} and not style):
        return Evidence.NONE
    if style == ":" or (is_mutual and (style or len(widths) > 1)):
        return Evidence.CLEAR
    if style == "cell" and top and names_neighbors(top.fields[-1]):
        # Of several other columns, the first may not be the one that the lists refer to.
        heads = {row.fields[0] for row in rows}
        is_referred = any(heads.intersection(row.fields[1:]) for row in rows)
        return Evidence.CLEAR if is_referred else Evidence.SOME
    # Two names in each list could be an edge, or a neighbor and its weight.
    if style and _are_closed(rows) and len(widths) > 1:
        return Evidence.CLEAR
    return Evidence.SOME if is_mutual or (style and widths != {2}) else Evidence.NONE


def list_formats(table: Table) -> tuple[list[str], bool]:
    """The formats to suggest where a table of edges fails, and whether it is plainly none."""
    widths = Counter(len(row.fields) for row in table.sample)
    usual, count = widths.most_common(1)[0]
    has_weights = usual == 3 and any(is_numeric(row.fields[-1]) for row in table.sample)
    if (usual == 2 or has_weights) and 10 * count > 9 * len(table.sample):
        return [], False  # It is a list of edges with a fault.
    if any(names_ends(row.fields) for row in table.sample[:3]):
        return [], False
    if not _have_own_heads(table.sample):
        return ["groups"], False
    has_repeats = any(len(set(row.fields)) < len(row.fields) for row in table.sample)
    return ["adjlist", "groups"], len(widths) > 2 and not has_repeats


def _read_lists(table: Table, header: bool | None, most: int | None = None) -> _Lists:
    """Each row as a vertex and its neighbors, however those are set off."""
    first_lines = [line for _, line in islice(table_lines(table.decoded.text), 200)]
    arrows = [_POINTING.fullmatch(line) for line in first_lines]
    if any(arrows) and all(arrows[len(arrows) > 2 :]):
        style = next(arrow[2] for arrow in arrows if arrow)
        rows = list(islice(_pointing_rows(table.decoded.text, skips_first=not arrows[0]), most))
        header = header if arrows[0] else False
    else:
        style, rows = "", list(islice(_split(table), most))
    top, rows = _below_header(rows, header)
    for line, fields in rows:
        if not fields or not fields[0]:
            raise line_error(line, f"expected a vertex beside {quoted(', '.join(fields))}")
    if style or all(len(row.fields) <= 2 for row in rows):
        heads = {row.fields[0] for row in rows}
        is_named = bool(style) or (top is not None and names_neighbors(top.fields[-1]))
        cells = ["".join(row.fields[1:]) for row in rows]
        lists = [_members(cell, heads, is_named, is_spaced=bool(style)) for cell in cells]
        if any(members not in ([cell], []) for cell, members in zip(cells, lists, strict=True)):
            style = style or "cell"
        rows = [Row(row.line, row.fields[:1] + each) for row, each in zip(rows, lists, strict=True)]
    return _Lists([Row(line, list(filter(None, fields))) for line, fields in rows], top, style)


def _below_header(rows: list[Row], header: bool | None) -> tuple[Row | None, list[Row]]:
    """A header that names the neighbors may stand below a title, and over further columns."""
    for index, top in enumerate(rows[: 0 if header is False else MOST_LEADING_ROWS]):
        named = [at for at, name in enumerate(top.fields) if names_neighbors(name)]
        if named and len(top.fields) > 1 and all(len(name.split()) <= 3 for name in top.fields):
            body = rows[index + 1 :]
            if len(named) > 1 or any(len(row.fields) > len(top.fields) for row in body):
                return top, body
            columns = int(named[0] == 0), named[0]
            picked = [
                Row(line, [fields[at] for at in columns if at < len(fields)])
                for line, fields in (top, *body)
            ]
            return picked[0], picked[1:]
    if header is None:
        header = _is_over_numbers([Row(line, fields[:1]) for line, fields in rows])
    return (rows[0], rows[1:]) if header and rows else (None, rows)


def _split(table: Table) -> Iterator[Row]:
    """By the delimiter that parts the most lines, and of those by the one that comes first."""
    bare = [
        re.sub(r'"[^"]*"|\[[^][]*\]|\{.*\}', "_", line).strip(" " + _DELIMITERS)
        for line in table.first_lines
    ]

    def rank(delimiter: str) -> tuple[int, int]:
        places = [line.index(delimiter) for line in bare if delimiter in line]
        return len(places), -sum(places)

    best = max(_DELIMITERS, key=rank)
    # A title may have a comma, and lines of one label may still end in delimiters.
    is_rare = 2 * rank(best)[0] < sum(len(line.split()) > 1 for line in bare)
    is_absent = not any(best in line.partition("{")[0] for line in table.first_lines)
    return split_rows(table_lines(table.text), SPACES if is_rare or is_absent else best)


def _pointing_rows(text: str, skips_first: bool) -> Iterator[Row]:
    for number, line in islice(table_lines(text), skips_first, None):
        if (match := _POINTING.fullmatch(line)) is None:
            raise line_error(number, f"expected 'VERTEX: NEIGHBORS', not {quoted(line)}")
        yield Row(number, [match[1].strip("\"'"), match[3].strip()])


def _members(cell: str, heads: Collection[str], is_list: bool, is_spaced: bool) -> list[str]:
    """The names in one cell. Unless it `is_list`, they must show that they are several."""
    if cell in heads:
        return [cell]
    if bracketed := _BRACKETED.fullmatch(cell):
        if any(map(_BRACKETED.fullmatch, islice(heads, 1))):
            return [cell]  # Its labels are tuples.
        cell, is_list = bracketed[1], True
    names = ["".join(parts).strip() for parts in _LISTED.findall(cell)]
    if len(names) == 1 and names[0] not in heads:
        words = [word.strip("\"'") for word in cell.split()]
        if is_spaced or all(word in heads or word.isdigit() for word in words):
            names = words
    if is_list:
        return [name for name in names if name in heads or name.lower() not in _NO_NEIGHBORS]
    if sum(name in heads for name in names) > len(names) // 2 or _WHOLE_NUMBERS.fullmatch(cell):
        return names
    return [cell] if cell else []


def _is_over_numbers(rows: list[Row]) -> bool:
    """Whether the first row is of words, and the next ones are of numbers."""
    below = [field for row in rows[1:200] for field in row.fields if field]
    return bool(below) and all(map(is_numeric, below)) and not any(map(is_numeric, rows[0].fields))


def _have_own_heads(rows: list[Row]) -> bool:
    return len({row.fields[0] for row in rows}) == len(rows) > 0


def _are_closed(rows: list[Row]) -> bool:
    heads = {row.fields[0] for row in rows}
    return len(heads) == len(rows) and all(heads.issuperset(row.fields) for row in rows)


def _may_be_mutual(rows: list[Row]) -> bool:
    """Whether each neighbor that has a row here names the vertex in turn."""
    lists = {fields[0]: set(fields[1:]) for _, fields in rows}
    return all(
        other != vertex and vertex in lists[other]
        for vertex, others in lists.items()
        for other in others
        if other in lists
    )
