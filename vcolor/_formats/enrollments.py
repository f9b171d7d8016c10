"""A registrar's file of who sits which exam, in any of three layouts."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import sparse

from vcolor._formats.detect import suffix_of
from vcolor._formats.graph_file import GraphFile
from vcolor._formats.readings import settled
from vcolor._formats.table_labels import parse_labels
from vcolor._formats.text import FilePath, decode, naming, read_bytes
from vcolor._formats.text_table import TextTable
from vcolor._graph import Graph
from vcolor._graph.labels import number_labels
from vcolor._graph.limits import check_graph_size
from vcolor._graph.parts import parts_of_matrix
from vcolor._tables.cells import BLANK, is_numeric, label_key
from vcolor._tables.exam_columns import LAYOUTS, ExamSheet, exam_layout, likely_format
from vcolor._tables.lists import memberships
from vcolor._tables.options import Options, checked
from vcolor._wording import argument, warn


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
    content = read_enrollment_file(path, Options(format, header, None, columns), encoding)
    assert content.sizes is not None
    return content.graph, content.sizes


def read_enrollment_file(path: FilePath, options: Options, encoding: str | None) -> GraphFile:
    options = checked(options, LAYOUTS, most_columns=None)
    if options.columns and options.format not in (None, "registrations"):
        raise ValueError(f"{argument('columns=')} does not apply to {LAYOUTS[options.format]}")
    if options.columns or (suffix_of(path) == ".stu" and not options.format):
        options = options._replace(format="registrations" if options.columns else "groups")
    with naming(path):
        return settled(partial(_read, TextTable(decode(read_bytes(path), encoding))), options)


def _read(table: TextTable, options: Options) -> GraphFile:
    may_point = options.format in (None, "registrations")
    sheet = ExamSheet(table.as_lists if may_point else table, options)
    format = options.format or likely_format(sheet)
    layout = exam_layout(sheet, format, options)
    lists = list(memberships(layout, sheet.rows()))
    offered = [sheet.names[at] for at in layout.members if layout.is_marked]
    names = {name for *_, exams in lists for name in exams}.difference(offered)
    gaps = set(filter(BLANK.fullmatch, names))
    if len(layout.members) > 1 and not all(map(is_numeric, names - gaps)):
        gaps |= names & {"0"}  # It pads a row of words.
    pairs = [(who, exam) for _, who, exams in lists for exam in exams if exam not in gaps]
    if not pairs:
        raise ValueError("no student has an exam")

    labels, exams = parse_labels([*offered, *(exam for _, exam in pairs)])
    if all(isinstance(label, str) and label.isdecimal() for label in labels):
        order = np.argsort([int(str(label)) for label in labels])  # Such as Toronto's 0001.
        labels, exams = tuple(labels[at] for at in order), order.argsort()[exams]
    table.decoded.warn_of_guess(labels)
    key_of = {who: label_key(who.casefold()) for who in {who for _, who, _ in lists}}
    students, who = number_labels([key_of[student] for student, _ in pairs])
    cells = np.ones(len(who), bool), (who, exams[len(offered) :])
    sits = sparse.csr_array(cells, (len(students), len(labels))).astype(np.int64)
    n_pairs = int((np.diff(sits.indptr).astype(np.int64) ** 2).sum())
    check_graph_size("the graph of the exams", len(labels), min(n_pairs, len(labels) ** 2) // 2)
    graph = Graph._from_parts(parts_of_matrix(sits.T @ sits)._replace(labels=labels))
    if not graph.n_edges and len(students) > 1:
        warn(f"no student has two exams; the file was read as {LAYOUTS[format]}")
    return GraphFile(graph, LAYOUTS[format], sizes=sits.sum(0), n_students=len(students))
