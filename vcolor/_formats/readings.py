"""From the likely formats of a text to one reading, or to an error whose every way out works."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from vcolor._formats.graph_file import GraphFile
from vcolor._graph import Graph
from vcolor._graph.labels import indices_among
from vcolor._tables.options import Options, Unsettled, Way, spelled
from vcolor._wording import holding_warnings, warn

Reader: TypeAlias = Callable[[Options], GraphFile]
Outcome: TypeAlias = tuple[GraphFile, list[str]] | ValueError  # The graph has its warnings.

MEANINGS = {
    "edgelist": "a list of edges",
    "matrix": "an adjacency matrix",
    "adjlist": "each vertex with its neighbors",
    "groups": "groups whose members all clash",
    "gset": "a line of counts, and then edges",
    "metis": "METIS",
    "mtx": "Matrix Market without its banner",
}


def outcome(read: Reader, options: Options) -> Outcome:
    try:
        with holding_warnings() as messages:
            return read(options), messages
    except ValueError as error:
        return error


def settled(read: Reader, options: Options) -> GraphFile:
    """Only a reading that succeeds gives warnings, and an error has tried what it suggests."""
    found, failures = outcome(read, options), list[ValueError]()
    if isinstance(found, Unsettled):
        ways = list(_working(read, options, found.ways, failures))
        ways = [way for way in ways if not any(other.items() < way.items() for other in ways)]
        if not ways:
            raise ValueError(str(failures[0] if failures else found))
        raise ValueError(f"{found}; pass {' or '.join(dict.fromkeys(map(spelled, ways)))}")
    return _content(found)


def agreed(outcomes: dict[str, Outcome], line: int) -> GraphFile:
    """The first reading that succeeds, if all that do give one graph."""
    read = {format: each for format, each in outcomes.items() if isinstance(each, tuple)}
    graphs = [content.graph for content, _ in read.values()]
    if any(_differ(graphs[0], other) for other in graphs[1:]):
        meanings = ", or ".join(MEANINGS[format] for format in read)
        raise Unsettled(line, f"the file could be {meanings}", *({"format": it} for it in read))
    return _content(next(iter((read or outcomes).values())))


def _content(found: Outcome) -> GraphFile:
    if isinstance(found, ValueError):
        raise found
    for message in dict.fromkeys(found[1]):
        warn(message)
    return found[0]


def _working(
    read: Reader, options: Options, ways: Sequence[Way], failures: list[ValueError]
) -> Iterator[Way]:
    """The ways that give a graph, each with whatever else it turns out to need."""
    for way in (way for way in ways if all(getattr(options, key) is None for key in way)):
        found = outcome(read, options._replace(**way))
        if isinstance(found, Unsettled):
            for more in _working(read, options._replace(**way), found.ways, failures):
                # An option of edge lists often implies their format.
                alone = "format" in way and outcome(read, options._replace(**more))
                yield more if isinstance(alone, tuple) else way | more
        elif isinstance(found, ValueError):
            failures.append(found)
        else:
            yield way


def _differ(one: Graph, other: Graph) -> bool:
    if one.n_edges != other.n_edges or set(one.labels) != set(other.labels):
        return True
    ends = np.sort(indices_among(one.labels, other.labels)[np.array(other._edges())], axis=0)
    return not np.array_equal(ends[:, np.lexsort(ends[::-1])], one._edges())
