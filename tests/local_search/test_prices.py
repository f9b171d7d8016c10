"""The smoothed cover against SciPy's linear program, and the pool of sets that it judges."""

import numpy as np
import pytest
from coloring_reference import generators
from hypothesis import given
from scipy import optimize, sparse

from vcolor._local_search.prices import smoothed_cover
from vcolor._local_search.set_pool import SetPool
from vcolor._scheduler import Meter


def pool_of(sets, n, rng):
    padded = np.array([[*members] + [n] * (n - len(members)) for members in sets])
    pool = SetPool(n, n, effort=1)
    pool.add(padded, np.ones(n), rng, Meter())
    return pool


@given(generators)
def test_prices_and_shares_come_near_the_optimum_of_the_linear_program(rng):
    n, ceilings = 12, rng.uniform(0.4, 1, 12)
    sets = (rng.random((20, n)).argsort(1) < rng.integers(2, 5, (20, 1))).astype(np.float32)
    best = optimize.linprog(-np.ones(n), sets, np.ones(20), bounds=[(0, c) for c in ceilings])
    prices = np.full(n, 0.25)
    for sharpness in (10, 40, 160):
        shares, prices = smoothed_cover(sparse.csr_array(sets), prices, ceilings, sharpness, 300)
    alone = np.maximum(1 - shares @ sets, 0)
    assert (sets @ prices).max() < 1.01
    assert prices.sum() == pytest.approx(-best.fun, rel=0.03)
    assert shares.sum() + alone @ ceilings == pytest.approx(-best.fun, rel=0.03)


def test_the_largest_set_is_passed_over_if_it_spoils_the_others():
    rows = np.arange(20).reshape(5, 4)
    pool = pool_of([rows[:, 0], *rows], 20, np.random.default_rng(0))
    assert pool.largest_size == 5
    assert pool.choose(np.ones(20), 20, Meter()).tolist() in rows.tolist()


@given(generators)
def test_a_packing_has_whole_sets_of_the_pool_until_none_fits(rng):
    sets = {frozenset(rng.choice(15, rng.integers(1, 5), replace=False)) for _ in range(25)}
    k = int(rng.integers(1, 9))
    pool = pool_of([*sets, *sets], 15, rng)
    assert len(pool) == len(sets)
    gone = rng.random(15) < 0.1
    pool.drop_those_with(gone, Meter())
    sets = {members for members in sets if not gone[list(members)].any()}
    for colors in pool.packings(4, k, np.ones(15), rng, Meter()):
        classes = [frozenset(np.flatnonzero(colors == c)) for c in range(colors.max() + 1)]
        assert set(classes) <= sets
        assert len(classes) <= k
        assert len(classes) == k or all((colors[list(members)] >= 0).any() for members in sets)
