"""Rows that are written as `(a, b)`, as `a -- b`, as Markdown or with gaps, made plain."""

import re
from itertools import islice, product

from vcolor._tables.names import named_ends

_LONGEST_EDGE = 500  # The patterns would crawl on a longer line.
_START = 100_000  # So much of a text is looked at.
_RULE = re.compile(r"(?m)^(?:(?=[ \t|+:=-]+$).*?(?:--[-:]|:--|===).*|\([0-9]+ rows?\))$")
_OUTER_BARS = re.compile(r"(?m)^[ \t]*\|(.*)\|[ \t]*$")
_TUPLE = re.compile(
    r"(?m)^[ \t]*(?:\w*\(([^()\n]*)\)|\[([^][\n]*)\]|\{([^{}\n]*)\}|<([^<>\n]*)>)[,;.]?[ \t]*$"
)
_SINGLE_QUOTED = re.compile(r"\{.*|(?<![^ ,])'([^'\"]*)'(?![^ ,])")
_QUOTED = r'"[^"\n]*"'
_ARROW = r"(?:--|<?[-=]{1,2}>|[\u2013\u2014\u2192\u2194])"
_WORD, _REST = rf"(?:{_QUOTED}|[^\s,;|]+)", r"[^\s,;|][^\t\n,;|]*"
_LINKS = {  # Only in lines without a delimiter, since labels hold these signs too.
    re.compile(rf"(?m)^ *({_WORD}) +(?:{_ARROW}|[-=~]{{1,3}}|to|vs\.?|and) +({_REST});? *$"): " ",
    re.compile(rf"(?m)^ *(\w+)(?:{_ARROW}|-(?=\w+;? *$))({_REST});? *$"): " ",
    re.compile(rf"(?m)^ *({_REST}) {_ARROW} +({_REST});? *$"): "\t",
}
_COMMENTED_HEADER = re.compile(r"\A((?:#.*\n){0,20})# ?(.*\n)(?=[^#])")


def undecorated(text: str, first_lines: list[str]) -> str:
    """The text without whatever decorates all of its first lines, a header aside."""

    def is_usual(pattern: re.Pattern[str]) -> bool:
        matches = [len(line) < _LONGEST_EDGE and pattern.match(line) for line in first_lines]
        return any(matches) and all(matches[len(matches) > 2 :])

    if re.match(r'"?sep=.?"?[,;\t]*\n', text, re.IGNORECASE):  # A hint for Excel.
        return undecorated(text[text.index("\n") :], first_lines[1:])
    if any(map(_RULE.fullmatch, first_lines[:3])):
        return _OUTER_BARS.sub(r"\1", _RULE.sub("", text))
    if _has_blank_diagonal(text):
        return re.sub(rf"({_QUOTED})| ", lambda part: part[1] or "\t", text)
    if is_usual(_TUPLE):
        return _TUPLE.sub(_tuple_content, text)
    for pattern, gap in _LINKS.items():
        if is_usual(pattern):
            return re.sub(r" ?: (?=[-0-9])", gap, pattern.sub(rf"\1{gap}\2", text))
    # pandas indents its header by the index, which has no name.
    indented = first_lines if text.startswith(" ") else []
    top, *rows = [re.sub(_QUOTED, "_", line).split() for line in indented] or [[]]
    is_indexed = all(len(row) == len(top) + 1 and row[0] == str(at) for at, row in enumerate(rows))
    if rows and is_indexed:
        return '""' + text
    # A header behind a `#` is uncovered if it puts the vertices elsewhere than first.
    if first_lines and (found := _COMMENTED_HEADER.match(text)):
        names, fields = (re.split(r"[,;\t| ]+", it.strip()) for it in (found[2], first_lines[0]))
        if len(names) == len(fields) and named_ends(names) not in (None, (0, 1)):
            return found[1] + text[found.start(2) :]
    return text


def _has_blank_diagonal(text: str) -> bool:
    """Whether single spaces part the cells of a matrix, so that two enclose an empty cell."""
    lines = filter(None, text[:_START].split("\n", 400)[:-1])
    rows = [re.sub(_QUOTED, "_", line).split(" ") for line in islice(lines, 300)]
    is_cut = len(text) > _START or len(rows) == 300
    for top, left in product((0, 1), (0, 1)) if len(set(map(len, rows))) == 1 else ():
        cells, n = [row[left:] for row in rows[top:]], len(rows[0]) - left
        is_square = n == len(cells) > 2 or (is_cut and n > len(cells) > 2)
        if is_square and any(map(any, cells)) and not any(row[at] for at, row in enumerate(cells)):
            return True
    return False


def _tuple_content(match: re.Match[str]) -> str:
    content = match[match.lastindex or 0]
    return _SINGLE_QUOTED.sub(lambda part: part[0] if part[1] is None else f'"{part[1]}"', content)
