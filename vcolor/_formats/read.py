"""Reading a file of any format."""

from collections.abc import Sequence

import numpy as np

from vcolor._formats.cost259 import parse_cost259
from vcolor._formats.detect import marked_format, suffix_of
from vcolor._formats.dimacs import is_binary_dimacs, parse_binary_dimacs
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.npz import is_npz, parse_npz
from vcolor._formats.text import FilePath, decode, naming, read_bytes
from vcolor._formats.text_formats import TEXT_FORMATS, read_text, refuse_options
from vcolor._formats.text_table import TextTable
from vcolor._frequencies.problem import FrequencyProblem
from vcolor._graph import Graph
from vcolor._tables.options import Options, checked
from vcolor._wording import argument

FORMATS = (*TEXT_FORMATS, "npz")


def read_graph(
    path: FilePath,
    format: str | None = None,
    *,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
) -> Graph:
    """Read a graph from a file, which may be gzipped.

    The optional arguments settle what a file leaves open. Where one is needed, the error says so.

    Parameters
    ----------
    path : str or path-like
    format : str, optional
        Found from the content by default. A table is "edgelist", "matrix" (of adjacency),
        "adjlist" (a vertex and its neighbors on each line) or "groups" (the names on a line all
        clash). The others are "dimacs" (text or binary), "mtx" (Matrix Market), "gset", "metis",
        "pace", "graphml", "gml" (which needs networkx), and SciPy's "npz". A DIMACS ``p band``
        file is no plain coloring problem, so it is read only with "band", which gives its
        separations as the weights.
    header : bool, optional
        Whether a table has a row of column names.
    decimal : {".", ","}, optional
        The decimal mark of a table's weights.
    encoding : str, optional
        The encoding of the text. UTF-8 is recognized, as are UTF-16 and UTF-32 by their
        byte-order mark; other text is taken as Windows-1252.
    columns : sequence of two or three str or int, optional
        The columns of an edge list that hold the vertices, and then the one that holds the
        weight: by name, or by position from 0.

    Returns
    -------
    Graph
        Its labels are the file's vertex numbers. Those of a table are integers if all are
        written as plain integers, and otherwise strings, as they were typed.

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
    content = read_file(
        path, format, header=header, decimal=decimal, encoding=encoding, columns=columns
    )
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
    columns: Sequence[str | int] | None = None,
) -> GraphFile | FrequencyProblem:
    """All that a file holds, in one reading. The arguments are those of `read_graph`."""
    options = checked(Options(format, header, decimal, columns), FORMATS, most_columns=3)
    with naming(path):
        data = read_bytes(path)
        if format in (None, "dimacs") and is_binary_dimacs(data, path):
            refuse_text_options(options, encoding, "binary DIMACS")
            return parse_binary_dimacs(data)
        if format == "npz" or (format is None and is_npz(data)):
            refuse_text_options(options, encoding, "a NumPy archive")
            return parse_npz(data)
        decoded = decode(data, encoding)
        del data  # A large file is not held twice.
        format = format or marked_format(decoded.text, suffix_of(path))
        if format == "cost259":
            refuse_options(options, format, "a COST 259 scenario")
            return parse_cost259(decoded.text)
        content = read_text(TextTable(decoded), suffix_of(path), options._replace(format=format))
    decoded.warn_of_guess(() if isinstance(labels := content.graph.labels, range) else labels)
    return content


def refuse_text_options(options: Options, encoding: str | None, described: str) -> None:
    if encoding is not None:
        raise ValueError(
            f"{argument('encoding=')} applies only to text files, and this file is {described}"
        )
    refuse_options(options, "", described)
