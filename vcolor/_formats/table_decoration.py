"""Rows that are written as `(a, b)`, as `a -- b`, between rules or with gaps, made plain."""

import re

from vcolor._graph.column_names import named_ends

_LONGEST_EDGE, _START_LENGTH = 500, 100_000
_RULE = re.compile(r"(?m)^(?:(?=[ \t|+:=-]+$).*?(?:--[-:]|:--|===).*|\([0-9]+ rows?\))$")
_FENCE = re.compile(r"(?m)^```\w*[ \t]*$")
_OUTER_BARS = re.compile(r"(?m)^[ \t]*\|(.*)\|[ \t]*$")
_TUPLE = re.compile(
    r"(?m)^[ \t]*(?:[\w.]*\(([^()\n]*)\)|\[([^][\n]*)\]|\{([^{}\n]*)\}|<([^<>\n]*)>)[,;.]?[ \t]*$"
)
_SINGLE_QUOTED = re.compile(r"\{.*|(?<![^ ,])'([^'\"]*)'(?![^ ,])")
_QUOTED = re.compile(r'"[^"\n]*"')
_ARROW = r"(?:--|<?[-=]{1,2}>|[\u2013\u2014\u2192\u2194])"
_WORD, _REST = r'(?:"[^"\n]*"|[^\s,;|]+)', r"[^\s,;|][^\t\n,;|]*"
_LINKS = {  # Only in lines without a delimiter, since labels hold these signs and words too.
    re.compile(rf"(?m)^ *({_WORD}) +(?:{_ARROW}|[-=~]{{1,3}}|to|vs\.?|and) +({_REST});? *$"): " ",
    re.compile(rf"(?m)^ *(\w+)(?:{_ARROW}|-(?=\w+;? *$))({_REST});? *$"): " ",
    re.compile(rf"(?m)^ *({_REST}) {_ARROW} +({_REST});? *$"): "\t",
}
_TERMINATED = re.compile(r"(?m)^(?=[ \t]*\S+[ \t]+[^\s,;])([^,;\n]*[^\s,;])[ \t]*[,;][ \t]*$")
_COMMENTED_HEADER = re.compile(r"\A((?:#.*\n){0,20})# ?(.*\n)(?=[^#])")


def undecorated(text: str, first_lines: list[str]) -> str:
    """The text without whatever decorates all of its first lines, a header aside."""
    # No edge takes a longer line, and the patterns would crawl on one.
    is_short = all(len(line) < _LONGEST_EDGE for line in first_lines)

    def is_usual(pattern: re.Pattern[str]) -> bool:
        matches = [is_short and pattern.match(line) is not None for line in first_lines]
        return any(matches) and all(matches[len(matches) > 2 :])

    if first_lines and _FENCE.fullmatch(first_lines[0]):
        rest = [line for line in first_lines if not _FENCE.fullmatch(line)]
        return undecorated(_FENCE.sub("", text), rest)
    if any(map(_RULE.fullmatch, first_lines[:3])):
        return _OUTER_BARS.sub(r"\1", _RULE.sub("", text))
    lines = [line for line in text[:_START_LENGTH].split("\n")[:-1] if line][
        : len(first_lines) + 99
    ]
    if _has_blank_diagonal([_QUOTED.sub("_", line).split(" ") for line in lines]):
        return re.sub(rf"({_QUOTED.pattern})| ", lambda part: part[1] or "\t", text)
    are_bits = len(first_lines) > 2 and all(re.fullmatch("[01]+", line) for line in first_lines)
    if are_bits and len(first_lines[0]) == len(text.split()):  # A digit for each cell of a matrix.
        return re.sub("(?<=[01])(?=[01])", " ", text)
    if is_usual(_TUPLE):
        return _TUPLE.sub(_tuple_content, text)
    for pattern, gap in _LINKS.items():
        if is_usual(pattern):
            return re.sub(r" ?: (?=[-0-9])", gap, pattern.sub(rf"\1{gap}\2", text))
    if is_usual(_TERMINATED):
        return _TERMINATED.sub(r"\1", text)
    return _with_header(text, first_lines)


def _with_header(text: str, first_lines: list[str]) -> str:
    """A header behind a `#` is uncovered if it puts the vertices elsewhere than first."""
    if first_lines and (found := _COMMENTED_HEADER.match(text)):
        names, fields = (
            re.split(r"[,;\t| ]+", line.strip()) for line in (found[2], first_lines[0])
        )
        if len(names) == len(fields) and named_ends(names) not in (None, (0, 1)):
            return found[1] + text[found.start(2) :]
    return text


def _has_blank_diagonal(rows: list[list[str]]) -> bool:
    """Whether single spaces part the cells of a matrix, so that two enclose an empty cell."""
    if len(rows) < 3 or len(set(map(len, rows))) > 1:
        return False
    width = len(rows[0])
    return any(
        all(not row[left + index] for index, row in enumerate(rows[top:]))
        for top in (0, 1)
        for left in (0, 1)
        if width - left >= len(rows) - top > 2 and any(rows[top][left:] + rows[-1][left:])
    )


def _tuple_content(match: re.Match[str]) -> str:
    content = match[match.lastindex or 0]
    return _SINGLE_QUOTED.sub(lambda part: part[0] if part[1] is None else f'"{part[1]}"', content)
