"""A graph whose vertices are mostly isolated is searched without them. They all take color 0."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from vcolor._graph import Array, Graph
from vcolor._graph.adjacency import Adjacency
from vcolor._graph.parts import Parts
from vcolor._results import Result


def without_isolated(graph: Graph, *per_vertex: object) -> tuple[Graph, Callable[[Result], Result]]:
    """The graph to search, and what makes its result that of the whole graph.

    With any of the arguments `per_vertex`, the isolated vertices have a say, and so they stay.
    """
    (structure, weights, labels), n = graph._parts, graph.n_vertices
    if 2 * structure.n_entries >= n or any(each is not None for each in per_vertex):
        return graph, lambda result: result
    kept = np.union1d(structure.indices, [0])  # Even a graph without edges needs a color.
    indptr = structure.indptr[np.append(kept, n)]
    lists = Adjacency(indptr, kept.searchsorted(structure.indices).astype(np.int32))
    if weights and weights.ends:
        first, second = map(kept.searchsorted, weights.ends)
        weights = weights._replace(ends=(first, second))

    def spread(colors: Array) -> Array:
        whole = np.zeros((*colors.shape[:-1], n), colors.dtype)  # Zeros take no memory yet.
        whole[..., kept] = colors
        return whole

    def for_all(result: Result) -> Result:
        colors, population = spread(result.colors), spread(result.population)
        return replace(result, colors=colors, population=population, _labels=labels)

    core = Parts(lists, weights, tuple(labels[vertex] for vertex in kept.tolist()))
    return Graph._from_parts(core), for_all
