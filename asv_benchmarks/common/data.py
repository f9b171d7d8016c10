"""The public benchmark files, in the folder that VCOLOR_DATA names."""

import json
import os
import warnings
from functools import cache
from pathlib import Path

import numpy as np
from scipy.io import mmread
from scipy.sparse import csr_array

import vcolor
from asv_benchmarks.benchmarks.inputs import crossings


def data_file(collection: str, name: str) -> Path:
    if "VCOLOR_DATA" not in os.environ:
        raise SystemExit(f"set VCOLOR_DATA to the folder that holds {collection}/{name}")
    path = Path(os.environ["VCOLOR_DATA"], collection, name)
    if not path.is_file():
        raise SystemExit(f"{path} is missing; docs/development.md lists the benchmark files")
    return path


def matrix_named(name: str) -> csr_array:
    return csr_array(mmread(data_file("matrices", f"{name}.mtx"), spmatrix=False))


def hamiltonian(molecule: str) -> list[str]:
    return data_file("pauli", f"{molecule}_jw.txt").read_text().split()[::2]


def cgshop_file(name: str) -> Path:
    return data_file("cgshop", f"{name}.json")


def cgshop_matrix(name: str) -> np.ndarray:
    given = json.loads(cgshop_file(name).read_text())
    points = np.array([given["x"], given["y"]], np.int64).T
    return crossings(points, np.array([given["edge_i"], given["edge_j"]]))


def dimacs_file(name: str) -> Path:
    """A name without a suffix is that of a text file."""
    return data_file("dimacs", name if name.endswith(".col.b") else f"{name}.col")


@cache
def dimacs_graph(name: str, format: str | None = None) -> vcolor.Graph:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*loop")  # homer and the GEOM files have them
        return vcolor.read_graph(dimacs_file(name), format)
