"""Plain views of a Graph, for comparing it with what a test expects."""


def weighted_edges(graph):
    """The weight of each edge, by the set of its two labels."""
    entries = graph.adjacency.tocoo()
    return {
        frozenset((graph.labels[u], graph.labels[v])): weight
        for u, v, weight in zip(entries.row, entries.col, entries.data.tolist(), strict=True)
    }


def edges(graph):
    return set(weighted_edges(graph))


def as_edges(pairs):
    return {frozenset((u, v)) for u, v in pairs if u != v}
