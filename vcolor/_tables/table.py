"""A table, the sheet that is left of it below its titles, and the layout that is found for it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import dropwhile, zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

from vcolor._tables.names import plain
from vcolor._tables.options import line_error, quoted, spelled
from vcolor._wording import argument, warn

if TYPE_CHECKING:
    from vcolor._tables.grids import Grid

SAMPLE_ROWS = 200
MOST_TITLES = 20


class Row(NamedTuple):
    line: int  # 0 in a data frame.
    fields: list[str]


def field_at(fields: Sequence[str], column: int) -> str:
    """A row that ends before the column has an empty field there."""
    return fields[column] if column < len(fields) else ""


class Table:
    """Rows of text, without empty rows or empty last fields. Files and frames supply them."""

    sample: list[Row]  # The first rows.
    is_spaced = False  # Whether mere spaces part the fields.
    is_pointed = False  # Whether a colon or an arrow has set a list off from its vertex.
    declares_lists = False  # Whether its maker has said that it holds neighbor lists.

    def rows(self) -> Iterator[Row]:
        return iter(self.sample)

    @property
    def as_lists(self) -> "Table":
        """Its rows, if they are lists."""
        return self

    def grids(self, header: bool | None) -> Sequence["Grid"]:
        """The ways to see a square of cells in it."""
        return ()

    def recurs(self, row: Row, field: str) -> bool:
        """Whether a field of this row is also one of a later row."""
        return any(field in other.fields for other in self.sample if other is not row)

    def warn(self, doubt: str, **way: Any) -> None:
        warn(f"{doubt} pass {spelled(way)}")


class Sheet:
    """A header, if there is one, and the sampled rows below it."""

    def __init__(self, table: Table, top: Row | None, body: list[Row]) -> None:
        self.table, self.top, self.body = table, top, body
        self.names = top.fields if top else []
        self.line = (top or body[0]).line

    def check_is_filled(self) -> None:
        if not self.body:
            raise line_error(self.line, "there is no line below the header")

    @cached_property
    def columns(self) -> list[tuple[str, ...]]:
        cells = zip_longest(self.names, *(row.fields for row in self.body), fillvalue="")
        return [column[1:] for column in cells]

    def name(self, column: int) -> str:
        return field_at(self.names, column)

    def rows(self) -> Iterator[Row]:
        """All the rows, beyond the sample too."""
        first_line = self.line + bool(self.top)
        return dropwhile(lambda row: 0 < row.line < first_line, self.table.rows())

    def positions(self, wanted: Sequence[str | int]) -> list[int]:
        """A name that the header lacks may be a position, as the command hands those over."""
        positions = []
        for column in wanted:
            alike = [at for at, name in enumerate(self.names) if plain(name) == plain(str(column))]
            found = [at for at in alike if self.names[at] == column] or alike
            if isinstance(column, int) or (not found and column.isdecimal()):
                found = [int(column)]
            if len(found) != 1:
                fault = "several columns are" if found else "no column is"
                known = f"the columns are {quoted(*self.names)}" if self.top else "it has no header"
                raise line_error(self.line, f"{fault} named {column!r}; {known}")
            if found[0] > (last := len(self.columns) - 1):
                raise line_error(self.line, f"there is no column {column}: they are 0 to {last}")
            positions += found
        if len(set(positions)) < len(positions):
            raise line_error(self.line, f"{argument('columns=')} names one column twice")
        return positions


class Layout(NamedTuple):
    """Where each row has its owner, which is a vertex or a student, and what belongs to that."""

    sheet: Sheet
    owner: int | None  # Without such a column, each row is an owner of its own.
    members: Sequence[int]  # The other end of an edge, the neighbors, or the exams.
    weight: int | None = None
    rest: int | None = None  # From this column on, each one holds members too.
    listing: Sequence[int] = ()  # The columns whose cells list several members.
    is_marked: bool = False  # Whether the members are the names over the cells that have a mark.
