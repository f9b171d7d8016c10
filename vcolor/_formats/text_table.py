"""Splitting a text into rows of fields, whatever separates them."""

import csv
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from vcolor._formats.decoration import undecorated
from vcolor._formats.delimiter import SPACES, find_delimiter
from vcolor._formats.number_rows import has_at_most_rows
from vcolor._formats.text import Decoded, numbered_lines
from vcolor._graph.limits import check_memory
from vcolor._tables.cells import members
from vcolor._tables.grids import Grid, find_grids
from vcolor._tables.names import named_ends, names_ends
from vcolor._tables.options import line_error, quoted
from vcolor._tables.table import MOST_TITLES, SAMPLE_ROWS, Row, Table
from vcolor._wording import warn

NETWORKX_HEADER = re.compile(r"#.*\n# GMT .*\n#.*\n")  # It begins both kinds of adjacency list.
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+!|NAME\?|DIV/0!)", re.IGNORECASE)

_COMMENT_MARKS = ("#", "%", "//", "```")
_BYTES_PER_CELL = 80
_SPACED_FIELD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(#\s.*|#$)|(\S+)""")
_COMMENT_AFTER_NUMBER = re.compile(r"(?<=[0-9])\s+#\s[^\"]*$")
_NETWORKX_DATA = re.compile(r"\{(?:'.*)?\}\s*$")
_NETWORKX_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]+)")
_POINTED = re.compile(
    r"""(?:"([^"]*)"|'([^']*)'|([^,;\t"{:]+?)) *(?::|->|=>|→| (?=\[.*\]$))([^:]*)"""
)


class TextTable(Table):
    """Nothing is worked out until it is asked for."""

    def __init__(self, decoded: Decoded) -> None:
        self.decoded, self._grids = decoded, dict[bool | None, list[Grid]]()
        self.declares_lists = NETWORKX_HEADER.match(decoded.text) is not None

    @cached_property
    def text(self) -> str:
        return undecorated(self.decoded.text, _first_lines(self.decoded.text))

    @cached_property
    def _lines(self) -> list[str]:
        return _first_lines(self.text)

    @cached_property
    def delimiter(self) -> str:
        for delimiter in " ," * self.declares_lists:  # Each neighbor then heads a line.
            rows = [line.split(delimiter) for line in self._lines]
            heads = {line.partition(delimiter)[0] for _, line in _table_lines(self.text)}
            if any(row[1:] for row in rows) and all(map(heads.issuperset, rows)):
                return delimiter
        return find_delimiter(self._lines)

    @property
    def is_spaced(self) -> bool:  # type: ignore[override]
        return self.delimiter == SPACES

    @cached_property
    def sample(self) -> list[Row]:  # type: ignore[override]
        if not (rows := list(islice(self.rows(), SAMPLE_ROWS))):
            raise line_error(1, "the file is empty, or holds only comments")
        return rows

    def rows(self) -> Iterator[Row]:
        return self._split(_table_lines(self.text))

    def _split(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        return split_rows(lines, self.delimiter)

    @cached_property
    def as_lists(self) -> "TextTable":
        """Labels have colons too. So a sign needs a space after it, or a new name in each line."""
        lines, rows = self._lines, self.sample
        has_title = len(lines) > 2 and not _POINTED.fullmatch(lines[0].strip())
        is_headed = has_title and (rows[0].fields[1:] and not self.is_spaced)
        parts = [_POINTED.fullmatch(line.strip()) for line in lines[has_title:]]
        if is_headed or not all(parts) or (has_title and names_ends(rows[0].fields)):
            return self
        pointed = _PointedTable(self.decoded, has_title)
        if any(re.search(r"[:>→] |:$| \[", line) for line in lines):
            return pointed
        lists = [members(row.fields[1], (), True) for row in pointed.sample]
        heads = {row.fields[0] for row in pointed.sample}
        is_listed = len(set(map(len, lists))) > 1 or all(map(heads.issuperset, lists))
        return pointed if is_listed and len(heads) == len(lists) else self

    def grids(self, header: bool | None) -> list[Grid]:
        if header not in self._grids:
            self._grids[header] = list(self._find_grids(header))
        return self._grids[header]

    def _find_grids(self, header: bool | None) -> Iterable[Grid]:
        separator = None if self.is_spaced else self.delimiter
        widest = max(len(line.split(separator)) for line in self._lines or [""])
        # Labels such as x, y and n could also be cells.
        below = [" ".join(row.fields) for row in self.sample[1:]]
        are_edges = all(re.fullmatch("(?i)[a-z] [a-z]( [-0-9.,]+)?", row) for row in below)
        if len(self.sample) > widest + MOST_TITLES or (below and are_edges):
            return ()
        last_lines = self.text.rsplit("\n", MOST_TITLES)[1:]  # A triangle is widest there.
        widest = max(widest, *(len(line.split(separator)) for line in last_lines))
        if not has_at_most_rows(self.text, 4 * widest + 2 * SAMPLE_ROWS):
            return ()  # A long table with a wide row is not split for nothing.
        check_memory("so wide a table", _BYTES_PER_CELL * self.text.count(self.delimiter))
        lines = enumerate(self.text.split("\n"), 1)
        kept = (it for it in lines if it[1].strip(" ") and not _is_comment(it[1]))
        return find_grids(list(split_rows(kept, self.delimiter, True)), header, self.is_spaced)

    def recurs(self, row: Row, field: str) -> bool:
        repeat = row.fields if named_ends(row.fields) else None  # Joined files repeat their header.
        below = (each for each in self._lines_with(field) if each[0] > row.line)
        return any(field in fields and fields != repeat for _, fields in self._split(below))

    def _lines_with(self, field: str) -> Iterator[tuple[int, str]]:
        """Without a step of Python for the others. A pattern with a literal first is quick."""
        text, number, stop = self.text, 1, 0
        word = re.escape(field.partition('"')[0])  # A quote is doubled in the text.
        for found in re.finditer(rf"{word}(?<!\w{word})(?!\w).*", text) if field else ():
            number += text.count("\n", stop, stop := found.end())
            line = text[text.rfind("\n", 0, stop) + 1 : stop]
            if not _is_comment(line):
                yield number, line

    def check_labels_are_whole(self) -> None:
        """Refuse labels that the delimiter has cut, such as (0, 1) or an aligned New York."""
        lines, rows = self._lines, self.sample
        is_padded = any(line.startswith(" ") or "  " in line for line in lines)
        if self.is_spaced and is_padded and len(lines) > 2 and len(set(map(len, lines))) == 1:
            for line, fields in rows:  # An index column has no name.
                if len(fields) - len(rows[0].fields) not in (0, 1):
                    fault = f"{len(fields)} fields stand below {len(rows[0].fields)}"
                    raise line_error(line, f"{fault}; put labels that hold a space in quotes")
        rows = rows[len(rows) > 2 :]
        if all(re.fullmatch(r"[(\[{][^)\]}]*", row.fields[0]) for row in rows):
            fault = f"the bracket of {quoted(rows[0].fields[0])} is not closed"
            raise line_error(rows[0].line, f"{fault}; put labels that hold the delimiter in quotes")

    def check_comments(self, labels: Sequence[Hashable], top_line: int, width: int) -> None:
        """A line that begins like a comment may be a row of this `width`."""
        text, names = self.text, set[str]()
        last_mark = max(0, *map(text.rfind, "#%/"))
        for number, line in numbered_lines(text[: text.find("\n", last_mark) + 1]):
            if not _is_comment(line):
                continue
            first, *rest = map(str.strip, line.split(None if self.is_spaced else self.delimiter))
            if SPREADSHEET_ERROR.fullmatch(first):
                raise line_error(number, f"{quoted(first)} is a spreadsheet's error, and no vertex")
            if not rest or (first in _COMMENT_MARKS and isinstance(labels, range)):
                continue
            if first in (names := names or set(map(str, labels))):
                message = f"{quoted(first)} is a label, but begins a comment; put it in quotes"
                raise line_error(number, message)
            # A row that was switched off names vertices, and a remark seldom has a row's width.
            tight = re.fullmatch(r"(?:#|%|//)([^\s#%/].*)", first)
            is_row = len([*filter(None, rest)]) == width - 1 and tight and tight[1] not in names
            if is_row and (number > top_line) + (rest[0] in names) > self.is_spaced:
                doubt = f"line {number} was skipped as a comment"
                return warn(f"{doubt}; if {quoted(first)} is a label, put it in quotes")


class _PointedTable(TextTable):
    """Lines such as `a: b, c`, as a vertex and one cell with its list."""

    is_pointed = True

    def __init__(self, decoded: Decoded, has_title: bool) -> None:
        super().__init__(decoded)
        self._title = next(_table_lines(self.text))[0] if has_title else None

    def _split(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        for number, line in (each for each in lines if each[0] != self._title):
            if (parts := _POINTED.fullmatch(line.strip())) is None:
                raise line_error(number, f"expected 'NAME: LIST', not {quoted(line)}")
            yield Row(number, [parts[1] or parts[2] or parts[3] or "", parts[4].strip()])


def split_rows(
    lines: Iterable[tuple[int, str]], delimiter: str, keep_empty: bool = False
) -> Iterator[Row]:
    """The rows, without quotes or padding; by default without empty rows, or empty last fields."""
    for number, line in lines:
        if "}" in line:
            line = _NETWORKX_DATA.sub(_networkx_weight, line)
        if delimiter == SPACES:
            fields = _split_on_spaces(line.rstrip(",; \t"), number)
        else:
            if "#" in line:
                line = _COMMENT_AFTER_NUMBER.sub("", line)
            fields = _split_on(delimiter, line, number)
        while fields and not (fields[-1] or keep_empty):
            fields.pop()
        if fields:
            yield Row(number, fields)


def _table_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither blank nor comments."""
    for number, line in numbered_lines(text):
        if line[0].isalnum() or not _is_comment(line):
            yield number, line


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENT_MARKS)


def _first_lines(text: str) -> list[str]:
    return [line for _, line in islice(_table_lines(text), SAMPLE_ROWS)]


def _split_on(delimiter: str, line: str, number: int) -> list[str]:
    if '"' not in line:
        is_bare = " " not in line and line.isprintable()  # No other white space is printable.
        return line.split(delimiter) if is_bare else list(map(str.strip, line.split(delimiter)))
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
