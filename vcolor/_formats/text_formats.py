"""The text formats of a graph, and the choice among them for a text that has no mark."""

from dataclasses import replace
from functools import partial

from vcolor._formats import table_graphs
from vcolor._formats.counted import parse_gset, parse_pace
from vcolor._formats.detect import counted_formats
from vcolor._formats.dimacs import parse_band, parse_dimacs
from vcolor._formats.foreign import refuse_foreign
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.markup import parse_gml, parse_graphml
from vcolor._formats.matrix_market import parse_matrix_market
from vcolor._formats.metis import parse_metis
from vcolor._formats.number_rows import count_rows
from vcolor._formats.readings import MEANINGS, Outcome, agreed, outcome, settled
from vcolor._formats.text_table import TextTable
from vcolor._tables.graph_formats import likely_formats, list_formats, may_hold_enrollments
from vcolor._tables.options import Options, Unsettled
from vcolor._wording import advice, argument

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
    "edgelist": table_graphs.parse_edge_list,
    "matrix": table_graphs.parse_matrix,
    "adjlist": table_graphs.parse_adjlist,
    "groups": table_graphs.parse_groups,
}
TEXT_FORMATS = (*_TEXT_PARSERS, *_TABLE_PARSERS)
_TAKEN_BY = {
    "header": ("tables", _TABLE_PARSERS),
    "decimal": ("edge lists and matrices", ("edgelist", "matrix")),
    "columns": ("edge lists", ("edgelist",)),
}


def read_text(table: TextTable, suffix: str, options: Options) -> GraphFile:
    """The suffix of the file's name is weak evidence."""
    hint = f"if it says who sits which exam, use {advice('read_enrollments', '--enrollments')}"
    is_open = options.format in (None, "edgelist") and not options.columns
    try:
        content = settled(partial(_read, table, suffix), options)
    except ValueError as error:
        if is_open and may_hold_enrollments(table):
            raise ValueError(f"{error}; {hint}") from None
        raise
    if is_open and content.reading.startswith("edges") and may_hold_enrollments(table):
        return replace(content, reading=f"{content.reading}; {hint}")
    return content


def refuse_options(options: Options, format: str, described: str) -> None:
    for name, (kind, formats) in _TAKEN_BY.items():
        if getattr(options, name) is not None and format not in formats:
            fault = f"{argument(name + '=')} applies only to {kind}"
            raise ValueError(f"{fault}, and this file is {described}")


def _read(table: TextTable, suffix: str, options: Options) -> GraphFile:
    if (format := options.format) is not None:
        refuse_options(options, format, f"in the {format} format")
        if format in _TABLE_PARSERS:
            return _TABLE_PARSERS[format](table, options)
        return _TEXT_PARSERS[format](table.decoded.text)

    def tried(formats: list[str]) -> dict[str, Outcome]:
        read = partial(_read, table, suffix)
        return {format: outcome(read, options._replace(format=format)) for format in formats}

    def working(outcomes: dict[str, Outcome]) -> list[str]:
        return [format for format, found in outcomes.items() if isinstance(found, tuple)]

    refuse_foreign(table.decoded.text, suffix)
    layouts, (line, first) = likely_formats(table, options), table.sample[0]
    is_open = options.header is None and options.columns is None
    formats, is_likelier = counted_formats(table.decoded.text) if is_open else ([], False)
    counted = tried(formats)
    if suffix == ".graph" and "metis" in working(counted):
        return agreed({"metis": counted["metis"]}, line)
    is_csv = suffix in (".csv", ".tsv") and not is_likelier  # That seldom has a line of counts.
    if is_csv and "gset" in working(counted) and str(count_rows(table.text) - 1) == first[-1]:
        doubt = f"if it counts {first[0]} vertices and {first[-1]} edges,"
        table.warn(f"the first row was read as an edge; {doubt}", format="gset")
        del counted["gset"]
    outcomes = tried(layouts) | counted
    if working(counted) or "edgelist" in working(outcomes) or "edgelist" not in layouts:
        return agreed(outcomes, line)

    # What is left is no edge list, and has no clear sign of being anything else.
    failed = [format for format in layouts if format not in working(outcomes)]
    blamed = (formats * is_likelier + failed)[0]
    fault = str(outcomes[blamed])
    fault += f" (the file was taken as {MEANINGS[blamed]})" * (blamed != "edgelist")
    widths = [len(row.fields) for row in table.sample]
    lists = tried(["gset"] if widths[0] == 1 and {*widths[1:]} == {2} else list_formats(table))
    if len(working(lists)) == 2 < len(set(widths)) and not working(outcomes):
        return agreed(lists, line)
    others = working(outcomes | lists)
    if meanings := ", or ".join(MEANINGS[format] for format in others):
        fault += f"; the file could also be {meanings}"
    ways = getattr(outcomes[blamed], "ways", ())
    raise Unsettled(None, fault, *ways, *({"format": format} for format in others))
