"""How the automatic method's genetic algorithm gets out of a stall."""

from unittest import mock

import numpy as np
import pytest
from coloring_reference import plain_objective, random_task
from scipy import sparse

import vcolor
from vcolor._searches.descent_hybrid import tournament
from vcolor._searches.tabu_hybrid import TabuHybrid

BOARD = plain_objective(vcolor.generators.queen(5), 6)


@pytest.mark.parametrize(("diversity", "at_once"), [(0.5, False), (0.0, True)])
def test_a_population_that_sits_at_one_conflict_starts_again(diversity, at_once):
    search = TabuHybrid(random_task(BOARD, np.random.default_rng(0)))
    search.diversity = diversity
    generation = next(index for index in range(100) if search.restarts(np.ones(4, int)))
    assert (generation == 0) == at_once
    assert search.length_factor > 1


@pytest.mark.parametrize(
    ("scores", "mates"), [([5, 1, 7, 3, 3], [4, 4, 1, 1, 3]), ([1, 9], [1, 0]), ([9, 1], [1, 0])]
)
def test_a_mate_is_the_better_of_two_other_members(scores, mates):
    assert tournament(np.array(scores)).tolist() == mates


def test_the_tabu_hybrid_takes_part_on_a_lattice_with_signed_weights():
    """Annealing alone seldom finds the best cut of such a spin glass."""
    ring = sparse.eye_array(30, k=1) + sparse.eye_array(30, k=29)
    torus = sparse.csr_array(sparse.kronsum(ring, ring))
    torus.data = np.random.default_rng(0).choice([-1.0, 1.0], torus.nnz)
    with mock.patch.object(
        TabuHybrid, "start", autospec=True, side_effect=TabuHybrid.start
    ) as start:
        vcolor.k_color(torus + torus.T, 2, weighted=True, max_moves=100_000, rng=0)
    assert start.called
