"""Reading a file of any format."""

import numpy as np

from vcolor._formats.cost259 import parse_cost259
from vcolor._formats.detect import detect_format
from vcolor._formats.dimacs import is_binary_dimacs, parse_binary_dimacs, parse_dimacs
from vcolor._formats.edge_list import parse_edge_list
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.gset import parse_gset
from vcolor._formats.matrix_market import parse_matrix_market
from vcolor._formats.text import FilePath, decode, naming, read_bytes
from vcolor._graph import Graph
from vcolor._graph.wording import argument
from vcolor._solvers.frequency_problem import FrequencyProblem

_PARSERS = {
    "dimacs": parse_dimacs,
    "band": parse_dimacs,
    "gset": parse_gset,
    "mtx": parse_matrix_market,
}
FORMATS = (*_PARSERS, "edgelist")


def read_graph(
    path: FilePath,
    format: str | None = None,
    *,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a file, which may be gzipped.

    The optional arguments settle what a file leaves open. Where one is needed, the error says so.

    Parameters
    ----------
    path : str or path-like
    format : {"dimacs", "mtx", "gset", "edgelist", "band"}, optional
        Found from the content by default. "dimacs" is text or binary, and "mtx" is Matrix
        Market. A DIMACS ``p band`` file is no plain coloring problem, so it is read only with
        "band", which gives its separations as the weights.
    header : bool, optional
        Whether an edge list has a row of column names.
    decimal : {".", ","}, optional
        The decimal mark of an edge list's weights.
    encoding : str, optional
        The encoding of the text. Unicode is recognized; other text is taken as Windows-1252.

    Returns
    -------
    Graph
        Its labels are the file's vertex numbers, 1..n. Those of an edge list are integers if
        all are written as plain integers, and otherwise strings, as they were typed.

    Raises
    ------
    ValueError
        If the file is broken, ambiguous or beyond the limits. The message names the line.

    Examples
    --------
    >>> import pathlib, tempfile, vcolor
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "clashes.csv")
    ...     _ = path.write_text("source;target;weight\\n007;art;0,5\\nart;law;2\\n")
    ...     vcolor.read_graph(path).labels
    ('007', 'art', 'law')
    """
    content = read_file(path, format, header=header, decimal=decimal, encoding=encoding)
    with naming(path):
        if isinstance(content, FrequencyProblem):
            raise ValueError("this is a COST 259 scenario, not a graph; use read_cost259")
        if content.is_band and format != "band":
            raise ValueError(
                "a 'p band' file asks for colors that are some distance apart, which is not plain "
                "coloring; run the vcolor command on it, or use FrequencyProblem(channels, "
                "separation=read_graph(path, format='band').adjacency)"
            )
    return content.graph


def read_allowed(path: FilePath, k: int | None = None) -> np.ndarray:
    """Read the color lists of a DIMACS file, for the `allowed` argument of `k_color`.

    A line ``f vertex color...`` lists the colors, from 1, that a vertex may take. A vertex
    without such a line may take any.

    Parameters
    ----------
    path : str or path-like
    k : int, optional
        The number of colors; by default, the highest that is listed.

    Returns
    -------
    (n, k) ndarray of bool
        Column 0 is the file's color 1.

    Examples
    --------
    >>> import pathlib, tempfile, vcolor
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "lists.col")
    ...     _ = path.write_text("p edge 2 1\\ne 1 2\\nf 1 1 3\\n")
    ...     vcolor.read_allowed(path)
    array([[ True, False,  True],
           [ True,  True,  True]])
    """
    content = read_file(path, "dimacs")
    assert isinstance(content, GraphFile)
    with naming(path):
        return content.allowed(k)


def read_cost259(path: FilePath) -> FrequencyProblem:
    """Read a GSM network in the scenario format of the COST 259 project.

    A value below ``MINIMAL_SIGNIFICANT_INTERFERENCE`` counts as 0, as in the published results.
    ``MAXIMAL_TOLERABLE_INTERFERENCE``, locations, sectors and descriptive fields are ignored.

    Parameters
    ----------
    path : str or path-like

    Returns
    -------
    FrequencyProblem
        Its carriers come in the file's order, cell by cell. Each is labeled ``(cell id, number)``,
        where number 0 is the cell's BCCH. A pair's interference is the sum of both directions.

    Examples
    --------
    >>> import pathlib, tempfile, vcolor
    >>> scenario = '''
    ... GENERAL_INFORMATION { SPECTRUM (1, 9); DEFAULT_CO_CELL_SEPARATION 3; }
    ... CELLS { 4 { North; 1; 2; } 7 { South; 1; 1; } }
    ... CELL_RELATIONS { 4 7 { DA 0.3 0.1; } }
    ... '''
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "town.scen")
    ...     _ = path.write_text(scenario)
    ...     vcolor.read_cost259(path).labels
    ((4, 0), (4, 1), (7, 0))
    """
    with naming(path):
        text = decode(read_bytes(path)).text
        if text.strip() and "{" not in text:
            raise ValueError("a COST 259 scenario has sections in { }; for a graph, use read_graph")
        return parse_cost259(text)


def read_file(
    path: FilePath,
    format: str | None = None,
    *,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> GraphFile | FrequencyProblem:
    """All that a file holds, in one reading. The arguments are those of `read_graph`."""
    for name, value, choices in (
        ("format", format, FORMATS),
        ("header", header, (True, False)),
        ("decimal", decimal, (".", ",")),
    ):
        if value is not None and value not in choices:
            raise ValueError(f"{name} must be one of {choices} or None, not {value!r}")
    with naming(path):
        data = read_bytes(path)
        if format in (None, "dimacs") and is_binary_dimacs(data, path):
            _refuse("text files", "binary DIMACS", encoding=encoding)
            _refuse("edge lists", "binary DIMACS", header=header, decimal=decimal)
            return parse_binary_dimacs(data)
        decoded = decode(data, encoding)
        del data  # A large file is not held twice.
        is_detected = format is None
        format = format or detect_format(decoded.text, path, header)
        if format == "edgelist":
            return parse_edge_list(decoded, header, decimal)
        _refuse("edge lists", f"in the {format} format", header=header, decimal=decimal)
        if format == "cost259":
            return parse_cost259(decoded.text)
        if format == "gset" and is_detected:
            return _parse_likely_gset(decoded.text)
        content = _PARSERS[format](decoded.text)
        if format == "band" and not content.is_band:
            raise ValueError(argument("format='band'") + " needs a header 'p band VERTICES EDGES'")
        return content


def _parse_likely_gset(text: str) -> GraphFile:
    """Gset has no mark of its own: an edge list that lacks its first weight looks the same."""
    try:
        return parse_gset(text)
    except ValueError as error:
        raise ValueError(
            f"{error} (the first row was taken as the numbers of vertices and edges; "
            "if it is an edge, give it a weight like the others)"
        ) from None


def _refuse(kind: str, actual: str, **arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise ValueError(
                f"{argument(name + '=')} applies only to {kind}, and this file is {actual}"
            )
