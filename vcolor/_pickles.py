"""A pickle names its classes by their modules, so those names must outlast any move."""

import sys
from importlib import import_module

# Pickles of format 1 name private modules. These have moved since.
_MOVED = {
    "_costs": "_frequencies",
    "_costs.channels": "_frequencies.channels",
    "_solvers.frequency_problem": "_frequencies.problem",
    "_solvers.result": "_results",
}


def keep_paths(public: list[object]) -> None:
    """New pickles name only `vcolor`, and old ones find their modules."""
    for each in public:
        if isinstance(each, type):
            each.__module__ = "vcolor"
    for old, new in _MOVED.items():
        sys.modules[f"vcolor.{old}"] = import_module(f"vcolor.{new}")
