"""Gset and PACE: a line that counts the vertices and the edges, and then a line for each edge."""

import re

from vcolor._formats.graph_file import GraphFile, numbered_graph
from vcolor._formats.number_rows import (
    are_within,
    check_row_count,
    content_lines,
    count_rows,
    parse_rows,
    split_sizes,
    vertex_pairs,
)
from vcolor._formats.text import last_line, line_at
from vcolor._graph.limits import check_graph_size
from vcolor._tables.options import line_error

PACE_PROBLEMS = ("tdp", "td", "tw", "cep", "ds", "tww")

_PACE_COMMENT = re.compile(r'\n[ \t"]*[cC].*')
_PACE_MARK = re.compile(rf'\A\s*"?p[ \t,;"]+(?:{"|".join(PACE_PROBLEMS)})(?=[ \t,;"])', re.I)


def parse_gset(text: str) -> GraphFile:
    return _parse_counted(text, "Gset", [2, 3])


def parse_pace(text: str) -> GraphFile:
    text = _PACE_COMMENT.sub("\n", "\n" + text)[1:]
    text = re.sub(r"(?m)^[,;]+$", "", text) if ",," in text or ";;" in text else text
    mark = _PACE_MARK.match(text)
    if mark is None:
        start = re.search(r"\S", text)
        raise line_error(
            line_at(text, start.start()) if start else last_line(text),
            "expected a header such as 'p td VERTICES EDGES'",
        )
    return _parse_counted("\n" * mark[0].count("\n") + text[mark.end() :], "PACE", [2])


def _parse_counted(text: str, name: str, widths: list[int]) -> GraphFile:
    _, counts = next(content_lines(text), (1, ""))
    is_lone = name == "Gset" and counts.strip(" \t,;").isdecimal()
    line, sizes, body = split_sizes(text, ["VERTICES"] if is_lone else ["VERTICES", "EDGES"])
    n_vertices, n_edges = sizes[0], count_rows(body) if is_lone else sizes[1]
    check_graph_size(f"line {line}: the header", n_vertices, n_edges)
    rows = parse_rows(body, widths)
    # The vertices count from 1, unless there is a 0 and no n.
    pairs = rows[:, :2]
    first = int(are_within(pairs, 1, n_vertices) or not are_within(pairs, 0, n_vertices - 1))
    ends = vertex_pairs(body, rows, n_vertices, first)
    graph = numbered_graph(n_vertices, ends, rows[:, 2] if rows.shape[1] == 3 else None, first)
    if not len(rows) == 2 * n_edges == 2 * graph.n_edges:  # Each edge may come both ways.
        check_row_count(body, len(rows), n_edges, "edges")
    return GraphFile(graph, f"{name}, with vertices from {first}")
