"""Formats that are not read, and that could pass for a table."""

import re
from itertools import islice

from vcolor._formats.text import numbered_lines
from vcolor._formats.text_table import NETWORKX_HEADER
from vcolor._tables.options import Unsettled

_COMMENTS = r"(?:\s*(?:[#%]|//).*\n|\s*/\*(?:[^*]|\*(?!/))*\*/){0,20}\s*"
_STARTS = {
    "Pajek": _COMMENTS + r"\*(?i:vertices|network)\b",
    "DOT or LEDA": _COMMENTS + r"(?:LEDA\.GRAPH|(?:strict )?(?:di)?graph\b[^\n{]*\s*\{)",
    "markup": r"\s*<(?:[?!]|gexf|html|table|div|svg)|\\begin\{",
    "JSON": r"""\s*(?:\[\s*[\[({\n]|\{\s*(?:["'].*?["']|[-0-9]+)\s*:|[\[{]\s*[\]}]\s*\Z)""",
    "Harwell-Boeing": r".*\n[ 0-9]+\n(?i:[rcpi][suhzr][ae])(?: +[0-9]+){3}",
    "graph6": r">>\w+6<<|:[?-~]+\n\Z",
    "bipartite KONECT": "% bip ",
    "a drawing": r"[╙╟]── |\+-- ",
    "a multiline list": NETWORKX_HEADER.pattern
    + r"(?:(?:.*\n)*?.*\}\n|(?:.+[^\w\n]0\n)+.{0,50}\Z)",
}


def refuse_foreign(text: str, suffix: str) -> None:
    start = text[: text.rfind("\n", 0, 10_000) + 1 or 10_000]
    refusal = (
        "this looks like {}, which is not read; save the edges as CSV, or pass the graph itself"
    )
    for name in (name for name, pattern in _STARTS.items() if re.match(pattern, start)):
        raise ValueError(refusal.format(name))
    n = ord(start[0]) - 63  # Without its mark, graph6 has n, and a letter for each six pairs.
    if re.fullmatch(rf"[?-~]{{{1 + -(-n * (n - 1) // 12)}}}\n|~[?-~]{{300,}}\n?", start):
        raise ValueError(refusal.format("graph6"))
    if suffix == ".tgf" or _is_tgf(start):
        raise ValueError(refusal.format("TGF"))
    if suffix == ".lgl" or _is_lgl([line for _, line in islice(numbered_lines(start), 200)]):
        doubt = refusal.format("LGL") + ", unless its lines with '#' are comments"
        raise Unsettled(1, doubt, {"format": "edgelist"})


def _is_tgf(text: str) -> bool:
    """A line for each vertex, a lone `#`, and then edges between those vertices."""
    above, _, below = text.partition("\n#\n")
    vertices = [line.split()[0] for _, line in numbered_lines(above)]
    ends = {end for _, line in numbered_lines(below) for end in line.split()[:2]}
    return bool(ends) and len(set(vertices)) == len(vertices) and ends <= set(vertices) - {"#"}


def _is_lgl(lines: list[str]) -> bool:
    """`# vertex`, and then a line for each neighbor, which with a weight looks like an edge."""
    rows = [re.fullmatch(r"# (\S+)|([^\s,;|#]+)(?: -?[0-9][0-9.e+-]*)?", line) for line in lines]
    vertices, others = ([row[at] for row in rows if row and row[at]] for at in (1, 2))
    if not (others and all(rows) and lines[0].startswith("#")):
        return False
    is_remark = re.fullmatch(rf"(?i)edge.*|.*graph|{len(others)}|20[0-9][0-9]", " ".join(vertices))
    # A comment such as "# edges" stands over numbers, and a vertex over others of its kind.
    return not is_remark and {*map(str.isdigit, vertices)} >= {*map(str.isdigit, others)}
