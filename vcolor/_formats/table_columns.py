"""Which columns of a table hold the ends of its edges, and which holds their weight."""

import re
from itertools import combinations
from typing import NamedTuple, NoReturn

from vcolor._formats.options import Unsettled
from vcolor._formats.table import Row, is_numeric
from vcolor._formats.table_labels import label_key
from vcolor._formats.table_weights import is_weight
from vcolor._formats.text import line_error, quoted
from vcolor._graph.column_names import (
    named_ends,
    named_weight,
    names_neighbors,
    names_row_numbers,
    paired_names,
    plain,
)
from vcolor._wording import argument, warn

_MOST_COLUMNS = 12  # That are compared with each other.
_MOST_SUGGESTED = 3
_VERTEX_NAME = re.compile("node|vertex", re.IGNORECASE)


class Columns(NamedTuple):
    first: int
    second: int
    weight: int | None = None


class _Sample:
    """The first rows below any header, by columns."""

    def __init__(self, rows: list[Row], width: int) -> None:
        self.width = width
        self.columns = [
            [label_key(row.fields[at]) if at < len(row.fields) else "" for row in rows]
            for at in range(min(width, _MOST_COLUMNS))
        ]
        self._rows = rows

    def holds_numbers(self, column: int) -> bool:
        return any(is_weight(row.fields[column]) for row in self._rows if column < len(row.fields))

    def overlap(self, first: int, second: int) -> bool:
        """Whether two columns have a value in common, as the ends of edges mostly do."""
        return bool(set(self.columns[first]).intersection(self.columns[second]) - {""})

    def loops(self, first: int, second: int) -> int:
        return sum(u == v for u, v in zip(self.columns[first], self.columns[second], strict=True))

    def is_simple(self, first: int, second: int) -> bool:
        """Whether two columns give edges of one kind of label, with no loop and no repeat."""
        pairs = list(zip(self.columns[first], self.columns[second], strict=True))
        is_fraction = any(
            isinstance(end, str) and is_numeric(end) for pair in pairs for end in pair
        )
        is_negative = any(isinstance(end, int) and end < 0 for pair in pairs for end in pair)
        is_mixed = self.holds_numbers(first) != self.holds_numbers(second)
        is_odd = is_fraction or is_negative or is_mixed or self.loops(first, second)
        return not is_odd and len(set(pairs)) == len(pairs)

    @property
    def first_number(self) -> int | None:
        """Where the first column starts, if it counts the rows from 0 or 1."""
        values = self.columns[0]
        return next((at for at in (0, 1) if values == list(range(at, at + len(values)))), None)

    @property
    def is_path(self) -> bool:
        """Whether the first column counts the rows, and the second has the vertex after each."""
        start, targets = self.first_number, self.columns[1]
        if start is None:
            return False
        last = start + len(targets)
        return targets[:-1] == list(range(start + 1, last)) and targets[-1] in (start, last)

    @property
    def begins_with_tags(self) -> bool:
        """Whether the first column is of another kind than the next two, which look like edges."""
        tags, *ends = self.columns[:3]
        numbers = [end for column in ends for end in column if isinstance(end, int)]
        if len(numbers) < 2 * len(tags) or len(tags) < 3 or self.loops(1, 2):
            return False
        most = max(numbers)
        return self.overlap(1, 2) and all(isinstance(tag, str) or tag > 2 * most for tag in tags)

    @property
    def begins_distinct(self) -> bool:
        return len(set(self.columns[0])) == len(self._rows) > 1

    def overlapping_pairs(self) -> list[tuple[int, int]]:
        """Those with the fewest loops first."""
        pairs = [pair for pair in combinations(range(len(self.columns)), 2) if self.overlap(*pair)]
        return sorted(pairs, key=lambda pair: (self.loops(*pair), -pair[0] * (pair[0] < 2)))


def unnamed_columns(rows: list[Row], width: int, is_spaced: bool) -> Columns:
    """For a table without a header."""
    sample, line = _Sample(rows, width), rows[0].line
    if width == 2:
        return Columns(0, 1)
    if width > 3 or not sample.holds_numbers(2):
        fault = f"{width} fields" if width > 3 else f"{quoted(rows[0].fields[-1])} in third place"
        message = (
            f"expected two vertices and perhaps a weight, not {fault} (a label that holds the "
            "delimiter needs quotes)"
        )
        _ask(line, message, sample, [], sample.overlapping_pairs())
    is_linked = len(set(sample.columns[1])) == 1 and not sample.holds_numbers(1)
    if is_linked and sample.overlap(0, 2) and sample.is_simple(0, 2):
        _ask(line, f"{quoted(rows[0].fields[1])} could be a vertex or a link", sample, [], [(0, 2)])
    if _may_number_rows(sample, is_spaced):
        _warn_of_row_numbers()
    return Columns(0, 1, 2)


def named_columns(header: Row, rows: list[Row], width: int, is_spaced: bool) -> Columns:
    names, sample = header.fields, _Sample(rows, width)
    has_index = len(names) > 2 and (not names[0] or names[1:3] == ["0", "1"])
    if len(names) == width - 1 and rows:
        _check_unnamed_index(header, sample)
    if is_spaced and len(names) < width - 1 and not sample.holds_numbers(len(names)):
        raise line_error(
            rows[0].line,
            f"{width} fields stand below {len(names)} names; quote labels that hold a space",
        )
    ends = named_ends(names) or _likely_ends(header, sample, has_index)
    weight, last = named_weight(names, ends), width - 1
    if weight is None and last not in ends and width == 3 + has_index and ends[0] == has_index:
        weight = last if sample.holds_numbers(last) else None
    return Columns(*ends, weight)


def chosen_columns(wanted: tuple[str | int, ...], header: Row | None, line: int) -> Columns:
    """A name that the header lacks may be a position, as the command hands those over."""
    names = header.fields if header else []
    positions = []
    for column in wanted:
        matches = [at for at, name in enumerate(names) if name == column] or [
            at
            for at, name in enumerate(names)
            if plain(name) == plain(str(column)) and isinstance(column, str)
        ]
        if not matches and str(column).isascii() and str(column).isdigit():
            matches = [int(column)]
        if len(matches) != 1:
            listed = (
                f"the columns are {quoted(', '.join(names))}" if names else "there is no header"
            )
            fault = "several columns are" if matches else "no column is"
            raise line_error(line, f"{fault} named {column!r}; {listed}")
        positions += matches
    if len(set(positions)) < len(positions):
        raise line_error(line, f"{argument('columns=')} names one column twice")
    columns = Columns(*positions)
    if columns.weight is None and header and len(names) >= max(positions):
        return columns._replace(weight=named_weight(names, columns[:2]))
    return columns


def _likely_ends(header: Row, sample: _Sample, has_index: bool) -> tuple[int, int]:
    """The first two columns, unless their names or their values speak for others."""
    names, usual = header.fields, (1, 2) if has_index else (0, 1)
    if sample.width < 3 + has_index or not sample.columns[0]:
        return usual
    is_numbered = not has_index and names_row_numbers(names[0])
    has_loops = sample.width > 3 and 4 * sample.loops(*usual) > len(sample.columns[0])
    paired = [] if all(map(is_numeric, names[has_index:])) else paired_names(names)
    if not has_loops and (usual in paired or any(map(names_neighbors, names[usual[1] :][:1]))):
        return usual
    paired = [pair for pair in paired if pair != usual]
    if len(paired) == 1 and (
        is_numbered or paired[0][0] <= 1 or _VERTEX_NAME.search(names[paired[0][0]])
    ):
        return paired[0]

    weight = named_weight(names, usual)
    others = [pair for pair in sample.overlapping_pairs() if pair != usual and weight not in pair]
    if sample.width == 3 and sample.holds_numbers(2):  # That is most likely a weight.
        others = [(1, 2)] if weight is None and sample.is_simple(1, 2) else []
        is_apart = sample.overlap(1, 2) and sample.begins_distinct and not sample.overlap(0, 1)
        is_counted = sample.overlap(1, 2) and sample.first_number is not None and not sample.is_path
        is_unclear = others and is_numbered and (is_apart or is_counted)
        if others and (is_apart or is_counted or (is_numbered and sample.begins_distinct)):
            _warn_of_row_numbers()
    else:
        are_words = any(not sample.holds_numbers(first) for first, _ in others)
        is_apart = not sample.overlap(*usual) and (sample.begins_distinct or are_words)
        is_unclear = has_loops or (others and is_apart) or (is_numbered and sample.begins_distinct)
    if is_unclear:
        message = "it is not clear which columns hold the vertices"
        _ask(header.line, message, sample, names, paired + (others or [(1, 2)]), usual)
    return usual


def _may_number_rows(sample: _Sample, is_spaced: bool) -> bool:
    """`0,1,5` and `1,2,3` are two weighted edges, or two edges beside pandas' index."""
    if sample.first_number is None or not sample.is_simple(1, 2):
        return sample.begins_with_tags and not sample.overlap(0, 1)
    if sample.first_number == 1:
        return sample.overlap(1, 2) and not sample.is_path
    return sample.overlap(1, 2) or not (is_spaced and sample.is_path)


def _warn_of_row_numbers() -> None:
    warn(
        "the first column could hold vertices, or number the rows, and was read as vertices; "
        f"otherwise pass {argument('columns=(1, 2)')}"
    )


def _check_unnamed_index(header: Row, sample: _Sample) -> None:
    """R, and pandas on the screen, leave the row labels without a name."""
    names = header.fields
    first, second = named_ends(names) or (0, 1)
    if max(first, second) + 1 >= len(sample.columns) or len(set(sample.columns[0])) < len(
        sample.columns[0]
    ):
        return
    is_shifted = sample.is_simple(first + 1, second + 1) and (
        sample.first_number == 0 or sample.overlap(first + 1, second + 1) or sample.width > 3
    )
    if is_shifted and sample.width == 3 and sample.first_number is None and sample.holds_numbers(2):
        _warn_of_row_numbers()
    elif is_shifted or (sample.holds_numbers(0) and not sample.holds_numbers(1)):
        weight = named_weight(names, (first, second))
        plain_reading = (first, second) if weight is None else (first, second, weight)
        raise Unsettled(
            header.line,
            "the rows have one field more than the header, which could be the first or the last",
            {"columns": tuple(column + 1 for column in plain_reading)},
            {"columns": plain_reading},
        )


def _ask(
    line: int,
    message: str,
    sample: _Sample,
    names: list[str],
    pairs: list[tuple[int, int]],
    usual: tuple[int, int] = (0, 1),
) -> NoReturn:
    """Offer the likeliest pairs and the usual one: by name, where names tell the columns apart."""
    ways = []
    for pair in dict.fromkeys([*list(dict.fromkeys(pairs))[: _MOST_SUGGESTED - 1], usual]):
        has_weight = pair == (0, 1) and sample.width == 3 and sample.holds_numbers(2)
        columns = (*pair, 2) if has_weight else pair
        spelled = [names[at] if at < len(names) else "" for at in columns]
        are_distinct = all(
            names.count(name) == 1 and name and not is_numeric(name) for name in spelled
        )
        ways.append({"columns": tuple(spelled) if are_distinct else columns})
    raise Unsettled(line, message, *ways)
