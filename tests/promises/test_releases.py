"""What each release let users write and store keeps working."""

import gzip
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from edge_lists import FILE_NAME, N_GENERATED, reading, text_of
from record_release import (
    INPUT_FLAGS,
    INPUTS,
    PROTOCOLS,
    described,
    interface,
    samples,
    write_files,
)

import vcolor

RELEASES = sorted(Path(__file__).parent.glob("version*"))
JACOBIAN = np.array([[2.0, 3, 0], [0, 5, 7]])
HESSIAN = np.array([[2.0, 3, 0, 0], [3, 5, 7, 0], [0, 7, 11, 13], [0, 0, 13, 17]])
# What a release read wrongly, and its labels now or its refusal. docs/upgrading.md has each kind.
CORRECTED = {
    "version1": {
        "0,2,3 / 2,0,0 / 3,0,0": [0, 1, 2],  # A matrix.
        "id,node1,node2 / 1,10,20 / 2,20,30 / 3,10,30": [10, 20, 30],  # Row numbers were vertices.
        "id,who,whom / 1,1,2 / 2,2,3 / 3,1,3": "refused",
        "source,target / 0,5,6 / 1,6,7": "refused",
        "5,4 / A,B / B,C / C,D / D,E": "refused",  # The counts were an edge.
        "1,pp,2 / 2,pp,3 / 1,pp,3": "refused",  # The kind of link was a vertex.
        "g,h,2 / h,i,3 / i,j,4": list("ghij"),  # Two edges were lost as a title and a header.
    },
    "version2": {"x,y,1 / n,y,1 / x,n,1": list("xyn")},  # It was a matrix of yes and no.
}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def stored(release, name):
    return json.loads((release / name).read_text())


def loaded(release, protocol=4):
    return pickle.loads((release / f"protocol{protocol}.pickle").read_bytes())


def within(now, then):
    """`now`, less the keys that have been added since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: within(now[key], then[key]) for key in then if key in now}
    return now


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_pickles_load_whole(release, protocol):
    expected = stored(release, "objects.json")
    objects = {name: described(value) for name, value in loaded(release, protocol).items()}
    assert within(objects, expected) == expected


def test_loaded_objects_work_as_new_ones_do(release):
    old, new = loaded(release), samples()

    def uses(objects):
        graph, network = objects["labeled graph"], objects["frequency problem"]
        options = {"max_moves": 200, "rng": 0}
        for method in ("gpb", "hca", "kick start"):
            result = vcolor.k_color(graph, 2, weighted=True, method=objects[method], **options)
            yield result.to_dict(), result.cost
        yield vcolor.assign_frequencies(network, **options).to_dict()
        yield network.evaluate(old["plan"].channels)
        with pytest.raises(ValueError, match="two different weights"):
            vcolor.k_color(objects["graph with clashing weights"], 1, weighted=True)

    assert list(uses(old)) == list(uses(new))
    resumed = vcolor.color(
        vcolor.generators.mycielski(3), initial=old["result"].population, max_moves=0
    )
    assert resumed.colors.tolist() == old["result"].colors.tolist()


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("folder", RELEASES[1:], ids=lambda folder: folder.name)
def test_loaded_compressions_give_the_derivative(folder, protocol):
    """Version 1 has none."""
    old = loaded(folder, protocol)
    for name, matrix in ("jacobian", JACOBIAN), ("hessian", HESSIAN):
        assert np.array_equal(old[name].recover(matrix @ old[name].seeds).toarray(), matrix)
        for method in "2-point", "3-point", "cs":
            estimate = old[name].estimate(matrix.dot, np.ones(matrix.shape[1]), method=method)
            np.testing.assert_allclose(estimate.toarray(), matrix, rtol=1e-6)
    by_rows = old["jacobian by rows"]
    assert np.array_equal(by_rows.recover(JACOBIAN.T @ by_rows.seeds).toarray(), JACOBIAN)
    with pytest.raises(ValueError, match="by='columns'"):
        by_rows.estimate(JACOBIAN.dot, np.ones(3))


def test_names_and_arguments_stay(release):
    names = interface()["names"]
    for path, then in stored(release, "interface.json")["names"].items():
        now = names[path]
        by_position = [each for each in then if each.startswith("POSITIONAL")]
        assert now[: len(by_position)] == by_position, path
        assert set(then) <= set(now), path
        assert all("=" in added for added in set(now) - set(then)), path


def test_flags_stay(release):
    flags = interface()["flags"]
    for flag, then in stored(release, "interface.json")["flags"].items():
        now = flags[flag]
        assert (now["nargs"], now["default"]) == (then["nargs"], then["default"]), flag
        assert set(then["choices"] or ()) <= set(now["choices"] or ()), flag


@pytest.mark.parametrize("name", ["queen.col", "queen.col.gz"])
def test_written_graphs_are_read(release, name):
    graph = vcolor.read_graph(release / name)
    assert graph.labels == range(1, 10)
    assert not (graph.adjacency != vcolor.generators.queen(3).adjacency).nnz


def test_edge_lists_give_the_same_graph(release, tmp_path):
    cases = list(map(json.loads, (release / FILE_NAME).read_text().splitlines()))
    assert len(cases) > 0.9 * N_GENERATED
    changed = {}
    for suffix, text, then in cases:
        try:
            if (now := reading(tmp_path, suffix, text)) != then:
                changed[text] = now["labels"]
        except ValueError:
            changed[text] = "refused"
    corrected = CORRECTED.get(release.name, {})
    assert changed == {text_of(lines): now for lines, now in corrected.items()}


def test_files_are_still_written_in_their_form(release, tmp_path):
    def form(folder, name):
        """All but the colors, which a better search may change."""
        header, *rows = (folder / f"{name}.out").read_bytes().splitlines(keepends=True)
        fields = stored(folder, f"{name}.json")
        return {
            "csv": [header, *(row.rpartition(b",")[0] for row in rows)],
            "json": {key: type(value) for key, value in fields.items()},
            "history": dict.fromkeys(fields["history"]),
            "labels": fields["labels"],
        }

    write_files(tmp_path)
    flags = stored(release, "interface.json")["flags"]
    for name in (name for name in INPUTS if set(INPUT_FLAGS.get(name, ())) <= set(flags)):
        assert within(form(tmp_path, name), form(release, name)) == form(release, name)
    text = (release / "queen.col").read_bytes()
    assert (tmp_path / "queen.col").read_bytes() == text
    assert gzip.decompress((tmp_path / "queen.col.gz").read_bytes()) == text
