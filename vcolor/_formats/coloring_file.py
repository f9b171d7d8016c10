"""Reading back the colors that the command has written, perhaps after a spreadsheet has."""

from collections.abc import Hashable, Sequence

from vcolor._formats.output import as_text
from vcolor._formats.text import FilePath, decode, naming, numbered_lines, read_bytes
from vcolor._formats.text_table import TextTable, split_rows
from vcolor._tables.cells import label_key
from vcolor._tables.names import plain
from vcolor._tables.options import line_error, quoted
from vcolor._tables.table import MOST_TITLES, Row, field_at


def read_coloring(path: FilePath, labels: Sequence[Hashable]) -> dict[Hashable, int]:
    """The color of each label. A name that is none of `labels` stays as it is typed."""
    # A spreadsheet drops the zeros of 0042, and may drop the apostrophe that guards a formula.
    spellings = [lambda label: str(label).lstrip("0"), lambda label: str(as_text(label)), str]
    label_of = {label_key(spell(label)): label for spell in spellings for label in labels}
    colors: dict[Hashable, int] = {}
    with naming(path):
        table = TextTable(decode(read_bytes(path)))
        # No line is a comment, since a label may begin like one.
        rows = list(split_rows(numbered_lines(table.decoded.text), table.delimiter))
        rows = [row for row in rows if len(row.fields) > 1]  # a title, or a vertex without a color
        first, second, rows = _columns(rows)
        for line, fields in rows:
            name, color = (field_at(fields, at) for at in (first, second))
            number, label = label_key(color or "-1"), label_of.get(label_key(name), name)
            if name and isinstance(number, int) and number >= -1:
                if colors.setdefault(label, number) != number:
                    raise line_error(line, f"{quoted(name)} has two different colors")
            elif colors or label_key(name) in label_of:
                found = quoted(", ".join(fields))
                raise line_error(line, f"expected a vertex and its color from 0, not {found}")
        if max(colors.values(), default=-1) < 0:
            raise ValueError("no row has a vertex and its color, as in the file that -o writes")
    return colors


def _columns(rows: list[Row]) -> tuple[int, int, list[Row]]:
    """Those of the vertices and of the colors, and the rows below their names."""
    for at, row in enumerate(rows[:MOST_TITLES]):
        if {"vertex", "color"} <= set(names := list(map(plain, row.fields))):
            return names.index("vertex"), names.index("color"), rows[at + 1 :]
    for line, _ in (row for row in rows if len(row.fields) > 2):
        raise line_error(line, "with more than two columns, name two of them 'vertex' and 'color'")
    return 0, 1, rows
