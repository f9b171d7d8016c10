"""The statement of a frequency assignment problem."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from vcolor._arguments.arrays import as_integers, as_mask
from vcolor._arguments.by_label import PerVertex, in_vertex_order
from vcolor._frequencies.arguments import (
    as_channels,
    as_pair_graph,
    count_carriers,
    given_labels,
    in_one_order,
    over_all_carriers,
)
from vcolor._frequencies.channels import Pairs
from vcolor._graph import Array, GraphLike
from vcolor._graph.graph import read_only
from vcolor._graph.structure import entry_rows
from vcolor._wording import shown


class FrequencyProblem:
    """Carriers that each need a channel, and what it costs when their channels are close.

    The three matrices are (n, n), dense or sparse, and are read like the weights of a graph: the
    diagonal is ignored, and each pair counts once, whether it is given in one direction or both.
    Interference that differs by direction is given as ``W + W.T``.

    Parameters
    ----------
    channels : (k,) array_like of int
        The channel numbers, in any order. There may be gaps.
    co_channel, adjacent_channel : matrix, optional
        A pair's interference when its channel numbers are equal, and when they differ by one.
        The terms are added up, so give them on a linear scale and not in dB.
    separation : matrix, optional
        The least difference between a pair's channel numbers. Both directions must hold.
    allowed : (n, k) array_like of bool, or mapping from label to a list of channels, optional
        Which of `channels` each carrier may take. One that a mapping leaves out may take any.
    labels : sequence, optional
        A name for each carrier. Data frames, dicts and labeled graphs are matched to the names,
        and to each other, by label. With `labels`, they may leave out carriers that are in no
        pair. Without it, the names come from a data frame or a dict, and else are 0..n-1; a
        `Graph` or a networkx graph supplies them only if `allowed` is given by label too.

    Attributes
    ----------
    channels, allowed : ndarray
        Read-only.
    co_channel, adjacent_channel, separation : scipy.sparse.csr_array
        Symmetric copies.
    labels : sequence
    n_carriers : int

    See Also
    --------
    assign_frequencies, read_cost259

    Examples
    --------
    >>> import vcolor
    >>> problem = vcolor.FrequencyProblem(
    ...     [10, 11, 12],
    ...     adjacent_channel=[[0, 0.25], [0.25, 0]],
    ...     separation=[[0, 1], [1, 0]],
    ... )
    >>> problem
    <FrequencyProblem with 2 carriers and 3 channels>
    """

    def __init__(
        self,
        channels: ArrayLike,
        co_channel: GraphLike = None,
        adjacent_channel: GraphLike = None,
        separation: GraphLike = None,
        allowed: PerVertex | None = None,
        *,
        labels: Sequence[Hashable] | None = None,
    ) -> None:
        self._channels = read_only(as_channels(channels))
        given = {
            "co_channel": co_channel,
            "adjacent_channel": adjacent_channel,
            "separation": separation,
        }
        graphs = {
            name: as_pair_graph(name, data) for name, data in given.items() if data is not None
        }
        if not graphs and allowed is None and labels is None:
            raise ValueError(
                "give at least one of co_channel, adjacent_channel, separation, allowed"
            )
        matrices = {}
        if labels is not None:
            for name, graph in list(graphs.items()):
                if (matrix := over_all_carriers(given[name], graph, labels)) is not None:
                    matrices[name] = matrix
                    del graphs[name]
        n_by_shape = count_carriers(given, graphs, allowed, labels)
        if labels is None:
            labels = given_labels(given, graphs, allowed)

        self._labels: Sequence[Hashable] = range(n_by_shape) if labels is None else tuple(labels)
        n = len(self._labels)
        self._allowed = read_only(
            np.ones((n, len(self._channels)), bool)
            if allowed is None
            else as_mask(allowed, self._labels, self._channels.tolist())
        )
        for carrier in np.flatnonzero(~self._allowed.any(1)):
            raise ValueError(f"carrier {shown(self._labels[carrier])} has no allowed channel")
        matrices |= in_one_order(given, graphs, self._labels)
        self._pairs = _merged([matrices.get(name, csr_array((n, n))) for name in given])

    @property
    def channels(self) -> Array:
        return self._channels.view()

    @property
    def allowed(self) -> Array:
        return self._allowed.view()

    @property
    def labels(self) -> Sequence[Hashable]:
        return self._labels

    @property
    def n_carriers(self) -> int:
        return len(self._labels)

    @property
    def co_channel(self) -> csr_array:
        return self._matrix(self._pairs.interference[0])

    @property
    def adjacent_channel(self) -> csr_array:
        return self._matrix(self._pairs.interference[1])

    @property
    def separation(self) -> csr_array:
        return self._matrix(self._pairs.separation)

    def _matrix(self, values: Array) -> csr_array:
        arrays = (values, self._pairs.indices, self._pairs.indptr)
        matrix = csr_array(arrays, shape=(self.n_carriers,) * 2, copy=True)
        matrix.eliminate_zeros()
        return matrix

    def evaluate(self, channels: PerVertex) -> tuple[float, int]:
        """Recount a plan.

        Parameters
        ----------
        channels : (n,) array_like of int, or mapping from label to channel
            The channel number of each carrier. A number that the problem lacks is an error.

        Returns
        -------
        interference : float
            The sum over all pairs of carriers.
        violations : int
            The pairs that are too close, plus the carriers on a channel that `allowed` forbids.

        Examples
        --------
        >>> import vcolor
        >>> problem = vcolor.FrequencyProblem(
        ...     [10, 11, 12], adjacent_channel=[[0, 0.25], [0, 0]], separation=[[0, 2], [0, 0]]
        ... )
        >>> problem.evaluate([10, 11]), problem.evaluate([10, 12])
        ((0.25, 1), (0.0, 0))
        """
        plan = as_integers("channels", in_vertex_order("channels", channels, self._labels))
        if plan.shape != (self.n_carriers,):
            raise ValueError(f"a plan must have shape ({self.n_carriers},), not {plan.shape}")
        terms, violations = self._faults(plan)
        return float(terms.sum()), violations

    def _faults(self, plan: Array) -> tuple[Array, int]:
        """The interference of each pair that may have any, and the number of violations."""
        blocked = ~self._allowed[np.arange(len(plan)), self._columns(plan)]
        indptr, columns, interference, separation = self._pairs
        rows = entry_rows(indptr)
        once = rows < columns
        gaps = np.abs(plan[rows] - plan[columns])
        terms = np.concatenate([interference[gap][once & (gaps == gap)] for gap in (0, 1)])
        return terms, int(np.count_nonzero(once & (gaps < separation)) + blocked.sum())

    def _columns(self, plans: Array) -> Array:
        """The position in `channels` of each channel number in `plans` (..., n)."""
        order = self._channels.argsort()
        columns = order[self._channels[order].searchsorted(plans).clip(max=len(order) - 1)]
        for where in np.argwhere(self._channels[columns] != plans):
            carrier, channel = self._labels[where[-1]], plans[tuple(where)]
            raise ValueError(f"carrier {carrier!r} has the unknown channel {channel}")
        return columns

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_pairs": tuple(self._pairs)}  # a pickle names no private class

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _pairs=Pairs(*state["_pairs"]))
        self._channels, self._allowed = read_only(self._channels), read_only(self._allowed)

    def __repr__(self) -> str:
        return (
            f"<FrequencyProblem with {self.n_carriers} carriers and {len(self.channels)} channels>"
        )


def _merged(matrices: list[csr_array]) -> Pairs:
    union = sum((matrix != 0 for matrix in matrices[1:]), matrices[0] != 0)
    union.sort_indices()
    rows = entry_rows(union.indptr)
    values = np.zeros((3, len(rows)))
    if len(rows):
        values[:] = [matrix[rows, union.indices] for matrix in matrices]
    return Pairs(
        union.indptr, union.indices, values[:2], values[2].clip(max=2**62).astype(np.int64)
    )
