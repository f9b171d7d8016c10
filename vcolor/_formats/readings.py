"""From the likely formats of a text to one reading, or to an error whose every way out works."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from vcolor._formats.counted import parse_gset, parse_pace
from vcolor._formats.detect import COUNTED, likely_formats
from vcolor._formats.dimacs import parse_band, parse_dimacs
from vcolor._formats.edge_list import parse_edge_list
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.markup import parse_gml, parse_graphml
from vcolor._formats.matrix_market import parse_matrix_market
from vcolor._formats.matrix_table import parse_matrix
from vcolor._formats.metis import parse_metis
from vcolor._formats.options import Options, Unsettled, Way
from vcolor._formats.table import Table
from vcolor._formats.vertex_lists import list_formats, parse_adjlist, parse_groups
from vcolor._graph import Graph
from vcolor._graph.labels import indices_among
from vcolor._wording import advice, argument, holding_warnings, warn

_TEXT_PARSERS = {
    "dimacs": parse_dimacs,
    "band": parse_band,
    "gset": parse_gset,
    "mtx": parse_matrix_market,
    "metis": parse_metis,
    "pace": parse_pace,
    "graphml": parse_graphml,
    "gml": parse_gml,
}
_TABLE_PARSERS = {
    "edgelist": parse_edge_list,
    "matrix": parse_matrix,
    "adjlist": parse_adjlist,
    "groups": parse_groups,
}
TEXT_FORMATS = (*_TEXT_PARSERS, *_TABLE_PARSERS)
_TAKEN_BY = {
    "header": ("tables", _TABLE_PARSERS),
    "decimal": ("edge lists and matrices", ("edgelist", "matrix")),
    "columns": ("edge lists", ("edgelist",)),
}
_MEANINGS = {
    "edgelist": "a list of edges",
    "matrix": "an adjacency matrix",
    "adjlist": "each vertex with its neighbors",
    "groups": "groups whose members all clash",
    "gset": "a line of counts, and then edges",
    "metis": "METIS",
    "mtx": "Matrix Market without its banner",
}


def read_text(table: Table, name: str, options: Options) -> GraphFile:
    """`name` is that of the file, whose suffix is weak evidence."""
    read = partial(_read, table, name)
    try:
        return _warning_only_on_success(read, options)
    except Unsettled as doubt:
        failures: list[ValueError] = []
        ways = list(_working(read, options, doubt.ways, failures))
        ways = [way for way in ways if not any(other.items() < way.items() for other in ways)]
        if not ways:
            raise ValueError(str(failures[0] if failures else doubt)) from None
        spelled = (
            advice(" with ", " ").join(argument(f"{key}={value!r}") for key, value in way.items())
            for way in ways
        )
        raise ValueError(f"{doubt}; pass {' or '.join(dict.fromkeys(spelled))}") from None


def refuse_options(options: Options, format: str, described: str) -> None:
    for name, (kind, formats) in _TAKEN_BY.items():
        if getattr(options, name) is not None and format not in formats:
            raise ValueError(
                f"{argument(name + '=')} applies only to {kind}, and this file is {described}"
            )


def _warning_only_on_success(read: Callable[[Options], GraphFile], options: Options) -> GraphFile:
    with holding_warnings() as messages:
        content = read(options)
    for message in dict.fromkeys(messages):
        warn(message)
    return content


def _working(
    read: Callable[[Options], GraphFile],
    options: Options,
    ways: Sequence[Way],
    failures: list[ValueError],
) -> Iterator[Way]:
    """The ways that give a graph, each with whatever else it turns out to need."""
    for way in ways:
        if any(getattr(options, key) is not None for key in way):
            continue
        try:
            with holding_warnings():
                read(options._replace(**way))
            yield way
        except Unsettled as doubt:
            for more in _working(read, options._replace(**way), doubt.ways, failures):
                # An option of edge lists often implies their format.
                is_implied = "format" in way and _works(read, options._replace(**more))
                yield more if is_implied else way | more
        except ValueError as error:
            failures.append(error)


def _works(read: Callable[[Options], GraphFile], options: Options) -> bool:
    try:
        with holding_warnings():
            read(options)
    except ValueError:
        return False
    return True


def _read(table: Table, name: str, options: Options) -> GraphFile:
    if options.format is not None:
        return _parse(table, options)
    formats = likely_formats(table, name, options)
    outcomes = _outcomes(table, formats, options)
    read = [format for format in formats if not isinstance(outcomes[format], ValueError)]
    if set(read) & set(COUNTED) or "edgelist" in read or (read and "edgelist" not in formats):
        return _agreed(table, {format: outcomes[format] for format in read})

    # What is left is no edge list, and has no clear sign of being anything else.
    blamed = next(format for format in formats if format not in read)
    error = outcomes[blamed]
    assert isinstance(error, ValueError)
    if blamed in COUNTED:
        error = ValueError(f"{error} (the file was taken as {_MEANINGS[blamed]})")
    lists, are_likely = list_formats(table) if "edgelist" in formats else ([], False)
    outcomes = _outcomes(table, lists, options)
    works = [format for format in lists if not isinstance(outcomes[format], ValueError)]
    if are_likely and works == lists and not read:
        return _agreed(table, outcomes)
    if not (others := list(dict.fromkeys(read + works))):
        raise error
    meanings = ", or ".join(_MEANINGS[format] for format in others)
    ways = [*getattr(error, "ways", ()), *({"format": format} for format in others)]
    raise Unsettled(None, f"{error}; the file could also be {meanings}", *ways)


_Outcome = tuple[GraphFile, list[str]] | ValueError


def _outcomes(table: Table, formats: list[str], options: Options) -> dict[str, _Outcome]:
    outcomes: dict[str, _Outcome] = {}
    for format in formats:
        try:
            with holding_warnings() as messages:
                outcomes[format] = _parse(table, options._replace(format=format)), messages
        except ValueError as error:
            outcomes[format] = error
    return outcomes


def _agreed(table: Table, outcomes: dict[str, _Outcome]) -> GraphFile:
    """The first reading, if all give one graph."""
    (content, messages), *others = (each for each in outcomes.values() if isinstance(each, tuple))
    if any(_differ(content.graph, other.graph) for other, _ in others):
        meanings = ", or ".join(_MEANINGS[format] for format in outcomes)
        ways = ({"format": format} for format in outcomes)
        raise Unsettled(table.sample[0].line, f"the file could be {meanings}", *ways)
    for message in messages:
        warn(message)
    return content


def _parse(table: Table, options: Options) -> GraphFile:
    assert options.format is not None
    refuse_options(options, options.format, f"in the {options.format} format")
    if options.format in _TABLE_PARSERS:
        return _TABLE_PARSERS[options.format](table, options)
    return _TEXT_PARSERS[options.format](table.decoded.text)


def _differ(one: Graph, other: Graph) -> bool:
    if one.n_edges != other.n_edges or set(one.labels) != set(other.labels):
        return True
    ends = np.sort(indices_among(one.labels, other.labels)[np.array(other._edges())], axis=0)
    return not np.array_equal(ends[:, np.lexsort(ends[::-1])], one._edges())
