"""Lines of any length: a vertex and its neighbors, or a group whose members all clash."""

import re
from collections import Counter
from itertools import islice

import numpy as np
from scipy import sparse

from vcolor._formats.foreign import NETWORKX_HEADER
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.list_rows import is_over_numbers, ragged_rows, read_lists
from vcolor._formats.options import Options, Unsettled
from vcolor._formats.table import Evidence, Row, Table, is_numeric
from vcolor._formats.table_labels import parse_labels
from vcolor._formats.text import line_error, quoted
from vcolor._graph import Graph
from vcolor._graph.column_names import names_ends, names_neighbors
from vcolor._graph.derived import column_graph
from vcolor._graph.parts import parts_of_pairs
from vcolor._wording import warn

# Among n shuffled vertices, one comes again after sqrt(n) rows.
_SAMPLE_ROWS = (200, 2_000, 20_000)


def parse_adjlist(table: Table, options: Options) -> GraphFile:
    rows, top, style = read_lists(table, options.header)
    if not (rows or NETWORKX_HEADER.match(table.text)):
        raise line_error(table.sample[0].line, "there is no line below the header")
    if NETWORKX_HEADER.match(table.text) and not _are_closed(rows):
        raise ValueError(
            "networkx wrote this adjacency list, but not every vertex in it has one line of its "
            "own; it is cut short, or its labels hold the delimiter"
        )
    heads = [row.fields[0] for row in rows]
    if style:
        _check_members(rows, may_have_header=options.header is None and not top and style == "cell")
    labels, vertices = parse_labels(
        heads + [name for row in rows for name in row.fields[1:]], table
    )
    owners = vertices[: len(rows)].repeat([len(row.fields) - 1 for row in rows])
    graph = Graph._from_parts(parts_of_pairs(labels, owners, vertices[len(rows) :]))
    return GraphFile(graph, "each vertex with its neighbors")


def parse_groups(table: Table, options: Options) -> GraphFile:
    if not (rows := list(ragged_rows(table))):
        raise line_error(1, "the file is empty, or holds only comments")
    if options.header or (options.header is None and is_over_numbers(rows)):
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
        if not _begins_as_lists(table, header):
            return Evidence.NONE
        rows, top, style = read_lists(table, header)
    except ValueError:
        return Evidence.NONE
    widths = {len(row.fields) for row in rows}
    if not _have_own_heads(rows) or (widths == {2} and not style):
        return Evidence.NONE
    if _is_spread(top):
        return Evidence.CLEAR
    if any(names_ends(row.fields) for row in table.sample[:2]):
        return Evidence.NONE
    heads, is_closed = {row.fields[0] for row in rows}, _are_closed(rows)
    is_referred = any(heads.intersection(row.fields[1:]) for row in rows)
    is_mutual, is_ragged = is_closed and _may_be_mutual(rows), len(widths) > 1
    if is_mutual and (style or is_ragged):
        return Evidence.CLEAR
    # Two names in every list could be an edge, or a neighbor and its weight.
    if is_closed and (style == ":" or (style and is_ragged)):
        return Evidence.CLEAR
    if style == ":":  # Without a space after it, it is as likely to be part of a label.
        is_spaced = ": " in table.first_lines[-1] + " "
        return Evidence.SOME if is_referred or is_spaced else Evidence.NONE
    if style == "cell" and top and names_neighbors(top.fields[-1]):
        return Evidence.CLEAR if is_referred else Evidence.SOME
    return Evidence.SOME if is_mutual or (style and widths != {2}) else Evidence.NONE


def list_formats(table: Table) -> tuple[list[str], bool]:
    """The formats to suggest where a table of edges fails, and whether it is plainly none."""
    top, *rows = table.sample
    if (
        len(top.fields) == 1
        and top.fields[0].isdecimal()
        and {len(row.fields) for row in rows} == {2}
    ):
        return ["gset"], False
    if top.fields[0].startswith(("(", "[")):
        return [], False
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


def _begins_as_lists(table: Table, header: bool | None) -> bool:
    """Spares a long list of edges from being split into rows here, which is slow."""
    for n_rows in _SAMPLE_ROWS:
        rows, top, style = read_lists(table, header, n_rows)
        is_set_off = bool(style) or _is_spread(top)
        if not (_have_own_heads(rows) and (is_set_off or _may_be_mutual(rows))):
            return False
        if rows[-1].line < n_rows:  # That was the whole file.
            return True
    if is_set_off:
        return True
    with_neighbors = (row.fields[0] for row in reversed(rows) if len(row.fields) > 1)
    return not any(_comes_once(head, table.text) for head in islice(with_neighbors, 3))


def _comes_once(name: str, text: str) -> bool:
    word = re.escape(name)  # A pattern that begins with a literal is found much faster.
    return len(list(islice(re.finditer(rf"{word}(?<!\w{word})(?!\w)", text), 2))) == 1


def _check_members(rows: list[Row], may_have_header: bool) -> None:
    """Lists that were cut apart here may hold more than names."""
    heads = {row.fields[0] for row in rows}
    headless = {name for row in rows for name in row.fields} - heads
    for line, fields in rows:
        for name in (name for name in fields[1:] if name not in heads):
            if name.partition("(")[0].strip() in heads or name.count("(") != name.count(")"):
                raise line_error(
                    line, f"{quoted(name)} is no vertex; for weights, use an edge list"
                )
    line, first = rows[0]
    is_apart = set(first).isdisjoint(name for row in rows[1:] for name in row.fields)
    if may_have_header and len(first) == 2 and is_apart:
        message = f"{quoted(', '.join(first))} could be a header or a vertex"
        raise Unsettled(line, message, {"header": True}, {"header": False})
    if headless in ({"0"}, {"-1"}):
        warn(f"{headless.pop()} is read as a vertex, though it has no line of its own")


def _is_spread(header: Row | None) -> bool:
    """Whether the header gives each neighbor a column."""
    names = header.fields[1:] if header else []
    return len(names) > 1 and all(map(names_neighbors, names))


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
