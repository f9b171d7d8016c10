"""After every move, the vertices that have a color obey the rules of their kind."""

import numpy as np
import pytest
from derivative_reference import is_acyclic, is_star, is_two_sided, masks, neighbor_lists
from hypothesis import assume, given
from hypothesis import strategies as st
from patterns import seeds

from vcolor import Graph
from vcolor._derivatives.acyclic_eviction import AcyclicEviction
from vcolor._derivatives.eviction import within
from vcolor._derivatives.orientations import Edges
from vcolor._derivatives.splits import Colors
from vcolor._derivatives.star_eviction import StarEviction
from vcolor._derivatives.two_sided_eviction import TwoSidedEviction


def moves(search, k, rng):
    """Yields which vertices have a color."""
    for _ in range(60):
        if search.n_waiting:
            search._place(search._queue.popleft(), rng.lognormal(0, 0.5, k))
            assert sorted(search._queue) == np.flatnonzero(search.colors == k).tolist()
            yield search.colors < k


@pytest.mark.parametrize(
    ("kind", "is_valid"), [(StarEviction, is_star), (AcyclicEviction, is_acyclic)]
)
@given(masks(16, square=True), st.integers(1, 6), seeds)
def test_a_hessian(kind, is_valid, mask, k, seed):
    assume(k < len(mask))
    graph, rng = Graph(mask), np.random.default_rng(seed)
    search = kind(graph._layout(), Edges(graph), within(rng.permutation(len(mask)), k), rng)
    for kept in moves(search, k, rng):
        assert is_valid(neighbor_lists(mask[kept][:, kept]), search.colors[kept])


@given(masks(9), st.integers(0, 3), st.integers(0, 3), seeds)
def test_a_jacobian(mask, width, height, seed):
    (m, n), rng = mask.shape, np.random.default_rng(seed)
    assume(width < n or height < m)
    graph = Graph(np.block([[np.zeros((n, n)), mask.T], [mask, np.zeros((m, m))]]))
    start = Colors(np.arange(n), np.arange(m))
    search = TwoSidedEviction(graph._layout(), Edges(graph), start, (width, height), rng)
    for kept in moves(search, 1 + width + height, rng):
        columns, rows = search.sides.columns[kept[:n]], search.sides.rows[kept[n:]]
        assert is_two_sided(mask[kept[n:]][:, kept[:n]], columns, rows)
        assert (columns < width).all() and (rows < height).all()
