from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from graph_reference import as_edges, edges

from vcolor import generators, read_graph
from vcolor.generators import flat, geometric, gnp, mycielski, queen


@pytest.mark.parametrize("make", [gnp, geometric, lambda n, p, rng: flat(n, 4, p, rng=rng)])
def test_seeds_and_extremes(make):
    assert edges(make(30, 0.3, rng=1)) == edges(make(30, 0.3, rng=np.random.default_rng(1)))
    assert edges(make(30, 0.3, rng=1)) != edges(make(30, 0.3, rng=2))
    for n, p in (0, 1), (1, 1), (9, 0), (9, 1e-300):
        graph = make(n, p, rng=0)
        assert (graph.n_vertices, graph.n_edges) == (n, 0)


def test_gnp_draws_every_pair_alike(monkeypatch):
    monkeypatch.setattr(generators, "_BLOCK_EDGES", 4)
    share = np.mean([gnp(6, 0.3, rng=seed).adjacency.toarray() for seed in range(500)], axis=0)
    assert np.allclose(share, 0.3 * (1 - np.eye(6)), atol=0.07)
    assert gnp(9, 1).n_edges == 36


def test_gnp_on_many_vertices():
    assert gnp(10**6, 2e-8, rng=0).n_edges == pytest.approx(10_000, rel=0.04)


def test_geometric():
    points = np.random.default_rng(3).random((40, 2))
    near = [(u, v) for u, v in combinations(range(40), 2) if np.hypot(*points[u] - points[v]) < 0.3]
    assert edges(geometric(40, 0.3, rng=3)) == as_edges(near)


@pytest.mark.parametrize(("n", "k"), [(60, 5), (62, 5), (7, 1), (3, 8)])
def test_flat(n, k):
    # The same seed deals the same classes, which are the cliques of the complement at p = 1.
    classes = np.unique(flat(n, k, 1, rng=0).adjacency.toarray() == 0, axis=0)
    sizes = classes.sum(axis=1)
    assert (len(classes), sizes.sum()) == (min(n, k), n)
    assert np.ptp(sizes) <= 1
    neighbors = flat(n, k, 0.4, rng=0).adjacency @ classes.T
    assert not neighbors[classes.T].any()
    assert (abs(neighbors - 0.4 * sizes)[~classes.T] < (2 if n % k else 1)).all()


@pytest.mark.parametrize("n", range(6))
def test_queen(n):
    moves = [
        (u, v)
        for u, v in combinations(range(n * n), 2)
        for down, across in [(abs(u // n - v // n), abs(u % n - v % n))]
        if down == across or 0 in (down, across)
    ]
    assert edges(queen(n)) == as_edges(moves)


@pytest.mark.parametrize("order", range(1, 6))
def test_mycielski(order):
    assert edges(mycielski(order)) == as_edges(nx.mycielski_graph(order + 1).edges)


def test_numbered_as_the_dimacs_files(data):
    for name, graph in ("myciel3", mycielski(3)), ("myciel6", mycielski(6)), ("queen9_9", queen(9)):
        assert (read_graph(data / "dimacs" / f"{name}.col").adjacency != graph.adjacency).nnz == 0


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (gnp, (-1, 0.5), "n must"),
        (gnp, (2.5, 0.5), "n must"),
        (gnp, (5, 1.5), "p must"),
        (gnp, (5, "half"), "p must"),
        (gnp, (10**6, 0.5), "limit"),
        (geometric, (5, np.nan), "radius must"),
        (geometric, (10**6, 0.5), "limit"),
        (flat, (5, 0, 0.5), "k must"),
        (flat, (10**6, 3, 0.5), "limit"),
        (queen, (10**4,), "limit"),
        (mycielski, (0,), "order must"),
        (mycielski, (10**9,), "limit"),
    ],
)
def test_bad_arguments(make, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        make(*arguments)


def test_only_the_generators_are_listed():
    assert dir(generators) == ["flat", "geometric", "gnp", "mycielski", "queen"]
