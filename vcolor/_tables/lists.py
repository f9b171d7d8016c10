"""Rows of any length: a vertex and its neighbors, a group, or a student and their exams."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from vcolor._tables import names as words
from vcolor._tables.cells import BRACKETED, NO, label_key, members
from vcolor._tables.header import above_lists, either_header
from vcolor._tables.options import Options, line_error, quoted
from vcolor._tables.table import Layout, Row, Sheet, Table, field_at
from vcolor._wording import warn

_COUNT = re.compile("n .*|.*(num|count).*")
_WEIGHTED = re.compile(r"\([-0-9.]+\)$|^[^(]*\)|\([^)]*$")  # Such as b(5), or half of (b, 5).
_NUMBERS = re.compile(r"(?:0|[1-9][0-9]*)(?:\s*[,; ]\s*(?:0|[1-9][0-9]*))+")


def memberships(layout: Layout, rows: Iterable[Row]) -> Iterator[tuple[int, str, list[str]]]:
    """The line, the owner and the members of each row."""
    sheet, owner, columns, _, rest, listing, is_marked = layout
    known: set[str] = set()
    if listing and isinstance(sheet, NeighborSheet):
        # A spreadsheet formats a column of ids as numbers, but not the lists beside it.
        rows = list(rows)
        known = {str(label_key(field_at(row.fields, owner or 0))) for row in rows}
    is_spaced = sheet.table.is_pointed and not re.search("[,;]", "".join(sheet.columns[-1]))
    width = 1 + max([owner or 0, *columns])
    for line, fields in rows:
        if len(fields) < width:
            fields = fields + [""] * (width - len(fields))
        found = []
        for at in columns:
            if at in listing:
                found += members(fields[at], known, is_spaced)
            elif not is_marked:
                found.append(fields[at])
            elif fields[at] and not NO.fullmatch(fields[at]):
                found.append(sheet.names[at])
        found = list(filter(None, found if rest is None else found + fields[rest:]))
        name = str(line) if owner is None else fields[owner]
        if name:
            yield line, str(label_key(name)) if listing else name, found
        elif found:
            whom = "student" if words.exam_columns(sheet.names) or is_marked else "name"
            raise line_error(line, f"there is no {whom} beside {quoted(*found)}; fill in each row")


class NeighborSheet(Sheet):
    """The facts about neighbor lists for `GRAPH_FORMAT`, and their layout."""

    def __init__(self, table: Table, options: Options) -> None:
        def is_header(at: int) -> object:
            names = table.sample[at].fields
            are_short = len(names) > 1 and all(len(name.split()) <= 3 for name in names)
            return are_short and words.named(words.NEIGHBORS, names)

        super().__init__(table, *above_lists(table, options, is_header, slice(1)))
        named = words.named(words.NEIGHBORS, self.names)
        self._named = [at for at in named if at not in words.named(_COUNT, self.names)] or [*named]

    @cached_property
    def layout(self) -> Layout:
        columns, is_named = self.columns, len(self._named) == 1
        if not (len(columns) == 2 or (is_named and len(columns) == len(self.names))):
            return Layout(self, 0, [], rest=1)
        at = self._named[0] if is_named else 1
        listed = {name for cell in columns[at] for name in members(cell, ())}
        others = (other for other in range(len(columns)) if other != at)
        owner = max(others, key=lambda other: len(listed.intersection(columns[other])))
        heads = {str(label_key(head)) for head in columns[owner]}
        is_told = is_named or self.table.is_pointed or self.table.declares_lists
        if any(_is_list(cell, heads, is_told) for cell in columns[at]) or self.table.is_pointed:
            return Layout(self, owner, [at], listing=[at])
        return Layout(self, owner, [at], rest=2 if len(columns) == 2 else None)

    @cached_property
    def _lists(self) -> dict[str, list[str]]:
        """Empty as soon as the rows show that they are no lists, so edges are not split twice."""
        lists: dict[str, list[str]] = {}
        is_set_off = bool(self.layout.listing)
        is_of_edges = words.names_ends(self.names or self.body[0].fields)
        if is_of_edges or not all(self.columns[self.layout.owner or 0]):
            return {}
        for _, head, names in memberships(self.layout, self.rows()) if self._may_recur else ():
            is_mutual = (head in lists[name] for name in names if name in lists)
            if head in lists or not (is_set_off or all(is_mutual)):
                return {}
            lists[head] = names
        return lists

    @property
    def _may_recur(self) -> bool:
        """In lists that name each other in turn, each vertex with a neighbor comes again."""
        if self.layout.listing:
            return True
        rows = [row for row in self.body if len(row.fields) > 1]
        named = {name for row in rows for name in row.fields[1:]}
        ends = rows[:1] + rows[-1:]
        return all(row.fields[0] in named or self.table.recurs(row, row.fields[0]) for row in ends)

    @cached_property
    def _is_closed(self) -> bool:
        """Whether each neighbor has a line of its own."""
        heads = set(self._lists)
        return bool(heads) and all(map(heads.issuperset, self._lists.values()))

    @cached_property
    def _is_mutual(self) -> bool:
        arcs = {(head, name) for head, names in self._lists.items() for name in names}
        return self._is_closed and all(u != v and (v, u) in arcs for u, v in arcs)

    @cached_property
    def _lengths(self) -> set[int]:
        return set(map(len, self._lists.values()))

    @cached_property
    def are_clear(self) -> bool:
        is_set_off, is_ragged = bool(self.layout.listing), len(self._lengths) > 1
        is_spread = len(self._named) > 1 and len(set(map(words.series, self.names[1:]))) == 1
        if self.table.declares_lists or is_spread or (self._named and is_set_off):
            return self.table.declares_lists or not words.named_ends(self.names)
        if words.names_enrollments(self.names):
            return False
        # Two names in every cell could be a neighbor and its weight, or one label.
        is_plain = self._is_closed and (self.table.is_pointed or (is_set_off and is_ragged))
        return is_plain or ((is_set_off or is_ragged) and self._is_mutual)

    @property
    def are_possible(self) -> bool:
        return max(self._lengths, default=0) > 1 and bool(self.layout.listing or self._is_mutual)

    def check(self, lists: list[tuple[int, str, list[str]]], header: bool | None) -> None:
        """Lists that were cut apart here may hold more than names."""
        named = {name for *_, names in lists for name in names}
        headless, (line, first) = named - {head for _, head, _ in lists}, self.body[0]
        odd = set(filter(_WEIGHTED.search, headless))
        for number, name in ((at, it) for at, _, names in lists for it in names if it in odd):
            raise line_error(number, f"{quoted(name)} is no vertex; for weights, use an edge list")
        is_apart = first[0] not in named and first[-1] in headless and lists[0][2] == first[1:]
        if is_apart and header is None and not (self.top or self.table.is_pointed):
            raise either_header(line, f"{quoted(*first)} could be a header or a vertex")
        if headless in ({"0"}, {"-1"}):
            warn(f"{headless.pop()} is read as a vertex, though it has no line of its own")


def group_layout(sheet: Sheet, header: bool | None) -> Layout:
    """Without a header, only a warning tells of a first row that may be a title or one."""
    first = sheet.body[0]
    is_worded = not any(map(str.isdigit, first.fields)) and header is None and not sheet.top
    is_lone = not (first.fields[1:] or sheet.table.recurs(first, first.fields[0]))
    is_named = words.named(words.OF_A_STUDENT, [*filter(None, first.fields)])
    if is_worded and sheet.body[1:] and (is_lone or is_named):
        doubt = f"{quoted(*first.fields)} was read as a group; if it is a title or a header,"
        sheet.table.warn(doubt, header=True)
    lists = words.plural_exam_columns(sheet.names)
    return Layout(sheet, None, range(len(sheet.names)), rest=len(sheet.names), listing=lists)


def _is_list(cell: str, heads: set[str], is_expected: bool) -> bool:
    if BRACKETED.fullmatch(cell):
        return not any(map(BRACKETED.fullmatch, heads))  # Or else the labels are tuples.
    names = members(cell, heads)
    are_numbers = _NUMBERS.fullmatch(cell) and any(map(str.isdigit, heads))
    are_known = are_numbers or 2 * sum(name in heads for name in names) > len(names)
    return len(names) > 1 and bool(is_expected or are_known)
