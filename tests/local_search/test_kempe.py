"""Kempe chains, and the moves among proper colorings, against recounts."""

import networkx as nx
import numpy as np
import pytest
from coloring_reference import (
    coloring_objective,
    cost_of,
    generators,
    meets,
    priced,
    random_graph,
    random_terms,
)
from hypothesis import given
from hypothesis import strategies as st

import vcolor
from vcolor._arguments.constraints import as_constraints
from vcolor._arguments.cost_terms import CostTerms
from vcolor._cost_matrix.price_table import PriceTable
from vcolor._local_search.group_moves import apply_moves
from vcolor._local_search.kempe import insert_by_chains, kempe_chains, random_mates
from vcolor._local_search.proper_moves import ProperMoves
from vcolor._searches.kempe_balancing import flip_toward_bounds

KINDS = ["chains", "ejections", "swaps"]


def planted(rng, names=(), density=None):
    """A graph, k, a proper coloring, and constraints that it meets narrowly."""
    n, k = rng.integers(6, 30), int(rng.integers(2, 7))
    colors = rng.permutation(n) % k
    upper = np.triu(rng.random((n, n)) < (density or rng.random())) & (colors[:, None] != colors)
    sizes = rng.integers(4, size=n) + (np.arange(n) == 0)
    chosen = {
        "allowed": {"allowed": (rng.random((n, k)) < 0.7) | (colors[:, None] == np.arange(k))},
        "capacity": {
            "capacity": np.bincount(colors, sizes) + rng.integers(3, size=k),
            "sizes": sizes,
        },
        "equitable": {"equitable": True},
    }
    constraints = {key: value for name in names for key, value in chosen[name].items()}
    return vcolor.Graph(upper * rng.integers(1, 9, (n, n))), k, colors, constraints


def moves_on(graph, k, colors, terms, constraints, rng, size=3):
    objective, unit = CostTerms(graph, k, **terms).scaled()
    names = ("fixed", "allowed", "capacity", "sizes")
    given = as_constraints(graph, k, *map(constraints.get, names), "equitable" in constraints)
    return ProperMoves(
        PriceTable(given.imposed_on(objective, k), np.tile(colors, (size, 1))), rng
    ), unit


@given(generators)
def test_chains_are_the_components_of_two_classes(rng):
    graph, k = random_graph(rng, 20, 0.2), int(rng.integers(1, 6))
    colors = rng.integers(k, size=(3, 20))
    others = np.take_along_axis(random_mates(3, k, rng), colors, 1)
    chains = kempe_chains(graph._layout(), colors, others).reshape(3, 20)
    assert len(np.unique(chains)) == sum(len(np.unique(each)) for each in chains)
    for own, other, found in zip(colors, others, chains, strict=True):
        links = graph.adjacency.toarray() * (other[:, None] == own) * (other != own)
        expected = nx.connected_components(nx.from_numpy_array(links))
        assert {frozenset(np.flatnonzero(found == each)) for each in found} == set(
            map(frozenset, expected)
        )


@given(st.sets(st.sampled_from(["allowed", "capacity", "equitable"])), generators)
def test_steps_keep_the_members_valid_and_their_costs_true(names, rng):
    graph, k, colors, constraints = planted(rng, sorted(names))
    terms = random_terms(rng, graph.n_vertices, k)
    moves, unit = moves_on(graph, k, colors, terms, constraints, rng)
    table = moves.table
    for step in range(12):
        apply_moves(table, getattr(moves, KINDS[step % 3])(rng.choice([0, 1, 100]) / unit), rng)
        if step == 6:
            table.copy_members([0], [2])
        members = table.colors.reshape(3, -1)
        assert not cost_of(graph, members).any() and meets(members, k, **constraints).all()
        assert table.costs * unit == pytest.approx(priced(graph, members, k, **terms), abs=1e-9)


@given(st.sampled_from(["chains", "swaps"]), generators)
def test_a_cold_step_proposes_only_trades_that_gain(kind, rng):
    graph, k, colors, _ = planted(rng)
    terms = {"proximity": [9, 4, 1], "color_costs": rng.integers(9, size=(len(colors), k))}
    slots, targets, groups, _ = getattr(moves_on(graph, k, colors, terms, {}, rng, 1)[0], kind)(0)
    for group in np.unique(groups):
        moved = colors.copy()
        moved[slots[groups == group]] = targets[groups == group]
        assert not cost_of(graph, moved)
        assert priced(graph, moved, k, **terms) <= priced(graph, colors, k, **terms)


def test_exactly_full_classes_still_trade_vertices():
    n, rng = 60, np.random.default_rng(0)
    costs = {"color_costs": np.arange(3) != (np.arange(n) // 20)[:, None]}
    graph, colors = vcolor.Graph(np.zeros((n, n))), np.arange(n) % 3
    moves, _ = moves_on(graph, 3, colors, costs, {"equitable": True}, rng)
    for _ in range(30):
        apply_moves(moves.table, moves.chains(0.01), rng)
    assert not moves.table.costs.any()


@given(st.booleans(), generators)
def test_an_insertion_keeps_the_coloring_proper(has_lists, rng):
    graph, k, colors, constraints = planted(rng, ["allowed"] * has_lists)
    waiting = rng.choice(len(colors), 4, replace=False)
    colors[waiting] = k
    insert_by_chains(coloring_objective(graph, k, **constraints), colors, waiting, rng)
    placed = colors < k
    assert set(np.flatnonzero(~placed)) <= set(waiting)
    assert not cost_of(graph, np.where(placed, colors, k + np.arange(len(colors))))
    assert not has_lists or constraints["allowed"][placed, colors[placed]].all()


@given(st.sets(st.sampled_from(["allowed", "capacity"])), generators)
def test_balancing_keeps_the_members_proper_and_never_loses_ground(names, rng):
    graph, k, _, constraints = planted(rng, [*sorted(names), "equitable"], density=0.1)
    objective = coloring_objective(graph, k, **constraints)
    lists = {name: constraints[name] for name in constraints.keys() & {"allowed"}}
    members = np.tile(vcolor.k_color(graph, k, **lists, rng=rng).colors, (3, 1))

    def squares():
        return sum((each.excess(each.loads(members)) ** 2).sum(1) for each in objective.bounds)

    for _ in range(5):
        before = squares()
        flip_toward_bounds(objective, members, rng)
        assert (squares() <= before + 1e-4).all()
        assert not cost_of(graph, members).any() and meets(members, k, **lists).all()
