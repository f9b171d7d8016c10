"""What is pickled now names only what every later release has."""

import io
import pickle
import typing
from importlib import metadata

import pytest
from record_release import PROTOCOLS, described, samples

import vcolor


class PublicOnly(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("vcolor") or (module == "vcolor" and name in vcolor.__all__)
        return super().find_class(module, name)


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_pickle_is_whole_and_names_only_public_paths(protocol):
    objects = samples()
    loaded = PublicOnly(io.BytesIO(pickle.dumps(objects, protocol))).load()
    assert described(loaded) == described(objects)
    network, graph = loaded["frequency problem"], loaded["labeled graph"]
    for array in (network.channels, network.allowed, graph.adjacency.indices):
        assert not array.flags.writeable


def test_every_public_class_has_a_sample():
    classes = {thing for name in vcolor.__all__ if isinstance(thing := getattr(vcolor, name), type)}
    assert {type(sample) for sample in samples().values()} == classes


@pytest.mark.parametrize("name", ["GPB", "HCA", "KickStart", "Plan", "Result"])
def test_the_types_of_fields_resolve_under_the_public_path(name):
    record = getattr(vcolor, name)
    assert typing.get_type_hints(record).keys() == record.__dataclass_fields__.keys()


def test_version():
    assert vcolor.__version__ == metadata.version("vcolor")
