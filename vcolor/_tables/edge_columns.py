"""Which columns hold the ends of the edges, and which their weight."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from vcolor._tables import names as words
from vcolor._tables.cells import are_plain_marks, bare_number, is_numeric, label_key
from vcolor._tables.options import Unsettled, Way, line_error, quoted
from vcolor._tables.rules import EDGE_COLUMNS, decide
from vcolor._tables.table import Layout, Row, Sheet, Table

Pair = tuple[int, int]

_COMPARED = 12  # So many columns are compared with each other.
_VERTEX = re.compile(".*(node|vertex).*")


class EdgeSheet(Sheet):
    """The facts for `EDGE_COLUMNS`."""

    may_be_weighted: bool  # It has three columns, and numbers in the last.
    has_id_name: bool  # The first column is called "id", or the like.
    width: int  # Its columns, without empty ones or an index.

    def __init__(self, table: Table, top: Row | None, body: list[Row]) -> None:
        super().__init__(table, top, body)
        names, widths = self.names, Counter(len(row) for _, row in reversed(body) if row[1:])
        self.n_fields = max(widths, key=widths.__getitem__, default=0)  # No row may have more.
        if words.named_ends(names) or words.paired_names(names) or not (widths and table.is_spaced):
            self.n_fields = max(self.n_fields, len(names), 2)
        self.columns += [("",) * len(body)] * (self.n_fields - len(self.columns))
        self.keys = [list(map(label_key, cells)) for cells in self.columns]
        filled = [at for at in range(self.n_fields) if self.name(at) or any(self.columns[at])]
        self.blank = sorted({*range(self.n_fields)} - {*filled})
        if top and len(filled) > 2 and (not self.name(filled[0]) or names[1:3] == ["0", "1"]):
            del filled[0]  # It is pandas' index.
        self.filled = filled if len(filled) > 1 else [0, 1]
        self.width, self.first = len(self.filled), (self.filled[0], self.filled[1])
        self.weights = list(words.named(words.WEIGHT, names))
        self.may_be_weighted = self.width == 3 and self.holds_numbers(filled[2])
        self.has_id_name = self.first[0] in words.named(words.ROW_ID, names)
        self.begins_distinct = len(set(self.keys[self.first[0]])) == len(body) > 1

    @property
    def may_begin_with_ids(self) -> bool:
        """By its values, or by a header that calls it so or lacks a name for it."""
        if not self.may_be_weighted or self.weights or (self.named_ends and self.names[2:]):
            return False
        is_short = len(self.names) == 2 and self.overlap(*self.filled[1:])
        is_named_so = (self.has_id_name or is_short) and self.may_be_ends(*self.filled[1:])
        return self.begins_with_ids or (is_named_so and self.begins_distinct)

    def holds_numbers(self, at: int) -> bool:
        return any(is_numeric(bare_number(cell)) for cell in self.columns[at])

    def holds_fractions(self, at: int) -> bool:
        return any(key < 0 if isinstance(key, int) else is_numeric(key) for key in self.keys[at])

    def overlap(self, first: int, second: int) -> bool:
        """Whether two columns have a value in common, as the ends of edges mostly do."""
        return bool(set(self.keys[first]).intersection(self.keys[second]) - {""})

    def loops(self, first: int, second: int) -> int:
        return sum(u == v for u, v in zip(self.keys[first], self.keys[second], strict=True))

    def may_be_ends(self, first: int, second: int) -> bool:
        """Whether two columns hold one kind of label, and make no loop."""
        is_mixed = self.holds_numbers(first) != self.holds_numbers(second)
        is_odd = is_mixed or self.holds_fractions(first) or self.holds_fractions(second)
        return not (is_odd or self.loops(first, second))

    def counts_from(self, start: int) -> bool:
        return self.keys[self.first[0]] == list(range(start, start + len(self.body)))

    @cached_property
    def begins_with_ids(self) -> bool:
        """`0,1,5` and `1,2,3` are two weighted edges, or two edges beside their row numbers."""
        if not self.may_be_weighted:
            return self.begins_distinct
        ids, u, v = self.filled
        if self.weights or not self.may_be_ends(u, v):
            return False
        if not (self.counts_from(0) or self.counts_from(1)):
            most = max((end for end in self.keys[u] if isinstance(end, int)), default=0)
            are_tags = all(isinstance(tag, str) or tag > 2 * most for tag in self.keys[ids])
            is_of_ids = self.begins_distinct if self.top else are_tags and len(self.body) > 2
            return is_of_ids and self.overlap(u, v) and not self.overlap(ids, u)
        if len(set(zip(self.keys[u], self.keys[v], strict=True))) < len(self.body):
            return False  # Edges seldom repeat.
        is_path = self.keys[u][:-1] == self.keys[ids][1:]
        if self.counts_from(0) and not self.top:  # As pandas writes its index.
            return self.overlap(u, v) or not (self.table.is_spaced and is_path)
        return self.overlap(u, v) and not is_path

    @property
    def has_row_names(self) -> bool:
        """R, and pandas on the screen, leave the column of row labels without a name."""
        if not (self.top and len(self.names) + 1 == self.width == self.n_fields):
            return False
        u, v = (at + 1 for at in words.named_ends(self.names) or (0, 1))
        if v >= self.width or len(set(self.keys[0])) < len(self.body):
            return False
        is_counted = self.counts_from(0) or (self.counts_from(1) and self.overlap(u, v))
        is_shifted = self.may_be_ends(u, v) and (is_counted or not self.may_be_weighted)
        return is_shifted or (self.holds_numbers(0) and not self.holds_numbers(1))

    @cached_property
    def named_ends(self) -> Pair | None:
        if ends := words.named_ends(self.names):
            return ends
        pairs = [
            pair for pair in words.paired_names(self.names) if not is_numeric(self.name(pair[0]))
        ]
        if self.first in pairs or self.first[1] in words.named(words.NEIGHBORS, self.names):
            return self.first
        if len(pairs) == 1:
            is_of_vertices = pairs[0][0] in words.named(_VERTEX, self.names)
            return pairs[0] if self.has_id_name or pairs[0][0] <= 1 or is_of_vertices else None
        return None

    @property
    def holds_marks(self) -> bool:
        """A student's marks under the exams would pass for the vertices 0 and 1."""
        owner, *others = (
            at for at, cells in enumerate(self.columns) if any(cells) or self.name(at)
        )
        is_headed = self.top and (words.student_column(self.names) is not None or others[2:])
        is_named = self.top or (self.begins_distinct and len(self.body) > 2)
        is_owned = is_headed or (is_named and not self.holds_numbers(owner))
        cells = {cell for at in others for cell in self.columns[at]}
        is_of_edges = (
            self.weights or words.named_ends(self.names) or owner in (self.named_ends or ())
        )
        return bool(is_owned and others[1:] and not is_of_edges and are_plain_marks(cells))

    @property
    def has_links(self) -> bool:
        """As in `1 pp 2`, where one word stands between the ends."""
        u, link, v = self.filled[:3]
        is_linked = len(set(self.keys[link])) == 1 and not (self.top or self.holds_numbers(link))
        return is_linked and self.overlap(u, v) and self.may_be_ends(u, v)

    @cached_property
    def other_pairs(self) -> list[Pair]:
        """The columns that could be the ends as well as the first two, with few loops first."""
        pairs = combinations([at for at in self.filled[:_COMPARED] if at not in self.weights], 2)
        others = [pair for pair in pairs if pair != self.first and self.overlap(*pair)]
        return sorted(others, key=lambda pair: (self.loops(*pair), -pair[0] * (pair[0] < 2)))

    @property
    def has_likelier_pair(self) -> bool:
        has_loops = 4 * self.loops(*self.first) > len(self.body)
        is_apart = self.begins_distinct and not self.overlap(*self.first)
        return has_loops or any(is_apart or not self.holds_numbers(u) for u, _ in self.other_pairs)


def edge_layout(sheet: EdgeSheet, chosen: Sequence[str | int] | None) -> Layout:
    n_names = len(sheet.names)
    if chosen:
        u, v, *weights = sheet.positions(chosen)
        sheet.n_fields, sheet.blank = len(sheet.columns), []
        is_aligned = n_names == sheet.n_fields or not str(chosen[0]).isdecimal()
        weights += [at for at in sheet.weights if is_aligned and at not in (u, v)]
        return Layout(sheet, u, [v], next(iter(weights), None))
    is_cut = sheet.table.is_spaced and 0 < n_names < sheet.n_fields - 1
    if is_cut and not sheet.holds_numbers(n_names):
        fault = f"{sheet.n_fields} fields stand below {n_names} names"
        raise line_error(sheet.body[0].line, f"{fault}; quote labels that hold a space")

    verdict = decide(EDGE_COLUMNS, sheet)
    u, v = ends = sheet.named_ends or sheet.first
    weights, third = [at for at in sheet.weights if at not in ends], sheet.filled[-1]
    if verdict == "shifted":
        raise Unsettled(
            sheet.line,
            "the rows have one field more than the header, which could be the first or the last",
            *({"columns": tuple(at + shift for at in (u, v, *weights[:1]))} for shift in (1, 0)),
        )
    if verdict == "ask":
        raise _unclear(sheet)
    if verdict == "warn":
        doubt = "the first column could hold vertices, or number the rows, and was read as vertices"
        sheet.table.warn(f"{doubt}; otherwise", columns=tuple(sheet.filled[1:]))
    is_key = sheet.name(third) and third in words.named(words.ROW_ID, sheet.names)
    if sheet.may_be_weighted and not (third in ends or is_key):
        weights.append(third)
    weight = next(iter(weights), None)
    _check_the_rest(sheet, ends, weight)
    return Layout(sheet, u, [v], weight)


def _check_the_rest(sheet: EdgeSheet, ends: Pair, weight: int | None) -> None:
    """A column that looks like more vertices is never left out without a word."""
    series = {words.series(sheet.name(end)) for end in ends} - {""}
    vertices = {key for end in ends for key in sheet.keys[end]}
    highest = max((key for key in vertices if isinstance(key, int)), default=-1)
    are_words = not all(map(sheet.holds_numbers, ends))
    told = words.named(words.OF_A_SITTING, sheet.names) | words.named(words.ROW_ID, sheet.names)
    for at in (at for at in sheet.filled if at not in ends and any(sheet.columns[at])):
        name, keys = sheet.name(at), set(sheet.keys[at]) - {""}
        is_next, is_worded = words.series(name) in series, not sheet.holds_numbers(at)
        if is_next and not words.named_ends(sheet.names):
            raise _unclear(sheet, f"{quoted(name)} could hold vertices too")
        if sheet.named_ends:
            is_like = is_worded and not vertices.isdisjoint(keys)
        elif is_worded:
            is_like = are_words and (len(keys) > 1 or keys <= vertices)
        else:  # Years and distances are larger than the vertices, or have fractions.
            is_like = all(isinstance(key, int) and 0 <= key <= 2 * highest for key in keys)
        if is_next or (is_like and at != weight and at not in told):
            fate = "read as weights" if at == weight else "left out"
            doubt = f"the column {quoted(name or str(at))} could hold vertices too, and was {fate}"
            return sheet.table.warn(f"{doubt}; if that is right,", **_way(sheet, ends))


def _unclear(sheet: EdgeSheet, cause: str = "") -> Unsettled:
    message = "it is not clear which columns hold the vertices"
    if sheet.holds_marks:
        cause = "the cells look like marks"
    elif not (sheet.top or sheet.may_be_weighted):
        last = quoted(sheet.body[0].fields[-1])
        cause = f"a row has {sheet.width} fields" if sheet.width > 3 else f"{last} is no weight"
        cause += " (a label that holds the delimiter needs quotes)"
    pairs = [*words.paired_names(sheet.names), *sheet.other_pairs]
    if sheet.counts_from(0) or (sheet.top and not pairs):
        pairs = [*combinations(sheet.filled[1:3], 2), *pairs]
    ways = (
        _way(sheet, pair) for pair in dict.fromkeys([*[*dict.fromkeys(pairs)][:2], sheet.first])
    )
    return Unsettled(sheet.line, f"{message}: {cause}" if cause else message, *ways)


def _way(sheet: EdgeSheet, pair: Pair) -> Way:
    """By name, where names tell the columns apart."""
    last = sheet.filled[-1]
    is_weighted = list(pair) == sheet.filled[-3:-1] and sheet.holds_numbers(last)
    columns = (*pair, last) if is_weighted else pair
    names = tuple(map(sheet.name, columns))
    are_distinct = all(sheet.names.count(name) == 1 and name for name in names)
    return {"columns": names if are_distinct and not any(map(is_numeric, names)) else columns}
