"""How the automatic method's genetic algorithm gets out of a stall."""

import numpy as np
import pytest
from coloring_reference import plain_objective, random_task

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
