"""A registrar's file of who sits which exam, in any of three layouts."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from vcolor._formats.enrollment_cells import from_cells, from_groups, from_marks
from vcolor._formats.enrollment_layouts import LAYOUTS, laid_out
from vcolor._formats.options import Options, as_columns
from vcolor._formats.table import Table
from vcolor._formats.table_labels import label_key, parse_labels
from vcolor._formats.text import FilePath, decode, naming, read_bytes
from vcolor._graph import Array, Graph
from vcolor._graph.labels import number_labels
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import parts_of_matrix
from vcolor._wording import argument, warn


class Enrollments(NamedTuple):
    graph: Graph
    sizes: Array
    n_students: int
    reading: str


def read_enrollments(
    path: FilePath,
    format: str | None = None,
    *,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    encoding: str | None = None,
) -> tuple[Graph, np.ndarray]:
    """Read who sits which exam, as a graph of the exams and their numbers of students.

    A repeated registration counts once. The optional arguments settle what a file leaves open.
    Where one is needed, the error says so.

    Parameters
    ----------
    path : str or path-like
    format : str, optional
        Found from the content by default. "groups" has a line of exams for each student, as
        Toronto's ``.stu`` files do. In "registrations", a row has a student and one exam or more.
        In "marks", a row has a student, and marks such as ``x`` or ``1`` under the exams' names.
    header : bool, optional
        Whether the table has a row of column names.
    columns : sequence of str or int, optional
        In "registrations", the column of the students, and then each one that holds exams: by
        name, or by position from 0.
    encoding : str, optional
        As in `read_graph`.

    Returns
    -------
    graph : Graph
        The exams, labeled as in `read_graph`. An edge weighs the students that its ends share.
    sizes : (n,) ndarray of int
        The students of each exam, in the order of ``graph.labels``.

    Raises
    ------
    ValueError
        If the file is broken or ambiguous. The message names the line.

    Examples
    --------
    >>> import pathlib, tempfile, vcolor
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "term.csv")
    ...     _ = path.write_text("student,exam\\nAnn,Art\\nAnn,Law\\nBob,Law\\nBob,Math\\n")
    ...     graph, sizes = vcolor.read_enrollments(path)
    >>> graph.labels, graph.n_edges, sizes
    (('Art', 'Law', 'Math'), 2, array([1, 2, 1]))
    """
    return read_enrollment_file(path, format, header, columns, encoding)[:2]


def read_enrollment_file(
    path: FilePath,
    format: str | None,
    header: bool | None,
    columns: Sequence[str | int] | None,
    encoding: str | None,
) -> Enrollments:
    for name, value, choices in (
        ("format", format, (*LAYOUTS,)),
        ("header", header, (True, False)),
    ):
        if value is not None and value not in choices:
            raise ValueError(f"{name} must be one of {choices} or None, not {value!r}")
    chosen = as_columns(columns, most=None)
    if chosen and format not in (None, "registrations"):
        raise ValueError(f"{argument('columns=')} does not apply to {LAYOUTS[format]}")
    if format is None and columns is None and re.search(r"(?i)\.stu(\.gz)?$", os.fspath(path)):
        format = "groups"
    with naming(path):
        table = Table(decode(read_bytes(path), encoding))
        layout, sheet = laid_out(table, Options(format, header, None, chosen))
        if layout == "marks":
            found = from_marks(sheet, takes_any_mark=format is not None)
        else:
            found = from_groups(sheet) if layout == "groups" else from_cells(sheet, chosen)
        labels, exams = parse_labels([*found.offered, *(exam for _, exam in found.pairs)], table)
        if not found.pairs:
            raise ValueError("no student has an exam")
        if all(isinstance(label, str) and label.isdecimal() for label in labels):
            order = np.argsort([int(str(label)) for label in labels])  # such as Toronto's 0001
            labels, exams = tuple(labels[at] for at in order), order.argsort()[exams]
        students, who = number_labels([label_key(student.casefold()) for student, _ in found.pairs])
        cells = np.ones(len(who), bool), (who, exams[len(found.offered) :])
        sits = sparse.csr_array(cells, (len(students), len(labels))).astype(np.int64)
        n_pairs = int((np.diff(sits.indptr).astype(np.int64) ** 2).sum())
        check_graph_size("the graph of the exams", len(labels), min(n_pairs, len(labels) ** 2) // 2)
        graph = Graph._from_parts(parts_of_matrix(sits.T @ sits)._replace(labels=labels))
    if not graph.n_edges and len(students) > 1:
        warn(f"{os.fspath(path)}: no student has two exams; it was read as {LAYOUTS[layout]}")
    return Enrollments(graph, sits.sum(0), len(students), LAYOUTS[layout])
