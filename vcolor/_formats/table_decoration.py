"""Rows that are written as `(a, b)`, as `a -- b`, between rules or with gaps, made plain."""

import re

_RULE = re.compile(r"(?m)^[ \t|+:=-]*(?:--[-:]|:--|===)[ \t|+:=-]*$")
_FENCE = re.compile(r"(?m)^```\w*[ \t]*$")
_OUTER_BARS = re.compile(r"(?m)^[ \t]*\|(.*)\|[ \t]*$")
_TUPLE = re.compile(r"(?m)^[ \t]*(?:\(([^()\n]*)\)|\[([^][\n]*)\]|\{([^{}\n]*)\}),?[ \t]*$")
_SINGLE_QUOTED = re.compile(r"\{.*|(?<![^ ,])'([^'\"]*)'(?![^ ,])")
_QUOTED = re.compile(r'"[^"\n]*"')
_LINK = r"(?:<?[-=~]{1,3}>?|[\u2013\u2014\u2192\u2194]|to|vs\.?|and)"
_LINKED = re.compile(rf'(?m)^[ \t]*("[^"\n]*"|[^\s,;]+)[ \t]+{_LINK}[ \t]+(?=\S)')
_TIGHTLY_LINKED = re.compile(r"(?m)^[ \t]*(\w+)(?:--|<?->)(?=\w)")
_TERMINATED = re.compile(r"(?m)^(?=[ \t]*\S+[ \t]+[^\s,;])([^,;\n]*[^\s,;])[ \t]*[,;][ \t]*$")


def undecorated(text: str, first_lines: list[str]) -> str:
    """The text without whatever decorates all of its first lines, a header aside."""

    def is_usual(pattern: re.Pattern[str]) -> bool:
        matches = [pattern.match(line) is not None for line in first_lines]
        return any(matches) and all(matches[len(matches) > 2 :])

    if first_lines and _FENCE.fullmatch(first_lines[0]):
        rest = [line for line in first_lines if not _FENCE.fullmatch(line)]
        return undecorated(_FENCE.sub("", text), rest)
    if any(map(_RULE.fullmatch, first_lines[:3])):
        return _OUTER_BARS.sub(r"\1", _RULE.sub("", text))
    if _has_blank_diagonal([_QUOTED.sub("_", line).split(" ") for line in first_lines]):
        return re.sub(rf"({_QUOTED.pattern})| ", lambda part: part[1] or "\t", text)
    if is_usual(_TUPLE):
        return _TUPLE.sub(_tuple_content, text)
    if is_usual(_TERMINATED):
        text = _TERMINATED.sub(r"\1", text)
    for pattern in (_LINKED, _TIGHTLY_LINKED):
        if is_usual(pattern):
            return re.sub(r"(?m);[ \t]*$", "", pattern.sub(r"\1 ", text))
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
