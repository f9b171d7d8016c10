"""Splitting the text of an edge list into rows of fields, whatever separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from vcolor._formats.text import line_error, numbered_lines

COMMENT_MARKS = ("#", "%", "//")
SPACES = " "  # As a delimiter: any run of white space.

_SAMPLE_LINES = 200
_DELIMITERS = ("\t", ";", ",", "|", SPACES)  # From the least likely to be part of a field.
_NUMBER = re.compile(r"[-+]?(?:[.,]?[0-9][0-9.,]*(?:e[-+]?[0-9]+)?|nan|inf|infinity)", re.I)
_SPACED_FIELD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(#\s.*|#$)|(\S+)""")
_COMMENT_AFTER_NUMBER = re.compile(r"(?<=[0-9])\s+#\s[^\"]*$")
_NETWORKX_DATA = re.compile(r"\{(?:'.*)?\}\s*$")
_NETWORKX_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]+)")


class Row(NamedTuple):
    line: int
    fields: list[str]


def is_numeric(field: str) -> bool:
    """Whether a field looks like a number, with either decimal mark."""
    return _NUMBER.fullmatch(field) is not None


def table_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither blank nor comments."""
    for number, line in numbered_lines(text):
        if not line.lstrip().startswith(COMMENT_MARKS):
            yield number, line


def find_delimiter(text: str) -> str:
    """The delimiter that splits the most of the first lines into one number of fields."""
    sample = list(islice(table_lines(text), _SAMPLE_LINES))

    def split(delimiter: str) -> list[list[str]]:
        rows = []
        for line in sample:
            try:
                rows += [row.fields for row in split_rows([line], delimiter)]
            except ValueError:
                rows.append([])
        return rows

    def score(delimiter: str) -> float:
        rows = split(delimiter)
        widths = Counter(len(fields) for fields in rows if len(fields) > 1)
        agreeing = max(widths.values(), default=0)
        # Titles and labels hold spaces too, so spaces need a clear lead.
        return (agreeing / 2 if delimiter == SPACES else agreeing) / max(len(rows), 1)

    best = max(_DELIMITERS, key=score)
    if best == ",":  # In "a b 0,5" the comma is a decimal mark.
        weighted = [
            len(fields) == 3 and is_numeric(fields[2]) and "," not in fields[0] + fields[1]
            for fields in split(SPACES)
        ]
        if sum(weighted) >= max(1, score(",") * len(weighted)):
            return SPACES
    return best


def split_rows(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """The rows that are not empty, without quotes, padding, or empty fields at their ends."""
    for number, line in lines:
        if "}" in line:
            line = _NETWORKX_DATA.sub(_networkx_weight, line)
        if delimiter == SPACES:
            fields = _split_on_spaces(line, number)
        else:
            if "#" in line:
                line = _COMMENT_AFTER_NUMBER.sub("", line)
            fields = _split_on(delimiter, line, number)
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield Row(number, fields)


def _split_on(delimiter: str, line: str, number: int) -> list[str]:
    if '"' not in line:
        return [field.strip() for field in line.split(delimiter)]
    try:
        # A quote that is never closed takes in the line's end, which no field holds otherwise.
        fields = next(csv.reader([line + "\n"], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise line_error(number, str(error)) from None
    if fields[-1].endswith("\n"):
        raise line_error(number, "a quote is not closed")
    return [field.strip() for field in fields]


def _split_on_spaces(line: str, number: int) -> list[str]:
    if not ('"' in line or "'" in line or "#" in line):
        return line.split()
    fields: list[str] = []
    for double_quoted, single_quoted, comment, bare in _SPACED_FIELD.findall(line):
        if comment or (len(fields) > 1 and bare.startswith("#")):
            break
        if bare.startswith('"'):
            raise line_error(number, "a quote is not closed")
        fields.append(double_quoted.replace('""', '"') or single_quoted or bare)
    return fields


def _networkx_weight(attributes: re.Match[str]) -> str:
    """`networkx.write_edgelist` ends each line with the edge's attributes, as a dict."""
    weight = _NETWORKX_WEIGHT.search(attributes[0])
    return weight[1] if weight else "1"
