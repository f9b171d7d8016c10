import re

import numpy as np
import pytest
from format_samples import SAVED_AS, SCENARIO, save

from vcolor import read_cost259
from vcolor._formats.read import read_file


@pytest.mark.parametrize("way", SAVED_AS)
def test_scenario(tmp_path, way):
    scenario = read_file(save(tmp_path, SAVED_AS[way](SCENARIO)))
    assert scenario.labels == ((7, 0), (7, 1), (3, 0), (9, 0), (9, 1))
    assert scenario.channels.tolist() == [10, 11, 13, 14, 15, 16]
    assert np.argwhere(~scenario.allowed).tolist() == [[2, 0], [2, 5]]
    assert scenario.separation.toarray().tolist() == [
        [0, 3, 2, 4, 1],
        [3, 0, 2, 5, 0],
        [2, 2, 0, 0, 0],
        [4, 5, 0, 0, 3],
        [1, 0, 0, 3, 0],
    ]
    co_channel, adjacent = np.zeros((2, 5, 5))
    co_channel[:2, 2], co_channel[:2, 3:], adjacent[:2, 2] = 0.5, 0.125, 0.25
    assert np.array_equal(scenario.co_channel.toarray(), co_channel + co_channel.T)
    assert np.array_equal(scenario.adjacent_channel.toarray(), adjacent + adjacent.T)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("TYPE SCENARIO", "TYPE ASSIGNMENT", "line 1: only TYPE SCENARIO"),
        ("text|", "text", "line 3: .*not closed"),
        ("SPECTRUM (10, 16);", "", "line 2: .*no SPECTRUM"),
        ("(10, 16)", "(16, 10)", "line 5: .*no usable channel"),
        ("(10, 16)", "(10, 1000000000000)", "line 5: .*limit"),
        ("(10, 16);", "(10, 16)", "line 5: .*does not end in ';'"),
        ("4 1 5 0", "4 1 5", "line 9: .*4 whole numbers"),
        ("HANDOVER_SEPARATION 4 1 5 0;", "", "line 19: .*no HANDOVER_SEPARATION"),
        ("B; 1; 2;", "B; 1; -2;", "line 14: the demand"),
        ("B; 1; 2;", "B; 1; 1000000000;", "line 11: .*limit"),
        ("B; 1; 2;", "B; 2;", "line 14: expected a cell"),
        ("9 { B", "7 { B", "line 14: .*twice"),
        ("(1, 2);", "(1, 2) LBC 10;", "line 12: expected 'LOC"),
        ("LBC 10 16", "LBC 10 11 13 14 15 16", "line 13: .*no allowed channel"),
        ("LBC", "LCB", "line 13: expected LOC or LBC"),
        ("DA 0.125;", "UA 0.125;", "line 19: UA rates interference by uplink area"),
        ("DA 0.125;", "DA 0.125; dt 0.5;", "line 19: dt rates .*only DA"),
        ("7 9 {", "7 8 {", "line 19: unknown cell '8'"),
        ("7 9 {", "7 3 {", "line 19: .*twice"),
        ("DA 0.125;", "DA nan;", "line 19: DA must"),
        ("DA 0.125;", "DA 0.125", "line 19: .*does not end in ';'"),
        ("S 0; }\n}", "S 0; }", "line 20: .*truncated"),
    ],
)
def test_broken_scenarios(tmp_path, old, new, message):
    with pytest.raises(ValueError, match=message):
        read_cost259(save(tmp_path, SCENARIO.replace(old, new)))


def test_a_graph_is_sent_to_read_graph(tmp_path):
    with pytest.raises(ValueError, match="use read_graph"):
        read_cost259(save(tmp_path, "p edge 2 1\ne 1 2\n"))


def test_both_directions(tmp_path):
    text = SCENARIO.replace("  9 3 {", "  3 7 { S 1; DA 1; }\n  9 3 {")
    problem = read_cost259(save(tmp_path, text))
    assert (problem.co_channel[0, 2], problem.separation[0, 2]) == (1.5, 1)


def test_each_direction_meets_the_threshold_on_its_own(tmp_path):
    text = SCENARIO.replace("  9 3 {", "  3 7 { DA 0.375 0.25; }\n  9 3 {")
    text = text.replace("  SPECTRUM", "  MINIMAL_SIGNIFICANT_INTERFERENCE 0.375;\n  SPECTRUM")
    problem = read_cost259(save(tmp_path, text))
    assert problem.co_channel[[0, 0], [2, 3]].tolist() == [0.875, 0]
    assert problem.adjacent_channel.nnz == 0


@pytest.mark.parametrize("own", [2, 5])
def test_a_cell_may_have_its_own_separation(tmp_path, own):
    problem = read_cost259(save(tmp_path, SCENARIO.replace("B; 1; 2;", f"B; 1; 2; CCS {own};")))
    assert (problem.separation[3, 4], problem.separation[0, 1]) == (own, 3)


def test_the_record_plan_has_its_published_cost(data):
    problem = read_cost259(data / "cost259" / "siemens1.scen")
    cells = re.findall(r"(\d+) \{(.*)\}", (data / "cost259" / "siemens1.ass").read_text())
    channels = {int(cell): re.findall(r"\d+", listed) for cell, listed in cells}
    plan = [int(channels[cell][carrier]) for cell, carrier in problem.labels]
    assert problem.evaluate(plan) == (pytest.approx(2.200, abs=5e-4), 0)


def test_unknown_general_field(tmp_path):
    with pytest.warns(UserWarning, match="line 7: .*CO_SIGHT_SEPARATION"):
        read_cost259(save(tmp_path, SCENARIO.replace("CO_SITE", "CO_SIGHT")))


@pytest.mark.parametrize(
    ("name", "shape"),
    [("Tiny", (12, 13)), ("K", (267, 50)), ("Swisscom", (310, 52)), ("siemens1", (930, 43))],
)
def test_published_scenarios(data, name, shape):
    assert read_cost259(data / "cost259" / f"{name}.scen").allowed.shape == shape
