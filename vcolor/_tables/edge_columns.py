"""Which columns hold the ends of the edges, and which their weight."""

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


class EdgeSheet(Sheet):
    """The facts for `EDGE_COLUMNS`."""

    width: int  # Its columns, without empty ones or an index.
    may_be_weighted: bool  # It has three columns, and numbers in the last.
    has_id_name: bool  # The first column is called "id", or the like.
    has_distinct_heads: bool  # The first column has no repeat.
    is_counted: bool  # The first column counts the rows.
    lacks_a_name: bool  # R, and pandas on the screen, write none over the labels of the rows.

    def __init__(self, table: Table, top: Row | None, body: list[Row]) -> None:
        super().__init__(table, top, body)
        names, widths = self.names, Counter(len(row) for _, row in reversed(body) if row[1:])
        self.n_fields = max(widths, key=widths.__getitem__, default=2)  # No row may have more.
        if words.names_ends(names) or not table.is_spaced:
            self.n_fields = max(self.n_fields, len(names))
        self.columns += [("",) * len(body)] * (self.n_fields - len(self.columns))
        self.keys = [list(map(label_key, cells)) for cells in self.columns]
        filled = [at for at in range(self.n_fields) if self.name(at) or any(self.columns[at])]
        self.blank = sorted({*range(self.n_fields)} - {*filled})
        if top and len(filled) > 2 and (not self.name(filled[0]) or names[1:3] == ["0", "1"]):
            del filled[0]  # It is pandas' index.
        self.filled = filled if len(filled) > 1 else [0, 1]
        self.width, self.first = len(self.filled), (self.filled[0], self.filled[1])
        self.weights, heads = list(words.named(words.WEIGHT, names)), self.keys[self.first[0]]
        self.may_be_weighted = self.width == 3 and self.holds_numbers(filled[2])
        self.has_id_name = self.first[0] in words.named(words.ROW_ID, names)
        self.has_distinct_heads = len(set(heads)) == len(body)
        self.is_counted = heads in (list(range(len(body))), list(range(1, len(body) + 1)))
        self.lacks_a_name = bool(top) and len(names) + 1 == self.width == self.n_fields

    def holds_numbers(self, at: int) -> bool:
        return any(is_numeric(bare_number(cell)) for cell in self.columns[at])

    def overlap(self, first: int, second: int) -> bool:
        """Whether two columns have a value in common, as the ends of edges mostly do."""
        return bool(set(self.keys[first]).intersection(self.keys[second]) - {""})

    def may_be_ends(self, first: int, second: int) -> bool:
        """Whether two columns hold words or else whole numbers, with no loop and no repeat."""
        pairs = set(zip(self.keys[first], self.keys[second], strict=True))
        are_whole = all(isinstance(end, int) and end >= 0 for pair in pairs for end in pair)
        is_alike = are_whole or not (self.holds_numbers(first) or self.holds_numbers(second))
        return is_alike and len(pairs) == len(self.body) and all(u != v for u, v in pairs)

    @cached_property
    def may_begin_with_ids(self) -> bool:
        """`0,1,5` and `1,2,3` are two weighted edges, or two edges beside their row numbers."""
        if not self.may_be_weighted or self.weights or (self.named_ends and not self.lacks_a_name):
            return False
        ids, u, v = self.filled
        is_path = self.is_counted and self.keys[u][:-1] == self.keys[ids][1:]
        is_apart = (self.is_counted and not is_path) or not self.overlap(ids, u)
        is_of_pandas = self.is_counted and 0 in self.keys[ids]
        is_of_pandas = is_of_pandas and not (self.table.is_spaced and is_path)
        is_likely = is_of_pandas or (is_apart and (self.overlap(u, v) or self.has_id_name))
        return is_likely and self.may_be_ends(u, v)

    @cached_property
    def named_ends(self) -> Pair | None:
        pairs = words.paired_names(["" if is_numeric(name) else name for name in self.names])
        if self.first in pairs or self.first[1] in words.named(words.NEIGHBORS, self.names):
            pairs = [self.first]
        is_near = len(pairs) == 1 and (pairs[0][0] <= self.first[1] or self.has_id_name)
        is_of_vertices = len(pairs) == 1 and pairs[0][0] in words.named(words.VERTEX, self.names)
        return words.named_ends(self.names) or (pairs[0] if is_near or is_of_vertices else None)

    @property
    def holds_marks(self) -> bool:
        """A student's marks under the exams would pass for the vertices 0 and 1."""
        owner, *others = (at for at in range(self.n_fields) if at not in self.blank)
        if self.weights or words.named_ends(self.names) or owner in (self.named_ends or ()):
            return False
        is_headed = self.top and (words.student_column(self.names) is not None or others[2:])
        is_named = self.top or (self.has_distinct_heads and len(self.body) > 2)
        is_owned = is_headed or (is_named and not self.holds_numbers(owner))
        cells = {cell for at in others for cell in self.columns[at]}
        return bool(is_owned and others[1:] and are_plain_marks(cells))

    @property
    def has_links(self) -> bool:
        """As in `1 pp 2`, where one word stands between the ends."""
        u, link, v = self.filled[:3]
        is_linked = len(set(self.keys[link])) == 1 and not (self.top or self.holds_numbers(link))
        return is_linked and self.overlap(u, v) and self.may_be_ends(u, v)

    @cached_property
    def other_pairs(self) -> list[Pair]:
        """The columns that could be the ends as well as the first two, the likelier first."""
        pairs = combinations([at for at in self.filled[:_COMPARED] if at not in self.weights], 2)
        others = [pair for pair in pairs if pair != self.first and self.overlap(*pair)]
        return sorted(others, key=lambda pair: (not self.may_be_ends(*pair), pair[0] == 0))

    @property
    def has_likelier_pair(self) -> bool:
        is_apart = self.has_distinct_heads and not self.overlap(*self.first)
        are_words = any(not self.holds_numbers(first) for first, _ in self.other_pairs)
        has_ids = self.has_id_name and self.has_distinct_heads
        return are_words or has_ids or (is_apart and bool(self.other_pairs))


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
            "the rows have one field more than the header, which could be the first or the last"
            + " (a label that holds a space needs quotes)" * sheet.table.is_spaced,
            *({"columns": tuple(at + shift for at in (u, v, *weights[:1]))} for shift in (1, 0)),
        )
    if verdict == "ask":
        raise _unclear(sheet)
    if verdict == "warn":
        doubt = "the first column could hold vertices, or number the rows, and was read as vertices"
        sheet.table.warn(f"{doubt}; otherwise", columns=tuple(sheet.filled[1:]))
    is_key = sheet.name(third) and third in words.named(words.ROW_ID, sheet.names)
    weights += [third] * (sheet.may_be_weighted and not (third in ends or is_key))
    _check_the_rest(sheet, ends, weight := next(iter(weights), None))
    return Layout(sheet, u, [v], weight)


def _check_the_rest(sheet: EdgeSheet, ends: Pair, weight: int | None) -> None:
    """A column that looks like more vertices is never left out without a word."""
    rest = [at for at in sheet.filled if at not in ends]
    series = {words.series(sheet.name(end)) for end in ends} - {""}
    sequels = [name for name in map(sheet.name, rest) if words.series(name) in series]
    if sequels and not words.named_ends(sheet.names):
        as_lists = [{"format": "adjlist", "header": True}] * (not words.exam_columns(sequels))
        raise _unclear(sheet, f"{quoted(sequels[0])} could hold vertices too", *as_lists)
    vertices = {key for end in ends for key in sheet.keys[end]}
    highest = max((key for key in vertices if isinstance(key, int)), default=-1)
    told = words.named(words.OF_A_SITTING, sheet.names) | words.named(words.ROW_ID, sheet.names)
    for at in (at for at in rest if any(sheet.columns[at])):
        name, keys, is_worded = (
            sheet.name(at),
            {*sheet.keys[at]} - {""},
            not sheet.holds_numbers(at),
        )
        if sheet.named_ends:
            is_like = (is_worded or at < min(ends)) and not vertices.isdisjoint(keys)
        elif is_worded:
            is_like = not all(map(sheet.holds_numbers, ends)) and len(keys) > 1
        else:  # Years and distances are larger than the vertices, or have fractions.
            is_like = all(isinstance(key, int) and 0 <= key <= 2 * highest for key in keys)
        if name in sequels or (is_like and at != weight and at not in told):
            doubt = f"the column {quoted(name or str(at))} could hold vertices too, as in neighbor"
            doubt += " lists or enrollments, but was not read so; if that is right,"
            return sheet.table.warn(doubt, **_way(sheet, ends))


def _unclear(sheet: EdgeSheet, cause: str = "", *more: Way) -> Unsettled:
    if sheet.holds_marks:
        cause = "the cells look like marks"
    elif not (sheet.top or sheet.may_be_weighted):
        last = quoted(sheet.body[0].fields[-1])
        cause = f"a row has {sheet.width} fields" if sheet.width > 3 else f"{last} is no weight"
        cause += " (a label that holds the delimiter needs quotes)"
    others = [*words.paired_names(sheet.names), *sheet.other_pairs]
    if sheet.is_counted or (sheet.top and not others):
        others = [*combinations(sheet.filled[1:3], 2), *others]
    ways = [_way(sheet, pair) for pair in (*[*dict.fromkeys(others)][:2], sheet.first)]
    message = "it is not clear which columns hold the vertices" + f": {cause}" * bool(cause)
    return Unsettled(sheet.line, message, *ways, *more)


def _way(sheet: EdgeSheet, pair: Pair) -> Way:
    """By name, where names tell the columns apart."""
    last = sheet.filled[-1]
    is_weighted = list(pair) == sheet.filled[-3:-1] and sheet.holds_numbers(last)
    columns = (*pair, last) if is_weighted else pair
    names = tuple(map(sheet.name, columns))
    are_distinct = all(sheet.names.count(name) == 1 and name for name in names)
    return {"columns": names if are_distinct and not any(map(is_numeric, names)) else columns}
