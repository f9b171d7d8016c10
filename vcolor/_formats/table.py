"""Splitting a text into rows of fields, whatever separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from vcolor._formats.table_decoration import undecorated
from vcolor._formats.text import Decoded, line_error, numbered_lines, quoted

COMMENT_MARKS = ("#", "%", "//")
SPACES = " "  # As a delimiter: any run of white space.
MOST_LEADING_ROWS = 20  # Of titles, above a table.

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


class Evidence(IntEnum):
    """That a table has some other layout than a row for each edge."""

    NONE = 0
    SOME = 1
    CLEAR = 2


class Table:
    """A text, as rows of fields. Nothing is worked out until it is asked for."""

    def __init__(self, decoded: Decoded) -> None:
        self.decoded = decoded

    @cached_property
    def text(self) -> str:
        return undecorated(self.decoded.text, _first_lines(self.decoded.text))

    @cached_property
    def first_lines(self) -> list[str]:
        return _first_lines(self.text)

    @cached_property
    def delimiter(self) -> str:
        return _find_delimiter(self.text)

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, of which there is at least one."""
        rows = list(islice(self.rows(), _SAMPLE_LINES))
        if not rows:
            raise line_error(1, "the file is empty, or holds only comments")
        return rows

    def rows(self, keep_empty: bool = False) -> Iterator[Row]:
        lines = table_lines(self.text)
        if keep_empty and self.delimiter == "\t":  # A row of empty cells is then a blank line.
            numbered = enumerate(self.text.split("\n"), 1)
            lines = iter(sorted([*lines, *(each for each in numbered if set(each[1]) == {"\t"})]))
        return split_rows(lines, self.delimiter, keep_empty)

    def check_labels_are_whole(self) -> None:
        """Refuse labels that the delimiter has cut, such as (0, 1) or an aligned New York."""
        lines, rows = self.first_lines, self.sample
        is_padded = any(line.startswith(" ") or "  " in line for line in lines)
        is_aligned = is_padded and len(lines) > 2 and len(set(map(len, lines))) == 1
        if is_aligned and self.delimiter == SPACES:
            for row in rows[1:]:  # An index column has no name.
                if len(row.fields) - len(rows[0].fields) not in (0, 1):
                    raise line_error(
                        row.line,
                        f"{len(row.fields)} fields stand below {len(rows[0].fields)}; put labels "
                        "that hold a space in quotes",
                    )
        labels = [row.fields[0] for row in self.sample[len(self.sample) > 2 :]]
        if all(re.fullmatch(r"[(\[{][^)\]}]*", label) for label in labels):
            raise line_error(
                self.sample[-len(labels)].line,
                f"the bracket of {quoted(labels[0])} is not closed; put labels that hold the "
                "delimiter in quotes",
            )


def is_numeric(field: str) -> bool:
    """Whether a field looks like a number, with either decimal mark."""
    return _NUMBER.fullmatch(field) is not None


def table_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither blank nor comments."""
    for number, line in numbered_lines(text):
        if line[0].isalnum() or not line.lstrip().startswith(COMMENT_MARKS):
            yield number, line


def _first_lines(text: str) -> list[str]:
    return [line for _, line in islice(table_lines(text), _SAMPLE_LINES)]


def _find_delimiter(text: str) -> str:
    """The delimiter that splits the most of the first lines into one number of fields."""
    sample = list(islice(table_lines(text), _SAMPLE_LINES))

    def split(delimiter: str, keep_empty: bool = False) -> list[list[str]]:
        rows = []
        for line in sample:
            try:
                rows += [row.fields for row in split_rows([line], delimiter, keep_empty)]
            except ValueError:
                rows.append([])
        return rows

    def score(delimiter: str) -> float:
        rows = split(delimiter)
        widths = Counter(len(fields) for fields in rows if len(fields) > 1)
        # A matrix with empty cells has one width only if those at the ends of its rows count.
        padded = Counter(
            len(row) for row in split(delimiter, True) if len(row) > 3 and any(row[1:])
        )
        agreeing = max([0, *widths.values(), *padded.values()])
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


def split_rows(
    lines: Iterable[tuple[int, str]], delimiter: str, keep_empty: bool = False
) -> Iterator[Row]:
    """The rows, without quotes or padding; by default without empty rows, or empty last fields."""
    for number, line in lines:
        if "}" in line:
            line = _NETWORKX_DATA.sub(_networkx_weight, line)
        if delimiter == SPACES:
            fields = _split_on_spaces(line, number)
        else:
            if "#" in line:
                line = _COMMENT_AFTER_NUMBER.sub("", line)
            fields = _split_on(delimiter, line, number)
        while fields and not (fields[-1] or keep_empty):
            fields.pop()
        if fields:
            yield Row(number, fields)


def _split_on(delimiter: str, line: str, number: int) -> list[str]:
    if '"' not in line:
        return list(map(str.strip, line.split(delimiter)))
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
