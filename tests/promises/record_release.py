"""Record what a release promises: `python tests/promises/record_release.py FOLDER`.

Run it with that release installed. Its folder is never changed afterwards.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import pickle
import sys
from pathlib import Path

import numpy as np
from edge_lists import record_edge_lists
from scipy import sparse

import vcolor
from vcolor._cli import flags, main

PROTOCOLS = (0, 2, 4, 5)
INPUTS = {
    "links.csv": "source,target,weight\nSão Paulo,=1+1,3\n=1+1,007,0.5\n007,São Paulo,2\n",
    "band.col": "p band 3 3\ne 1 2 3\ne 2 3 2\ne 1 3 4\n",
    "town.scen": "GENERAL_INFORMATION { SPECTRUM (1, 4); DEFAULT_CO_CELL_SEPARATION 3; }\n"
    "CELLS { 4 { North; 1; 2; } 7 { South; 1; 1; } }\nCELL_RELATIONS { 4 7 { DA 0.5 0.25; } }\n",
    "jacobian.mtx": "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n",
    "hessian.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 2\n4 3\n",
}
INPUT_FLAGS = {"jacobian.mtx": ["--jacobian"], "hessian.mtx": ["--hessian"]}


def samples():
    """An object of each public class, in each of the forms that its state takes."""
    labeled = vcolor.Graph.from_edges([("a", 2), (2, (0, 1)), ("a", (0, 1))], weights=[0.5, 2, -1])
    network = vcolor.FrequencyProblem(
        [7, 3, 4],
        co_channel=[[0, 1, 0.5], [0, 0, 1], [0, 0, 0]],
        adjacent_channel=[[0, 0.25, 0], [0, 0, 0.125], [0, 0, 0]],
        separation=[[0, 0, 2], [0, 0, 0], [0, 0, 0]],
        allowed=[[1, 1, 0], [0, 1, 1], [1, 1, 1]],
        labels=["x", "y", "z"],
    )
    result = vcolor.color(vcolor.generators.mycielski(3), max_moves=100, rng=0)
    return {
        "empty graph": vcolor.Graph([]),
        "plain graph": vcolor.generators.queen(2),
        "graph of float ones": vcolor.Graph(np.ones((3, 3))),
        "graph of a matrix": vcolor.Graph(sparse.csr_array([[0, 2, 0], [2, 0, 5], [0, 5, 0]])),
        "graph with clashing weights": vcolor.Graph([[0, 1], [3, 0]]),
        "labeled graph": labeled,
        "result": result,
        "weighted result": vcolor.k_color(labeled, 2, weighted=True, max_moves=20, rng=0),
        "interruption": vcolor.Interrupted(result),
        "frequency problem": network,
        "plan": vcolor.assign_frequencies(network, max_moves=20, rng=0),
        "jacobian": vcolor.compress_jacobian([[1, 1, 0], [0, 1, 1]], rng=0),
        "jacobian by rows": vcolor.compress_jacobian([[1, 1, 0], [0, 1, 1]], by="rows", rng=0),
        "hessian": vcolor.compress_hessian(np.eye(4, k=1), rng=0),
        "hessian by substitution": vcolor.compress_hessian(
            np.eye(4, k=1), recovery="substitution", rng=0
        ),
        "jacobian from both sides": vcolor.compress_jacobian(
            [[0, 1, 0], [1, 1, 1], [0, 1, 0]], by="both", rng=0
        ),
        "gpb": vcolor.GPB(population=6, patience=3, crossover="uniform"),
        "hca": vcolor.HCA(population=4, steps=50),
        "kick start": vcolor.KickStart(fraction=0.25),
    }


def public_names(thing):
    inherited = dir(KeyboardInterrupt)
    return [name for name in dir(thing) if not name.startswith("_") and name not in inherited]


def described(value):
    """All that can be seen of a value through public names, in the types of JSON."""
    if sparse.issparse(value):
        return {"sparse": value.format, "of": described(value.toarray())}
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.tolist()}"
    if isinstance(value, dict):
        return {repr(key): described(item) for key, item in value.items()}
    if not type(value).__module__.startswith("vcolor"):
        return repr(value)
    seen = {"class": type(value).__name__}
    for name in public_names(value):
        attribute = getattr(value, name)
        if not callable(attribute):
            seen[name] = described(attribute)
        elif not inspect.signature(attribute).parameters:
            seen[name] = described(attribute())
    return seen


def public_objects():
    for module in (vcolor, vcolor.generators, vcolor.plot):
        for name in module.__all__:
            path, thing = f"{module.__name__}.{name}", getattr(module, name)
            yield path, thing
            if inspect.isclass(thing):
                fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
                for member in [*public_names(thing), *(field.name for field in fields)]:
                    if not member.startswith("_"):
                        yield f"{path}.{member}", getattr(thing, member, None)


def interface():
    """The parameters of each public name, and the flags of the command."""
    names = {}
    for path, thing in public_objects():
        parameters = inspect.signature(thing).parameters.values() if callable(thing) else ()
        names[path] = [
            f"{each.kind.name} {each.replace(annotation=each.empty)}" for each in parameters
        ]
    options = {
        flag: {"nargs": action.nargs, "default": action.default, "choices": action.choices}
        for action in flags._parser()._actions
        for flag in action.option_strings or [action.dest]
    }
    return {"names": names, "flags": options}


def write_files(folder):
    """What `write_dimacs`, `-o` and `--json` write, for each kind of input."""
    for name in ("queen.col", "queen.col.gz"):
        vcolor.write_dimacs(vcolor.generators.queen(3), folder / name)
    for name, text in INPUTS.items():
        source, extra = folder / name, INPUT_FLAGS.get(name, [])
        source.write_text(text, encoding="utf-8")
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            main([str(source), "--seed", "0", "--json", "-o", f"{source}.out", *extra])
        Path(f"{source}.json").write_text(printed.getvalue())
        source.unlink()


def record(folder):
    folder.mkdir(parents=True)
    objects = samples()
    for protocol in PROTOCOLS:
        (folder / f"protocol{protocol}.pickle").write_bytes(pickle.dumps(objects, protocol))
    descriptions = {name: described(value) for name, value in objects.items()}
    for name, content in (("objects", descriptions), ("interface", interface())):
        (folder / f"{name}.json").write_text(json.dumps(content, indent=1) + "\n")
    write_files(folder)
    record_edge_lists(folder)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
