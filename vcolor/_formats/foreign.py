"""Formats that are not read. Each is refused by name, before it can pass for a table."""

import re
from itertools import islice

from vcolor._formats.options import Unsettled
from vcolor._formats.text import numbered_lines

NETWORKX_HEADER = re.compile(r"#.*\n# GMT .*\n#.*\n")  # It begins both kinds of adjacency list.

_START_LENGTH = 10_000
_COMMENTS = r"(?:\s*(?:[#%]|//).*\n|\s*/\*(?:[^*]|\*(?!/))*\*/){0,20}\s*"
_BY_START = {  # The name of a format, how it begins, and what reads it.
    "Pajek": (r"(?:%.*\n|\s){0,20}\*(?i:vertices|network)\b", "networkx.read_pajek"),
    "graph6": (r">>graph6<<", "networkx.read_graph6"),
    "sparse6": (r">>sparse6<<|:[?-~]+\n*\Z", "networkx.read_sparse6"),
    "Harwell-Boeing": (r".*\n[ 0-9]+\n(?i:[rcpi][suhzr][ae])(?: +[0-9]+){3}", "scipy.io.hb_read"),
    "LEDA": (_COMMENTS + r"LEDA\.GRAPH", "networkx.read_leda"),
    "DOT": (_COMMENTS + r"(?:strict )?(?:di)?graph\b[^\n{]*\s*\{", "networkx.nx_pydot.read_dot"),
    "GEXF": (r"\s*<(?:[?!](?s:.{0,4000}?)<)?gexf\b", "networkx.read_gexf"),
    "HTML": (r"\s*<(?i:!doctype|html|table|div)\b", "pandas.read_html"),
    "XML": (r"\s*<(?:\?xml|svg)\b", "pandas.read_xml"),
    "LaTeX": (r"\\begin\{", "astropy.table.Table.read"),
    "JSON or Python": (
        r"""\s*(?:\[\s*[\[({\n]|\{\s*(?:["'].*?["']|[-0-9]+)\s*:|[\[{]\s*[\]}]\s*\Z)""",
        "json.load or ast.literal_eval",
    ),
    "bipartite KONECT": (r"% bip ", "pandas.read_csv, tell its two sides apart"),
    "multiline adjacency list": (
        NETWORKX_HEADER.pattern + r"(?:(?:.*\n)*?.*\}\n|(?:.+\W0\n)+.{0,50}\Z)",
        "networkx.read_multiline_adjlist",
    ),
}
_LGL_VERTEX = re.compile(r"# (\S+)")
_LGL_NEIGHBOR = re.compile(r"(\S+)(?: -?[0-9][0-9.e+-]*)?")


def refuse_foreign(text: str, suffix: str) -> None:
    start = text[:_START_LENGTH]
    for name, (pattern, reader) in _BY_START.items():
        if re.match(pattern, start):
            raise ValueError(_refusal(name, reader))
    if re.match(r"[╙╟]── |\+-- ", start):
        raise ValueError(
            "this is a drawing of a graph; save it with networkx.write_adjlist instead"
        )
    if suffix in (".g6", ".s6") or _is_graph6(start):
        raise ValueError(_refusal("graph6", "networkx.read_graph6 or read_sparse6"))
    if suffix == ".tgf" or _is_tgf(start):
        raise ValueError("the TGF format is not read; keep only the edges, which follow the '#'")
    if suffix == ".lgl" or _is_lgl(start):
        doubt = _refusal("LGL", "igraph.Graph.Read_Lgl")
        raise Unsettled(
            1, f"{doubt}, unless its lines with '#' are comments", {"format": "edgelist"}
        )


def _refusal(name: str, reader: str) -> str:
    return f"the {name} format is not read; load the file with {reader}, and pass the graph itself"


def _is_graph6(text: str) -> bool:
    """Without its mark, it is a letter for n, and then one for each six pairs of vertices."""
    line = text.partition("\n")[0]
    n = ord(line[:1] or " ") - 63
    is_whole = re.fullmatch("[?-~]+", line) and len(line) == 1 + -(-n * (n - 1) // 12)
    return bool(is_whole or re.fullmatch("~[?-~]{300,}", line)) and not re.search("[ ,;\t]", text)


def _is_tgf(text: str) -> bool:
    """A line for each vertex, a lone `#`, and then edges between those vertices."""
    above, _, below = text[: text.rfind("\n")].partition("\n#\n")
    vertices = [line.split()[0] for _, line in numbered_lines(above)]
    ends = {end for _, line in numbered_lines(below) for end in line.split()[:2]}
    return bool(ends) and len(set(vertices)) == len(vertices) and ends <= set(vertices) - {"#"}


def _is_lgl(text: str) -> bool:
    """`# vertex`, and then a line for each neighbor, which with a weight looks like an edge."""
    lines = [line for _, line in islice(numbered_lines(text[: text.rfind("\n")]), 200)]
    vertices = [match[1] for match in map(_LGL_VERTEX.fullmatch, lines) if match]
    rows = [match for match in map(_LGL_NEIGHBOR.fullmatch, lines) if match and match[1] != "#"]
    if not (rows and _LGL_VERTEX.fullmatch(lines[0]) and len(vertices) + len(rows) == len(lines)):
        return False
    if any(re.search("[,;|]", row[1]) for row in rows):
        return False
    if len(vertices) == 1 and re.fullmatch(
        rf"(?i)edge.*|.*graph|{len(rows)}|20[0-9][0-9]", vertices[0]
    ):
        return False
    # A comment such as "# edges" stands over numbers, and a vertex over others of its kind.
    return {name.isdigit() for name in vertices} >= {row[1].isdigit() for row in rows}
