"""The graph of Pauli strings that cannot be measured together."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from vcolor._graph.bits import pack, strips
from vcolor._graph.checks import as_flag
from vcolor._graph.graph import Graph
from vcolor._graph.packed_rows import PackedRows, blank_rows
from vcolor._graph.pandas_types import is_default, is_frame, is_series
from vcolor._graph.parts import Parts
from vcolor._wording import warn

_LETTERS = "IXYZ"
_QUBITS_A_PASS = 4  # their 256 combinations of letters make a table that stays near the cache


def pauli_graph(strings: Iterable[str], *, qubitwise: bool = False) -> Graph:
    """Join the Pauli strings that do not commute, so that a color class is a group that does.

    It takes a bit for each pair of strings: 1.25 GB for 100,000, and the limit is 185,000.

    Parameters
    ----------
    strings : iterable of str, or Qiskit's SparsePauliOp or PauliList
        Strings of one length, of the letters I, X, Y and Z in either case, with no sign.
    qubitwise : bool
        Whether to join two strings as soon as they do not commute on one qubit. The groups then
        need no entangling gates, but there are more of them.

    Returns
    -------
    Graph
        Vertex i is string i. A repeated string gets a vertex each time.

    Examples
    --------
    >>> import vcolor
    >>> strings = ["XX", "YY", "ZI", "IZ"]
    >>> vcolor.color(vcolor.pauli_graph(strings), rng=0)
    <Result: 2 colors, proper, optimal>
    >>> vcolor.color(vcolor.pauli_graph(strings, qubitwise=True), rng=0)
    <Result: 3 colors, proper, optimal>
    """
    combine = np.bitwise_or if as_flag("qubitwise", qubitwise) else np.bitwise_xor
    listed = _as_list(strings)
    rows, letters = blank_rows("the graph", n := len(listed)), _letters(listed)
    for first in range(0, letters.shape[1], _QUBITS_A_PASS):
        # Row c of the table marks the strings that clash with the letters c on these qubits.
        table, codes = np.zeros((1, rows.shape[1]), np.uint64), np.zeros(n, np.intp)
        for column in letters.T[first : first + _QUBITS_A_PASS]:
            letter = np.arange(4)[:, None]
            clashing = pack((column != letter) & (column != 0) & (letter != 0))
            table = combine(table[:, None], clashing).reshape(-1, rows.shape[1])
            codes = 4 * codes + column
        for strip in strips(n, 8 * rows.shape[1]):
            combine(rows[strip], table.take(codes[strip], 0), out=rows[strip])
    return Graph._from_parts(Parts(PackedRows(rows), None, range(n)))


def _as_list(strings: Any) -> list[Any]:
    if is_series(strings) and not is_default(strings.index):
        warn(
            "the vertices are numbered by position, but other columns would be matched to them by "
            "their index: call reset_index(drop=True) first"
        )
    paulis = getattr(strings, "paulis", strings)
    if hasattr(paulis, "to_labels"):  # Qiskit's may have a phase, which changes no commutation
        return [label.lstrip("-i") for label in paulis.to_labels()]
    if isinstance(strings, str | bytes) or not isinstance(strings, Iterable):
        raise TypeError(f"strings must be a list of Pauli strings, not {strings!r}")
    if isinstance(strings, set | frozenset):
        raise TypeError("strings must have an order, which the vertices follow: sort the set")
    if is_frame(strings):
        raise TypeError("strings must be one column of Pauli strings, not a whole DataFrame")
    return list(strings)


def _letters(strings: list[Any]) -> np.ndarray:
    """(n, qubits): the place of each letter in `_LETTERS`."""
    for index, string in enumerate(strings):
        if not isinstance(string, str):
            raise TypeError(f"string {index} must be text such as 'XIZ', not {string!r}")
        if others := string.lstrip(_LETTERS + _LETTERS.lower()):
            raise ValueError(
                f"string {index}, {str(string)!r}, has {others[0]!r}, but the letters are I, X, Y "
                "and Z, one for each qubit and with no sign"
            )
        if string[:1] == "i" and string[1:].isupper():
            raise ValueError(f"string {index}, {str(string)!r}, has a phase i: leave that out")
        if len(string) != len(strings[0]):
            raise ValueError(
                f"the strings must have one length, but string 0 has {len(strings[0])} letters "
                f"and string {index} has {len(string)}"
            )
    places = "".join(strings).upper().encode().translate(bytes.maketrans(b"IXYZ", bytes(range(4))))
    return np.frombuffer(places, np.uint8).reshape(len(strings), len(strings[0]) if strings else 0)
