"""The Gset format: a line `n m`, then a line `u v weight` for each edge, with vertices from 1."""

from vcolor._formats.graph_file import GraphFile, numbered_graph
from vcolor._formats.number_rows import check_row_count, parse_rows, split_sizes, vertex_pairs
from vcolor._graph.limits import check_graph_size


def parse_gset(text: str) -> GraphFile:
    line, (n_vertices, n_edges), body = split_sizes(text, ["VERTICES", "EDGES"])
    check_graph_size(f"line {line}: the header", n_vertices, n_edges)
    rows = parse_rows(body, [2, 3])
    ends = vertex_pairs(body, rows, n_vertices)
    check_row_count(body, len(rows), n_edges, "edges")
    return GraphFile(numbered_graph(n_vertices, ends, rows[:, 2] if rows.shape[1] == 3 else None))
