"""Which of the four layouts of a graph a table has."""

from collections import Counter
from functools import cached_property

from vcolor._tables.cells import are_marks, are_plain_marks, is_numeric, label_key
from vcolor._tables.grids import Grid, has_zero
from vcolor._tables.header import either_header
from vcolor._tables.lists import NeighborSheet
from vcolor._tables.names import names_ends, names_enrollments
from vcolor._tables.options import Options, line_error
from vcolor._tables.rules import GRAPH_FORMAT, decide
from vcolor._tables.table import Table


class Signs:
    """The facts for `GRAPH_FORMAT`."""

    is_matrix: bool
    may_be_matrix: bool

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._options = table, options
        are_lists = table.declares_lists or table.as_lists.is_pointed
        grids = () if are_lists else table.grids(options.header)
        likelihood = max((grid.likelihood for grid in grids), default=0)
        self.is_matrix, self.may_be_matrix = likelihood == 2, likelihood == 1

    @cached_property
    def lists(self) -> NeighborSheet:
        return NeighborSheet(self._table.as_lists, self._options)


def likely_formats(table: Table, options: Options) -> list[str]:
    return ["edgelist"] if options.columns else decide(GRAPH_FORMAT, Signs(table, options)).split()


def list_formats(table: Table) -> list[str]:
    """Those that are worth a try where a table is no list of edges."""
    rows = [row.fields for row in table.sample]
    usual, count = Counter(map(len, rows)).most_common(1)[0]
    is_of_edges = usual == 2 or (usual == 3 and any(is_numeric(row[-1]) for row in rows))
    keys = [label_key(field) for row in rows for field in row]
    has_fractions = len({isinstance(key, int) for key in keys if is_numeric(str(key))}) > 1
    if (is_of_edges and 10 * count > 9 * len(rows)) or any(map(names_ends, rows[:3])):
        return []  # It is a list of edges with a fault.
    if has_fractions or max(map(len, rows)) < 2 or rows[0][0].startswith(("(", "[")):
        return []
    return ["adjlist", "groups"][len({row[0] for row in rows}) < len(rows) :]


def likeliest_grid(table: Table, header: bool | None) -> Grid:
    if not (grids := table.grids(header)):
        widths = [len(row.fields) for row in table.rows()]
        raise line_error(
            table.sample[0].line,
            f"a matrix must be square, but this has {len(widths)} rows of up to {max(widths)} "
            "fields; labels must be distinct, and the same for rows and columns",
        )
    best = max(grids, key=lambda grid: (grid.likelihood, grid.is_declared, grid.is_mirrored))
    if best.fault:
        raise best.fault
    keys = set(map(label_key, best.labels or ()))
    is_serial = 0 in keys or (len(keys) > 2 and keys == set(range(1, len(keys) + 1)))
    has_words = any(cell.isalpha() for cell in best.rows[0].fields)
    if best.order and not (best.is_declared or is_serial or has_words):
        for bare in (grid for grid in grids if not (grid.labels or has_zero(grid.rows))):
            if bare.likelihood == 2:
                doubt = "the first row and column could be labels or weights"
                raise either_header(bare.rows[0].line, doubt)
    return best


def may_hold_enrollments(table: Table) -> bool:
    """By the names of its columns, or by marks below them."""
    try:
        rows = [row.fields for row in table.sample]
    except ValueError:
        return False
    is_named = any(map(names_enrollments, rows[:5]))
    cells = {cell for row in rows[1:] for cell in row[1:]}
    return is_named or (len(rows[0]) > 2 and are_plain_marks(cells) and not are_marks(rows[0][1:]))
