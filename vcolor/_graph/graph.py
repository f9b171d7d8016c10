"""The immutable graph that every algorithm works on."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from vcolor._graph.adjacency import Adjacency
from vcolor._graph.convert import parts_of
from vcolor._graph.edge_pairs import parts_of_edges
from vcolor._graph.frames import parts_of_edge_frame
from vcolor._graph.indexing import read_only
from vcolor._graph.libraries import edges_of_networkx
from vcolor._graph.packbits import parts_of_packbits
from vcolor._graph.packed_rows import PackedRows
from vcolor._graph.pandas_types import is_frame
from vcolor._graph.parts import Parts
from vcolor._graph.structure import entry_rows, smaller_layout
from vcolor._graph.weights import GivenWeights, resolve_weights

# A Graph, or whatever it is made from.
GraphLike: TypeAlias = Any


class Graph:
    """An undirected graph with labeled vertices and weighted edges. It cannot be changed.

    Every function that takes a graph converts it with this class, so build one yourself only
    to convert once for many calls, or to start from a list of edges. It keeps neighbor lists or
    a bit for each pair of vertices, whichever is smaller.

    Parameters
    ----------
    data : matrix, data frame, dict, or a graph of networkx, igraph or rustworkx
        A square matrix has an edge wherever it has an entry, in either direction, off its
        diagonal. The entries of a dense matrix are its nonzeros; those of a sparse matrix are
        what it stores, zeros included. Their values are the weights, which count only in calls
        with ``weighted=True``. The graph shares no memory with `data`.

        A pandas frame is a matrix whose rows and columns are matched by label, or a table of
        edges. A dict gives each vertex its neighbors, or a dict of them and their weights.

    Examples
    --------
    >>> import vcolor
    >>> graph = vcolor.Graph([[0, 2, 0], [0, 0, 5], [0, 0, 0]])
    >>> graph
    <Graph with 3 vertices and 2 edges>
    >>> graph.adjacency.toarray()
    array([[0, 2, 0],
           [2, 0, 5],
           [0, 5, 0]])
    >>> vcolor.Graph({"art": ["law", "math"], "music": []}).labels
    ('art', 'music', 'law', 'math')
    """

    _parts: Parts

    def __init__(self, data: GraphLike) -> None:
        self._take(data._parts if isinstance(data, Graph) else parts_of(data))

    @classmethod
    def from_edges(
        cls,
        edges: ArrayLike | Iterable[Iterable[Hashable]],
        weights: ArrayLike | Iterable[float] | None = None,
        n_vertices: int | None = None,
    ) -> "Graph":
        """Build a graph from its edges.

        Parameters
        ----------
        edges : (m, 2) array, data frame, or iterable of pairs or of (u, v, weight)
            A numeric array holds vertex indices, from 0. Other pairs hold labels, and the
            vertices are just those that they name: in increasing order if all are integers,
            and otherwise as they first appear. Self-loops are dropped with a warning.
            A frame of two columns is an array; a wider one names its source and target.
        weights : (m,) array_like, optional
            The weight of each edge; 1 by default.
        n_vertices : int, optional
            The number of vertices, isolated ones included. With it, `edges` always holds indices.

        Returns
        -------
        Graph

        Examples
        --------
        >>> import vcolor
        >>> vcolor.Graph.from_edges([("math", "art"), ("art", "law")]).labels
        ('math', 'art', 'law')
        >>> vcolor.Graph.from_edges([(0, 1), (1, 2)], weights=[0.5, 2], n_vertices=5)
        <Graph with 5 vertices and 2 edges>
        """
        is_table = is_frame(edges) and len(edges.columns) != 2  # type: ignore[union-attr]
        convert = parts_of_edge_frame if is_table else parts_of_edges
        return cls._from_parts(convert(edges, weights, n_vertices))

    @classmethod
    def from_networkx(cls, G: Any, weight: Hashable | None = "weight") -> "Graph":
        """Convert a networkx graph, keeping its nodes as labels, in its order.

        Parameters
        ----------
        G : networkx graph
            Directions are ignored, parallel edges become one with the sum of their weights, and
            self-loops are dropped with a warning.
        weight : hashable or None
            The edge attribute that holds the weight. Without it, an edge weighs 1.

        Returns
        -------
        Graph

        Examples
        --------
        >>> import networkx, vcolor
        >>> vcolor.Graph.from_networkx(networkx.path_graph("abc")).labels
        ('a', 'b', 'c')
        """
        return cls._from_parts(edges_of_networkx(G, weight).parts())

    @classmethod
    def from_packed(cls, rows: ArrayLike) -> "Graph":
        """Build a dense graph from its adjacency matrix at a bit an entry.

        Parameters
        ----------
        rows : (n, ceil(n / 8)) ndarray of uint8
            What ``numpy.packbits(adjacency, axis=1)`` gives in its default bit order, for up to
            4 GiB of rows. They can be packed a block at a time, and are copied but never unpacked.
            As in any matrix, an entry in either direction is an edge, and the diagonal is ignored.

        Returns
        -------
        Graph

        Examples
        --------
        >>> import numpy as np, vcolor
        >>> hours = np.arange(24)
        >>> vcolor.Graph.from_packed(np.packbits(abs(hours - hours[:, None]) < 3, axis=1))
        <Graph with 24 vertices and 45 edges>
        """
        return cls._from_parts(parts_of_packbits(rows))

    @property
    def n_vertices(self) -> int:
        """The number of vertices."""
        return len(self._parts.labels)

    @property
    def n_edges(self) -> int:
        """The number of edges, each counted once."""
        return self._parts.structure.n_entries // 2

    @property
    def labels(self) -> Sequence[Hashable]:
        """The label of each vertex: a range, or else a tuple."""
        return self._parts.labels

    @property
    def adjacency(self) -> sparse.csr_array:
        """The weights, as a symmetric and read-only CSR array of int64 or float64.

        Where weighted calls refuse the input, this still has every edge: it holds the largest
        of a pair's weights, the modulus of a complex one, and NaN for what is not a number.
        It takes 24 bytes an edge, and is refused beyond 200 million edges.
        """
        # A new wrapper each time, because SciPy's in-place methods rebind its attributes.
        arrays = (self._resolved[0].view(), self._indices, self._indptr)
        matrix = sparse.csr_array(arrays, shape=(self.n_vertices, self.n_vertices))
        matrix.has_canonical_format = True
        return matrix

    @property
    def _indptr(self) -> np.ndarray:
        return self._parts.structure.indptr.view()

    @property
    def _indices(self) -> np.ndarray:
        return self._parts.structure.indices.view()

    def _layout(self) -> Adjacency:
        """A new one for each call, so that what the searches derive from it ends with them."""
        return self._parts.structure.for_searches()

    def _edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The lower and the higher end of each edge, in sorted order."""
        rows, columns = entry_rows(self._indptr), self._indices
        is_upper = rows < columns
        return rows[is_upper], columns[is_upper]

    def _weights(self) -> np.ndarray:
        """The data of `adjacency`, for weighted calls: refuses weights that cannot be used."""
        values, fault = self._resolved
        if fault:
            raise ValueError(fault)
        return values.view()

    @cached_property
    def _resolved(self) -> tuple[np.ndarray, str | None]:
        values, fault = resolve_weights(*self._parts)
        return read_only(values), fault

    @classmethod
    def _from_parts(cls, parts: Parts) -> "Graph":
        """Take over parts that no one else holds, without checking them."""
        graph = cls.__new__(cls)
        graph._take(parts)
        return graph

    def __getstate__(self) -> tuple[Any, ...]:
        """Plain tuples, so that a pickle names no private class."""
        structure, weights, labels = self._parts
        return structure.arrays, weights and tuple(weights), labels

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        arrays, weights, labels = state
        structure = PackedRows(*arrays) if len(arrays) == 1 else Adjacency(*arrays)
        self._take(Parts(structure, weights and GivenWeights(*weights), labels))

    def _take(self, parts: Parts) -> None:
        structure = smaller_layout(parts.structure)
        for array in structure.arrays:
            read_only(array)
        vars(self).clear()
        vars(self)["_parts"] = parts._replace(structure=structure)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Graph cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Graph cannot be changed")

    def __repr__(self) -> str:
        return f"<Graph with {self.n_vertices} vertices and {self.n_edges} edges>"


def as_graph(data: GraphLike) -> Graph:
    """Convert any accepted form of graph; a Graph is returned as it is."""
    return data if isinstance(data, Graph) else Graph(data)
