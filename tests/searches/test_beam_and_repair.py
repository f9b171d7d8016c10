import numpy as np
import pytest
from coloring_reference import applies, cost_of, generators, plain_objective, random_task
from hypothesis import given, settings
from patterns import stencil_columns

import vcolor
from vcolor._frequencies.channels import channel_objective
from vcolor._scheduler import Meter
from vcolor._searches.beam import Beam
from vcolor._searches.repair import Repair


@pytest.mark.parametrize("k", [4, 5, 6])
def test_a_beam_colors_a_stencil_and_gives_up_below_its_clique(k):
    graph, meter = vcolor.Graph(stencil_columns(20)), Meter(max_moves=10**6)
    beam = Beam(random_task(plain_objective(graph, k), np.random.default_rng(0)))
    assert applies(Beam, beam.objective)
    beam.start()
    beam.advance(meter)
    assert beam.finished
    assert not len(beam.best.colors) if k == 4 else cost_of(graph, beam.best.colors) == 0


def planted_network(rng, n=60, n_channels=12):
    """Many separations, all of which one hidden plan keeps."""
    hidden = rng.integers(n_channels, size=n)
    gaps = np.abs(hidden[:, None] - hidden)
    separation = np.triu(np.minimum(gaps, rng.choice([0, 1, 2], (n, n), p=[0.7, 0.2, 0.1])))
    co_channel = np.triu(rng.random((n, n)), 1)
    return vcolor.FrequencyProblem(range(n_channels), co_channel=co_channel, separation=separation)


@settings(max_examples=10)
@given(generators)
def test_a_repair_leaves_no_violation_and_keeps_the_turn(rng):
    problem, meter = planted_network(rng), Meter()
    objective, color_of, _ = channel_objective(problem.channels, problem._pairs, problem.allowed)
    meter.pause_at, repair = 7, Repair(random_task(objective, rng), 1e6)
    while not repair.finished:
        repair.advance(meter)
    colors, score = repair.best
    assert problem.evaluate(color_of.searchsorted(colors))[1] == 0
    assert (score, meter.pause_at) == (objective.score(colors[None])[0], 7)


def test_the_default_effort_gives_swisscom_a_valid_plan(data):
    problem = vcolor.read_cost259(data / "cost259" / "Swisscom.scen")
    assert vcolor.assign_frequencies(problem, rng=0).violations == 0
