"""Reading back the colors that the command has written, perhaps after a spreadsheet has."""

from collections.abc import Hashable, Sequence

from vcolor._formats.output import as_text
from vcolor._formats.table import MOST_LEADING_ROWS, Table, split_rows
from vcolor._formats.table_labels import label_key
from vcolor._formats.text import (
    FilePath,
    decode,
    line_error,
    naming,
    numbered_lines,
    quoted,
    read_bytes,
)
from vcolor._graph.column_names import plain


def read_coloring(path: FilePath, labels: Sequence[Hashable]) -> dict[Hashable, int]:
    """The color of each label. A name that is none of `labels` stays as it is typed."""
    # A spreadsheet drops the zeros of 0042, and may drop the apostrophe that guards a formula.
    spellings = [lambda label: str(label).lstrip("0"), lambda label: str(as_text(label)), str]
    label_of = {label_key(spell(label)): label for spell in spellings for label in labels}
    colors: dict[Hashable, int] = {}
    with naming(path):
        table = Table(decode(read_bytes(path)))
        # No line is a comment, since a label may begin like one.
        rows = list(split_rows(numbered_lines(table.decoded.text), table.delimiter))
        first_rows = [[plain(cell) for cell in row.fields[:2]] for row in rows[:MOST_LEADING_ROWS]]
        order = -1 if ["color", "vertex"] in first_rows else 1
        for line, fields in (row for row in rows if len(row.fields) > 1):
            name, color = fields[:2][::order]
            number, label = label_key(color), label_of.get(label_key(name), name)
            if name and isinstance(number, int) and number >= 0:
                if colors.setdefault(label, number) != number:
                    raise line_error(line, f"{quoted(name)} has two different colors")
            elif colors or (label_key(name) in label_of and plain(color) != "color"):
                found = quoted(", ".join(fields))
                raise line_error(line, f"expected a vertex and its color from 0, not {found}")
        if not colors:
            raise ValueError("no row has a vertex and its color, as in the file that -o writes")
    return colors
