"""Record how a release reads small edge lists: `python tests/promises/edge_lists.py FOLDER`.

It uses only what version 1 has, so it runs with any release installed.
"""

import json
import random
import sys
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from scipy import sparse

import vcolor

FILE_NAME = "edge_lists.jsonl"
N_GENERATED = 400
# Kinds that chance seldom gives. A `/` parts the lines of a file.
RARE = [
    "1,3,7 / 2,3,4 / 3,4,8 / 4,5,9",
    "0,2,7 / 1,3,2 / 2,3,1",
    "Ann,4,2 / Ann,6,2 / Bob,3,4",
    "home,away,goals / 1,3,7 / 2,1,6 / 3,4,6 / 4,1,3",
    "id,friend,years / 1,3,9 / 4,5,1",
    "source,target / 5,1,2 / 7,2,3",
    "0,1 / 4,5",
    "5,1 / 0,3",
    "7,2 / 6,4 / 5,8",
    "1,c,1 / 2,c,1",
    "2,1,1 / 3,1,1",
    "1,2 / 2,0 / 1,0",
    "x,y,1 / n,y,1 / x,n,1",
    "0,2,3 / 2,0,0 / 3,0,0",
    "id,node1,node2 / 1,10,20 / 2,20,30 / 3,10,30",
    "id,who,whom / 1,1,2 / 2,2,3 / 3,1,3",
    "source,target / 0,5,6 / 1,6,7",
    "5,4 / A,B / B,C / C,D / D,E",
    "1,pp,2 / 2,pp,3 / 1,pp,3",
    "g,h,2 / h,i,3 / i,j,4",
]

_LABELS: list[Sequence[object]] = [
    *[range(9), range(1, 10)] * 3,  # These pass most easily for counts, row numbers or a matrix.
    range(10, 100, 10),
    "abcdefghi",
    [f"v{number}" for number in range(1, 10)],
    ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak", "Pine", "Rowan", "Yew"],
]
_WEIGHTS: list[Sequence[object]] = [(), (), (), range(1, 10), range(1, 10), (1,), (0.5, 1.25, 2.0)]
_HEADERS = ["source target weight", "from to cost", "u v w", "node1 node2 km", "home away goals"]
_SUFFIXES = [".csv", ".csv", ".txt", ".tsv", ".edges", ".dat", ""]


def text_of(lines: str) -> str:
    return lines.replace(" / ", "\n") + "\n"


def generated(count: int) -> Iterator[tuple[str, str]]:
    """The suffix and the text of each file."""
    for seed in range(count):
        rng = random.Random(seed)
        labels, weights = rng.choice(_LABELS)[: rng.randint(3, 9)], rng.choice(_WEIGHTS)
        pairs = list(combinations(labels, 2))
        if rng.random() < 0.2:  # One row for each vertex, as in a tree or a ring.
            steps = range(1, rng.choice([2, 3, len(labels)]))
            pairs = [
                (u, labels[(at + rng.choice(steps)) % len(labels)]) for at, u in enumerate(labels)
            ]
            pairs = [pair for at, pair in enumerate(pairs) if pair[::-1] not in pairs[:at]]
            pairs = pairs[: rng.randint(2, len(pairs))]
        else:
            pairs = rng.sample(pairs, rng.randint(2, min(len(pairs), 12)))
            if rng.random() < 0.4:
                pairs = [pair[:: rng.choice([1, -1])] for pair in pairs]
            if rng.random() < 0.5:
                pairs.sort()
        rows = [[*pair, rng.choice(weights)] if weights else list(pair) for pair in pairs]
        if rng.random() < 0.35:
            rows.insert(0, rng.choice(_HEADERS).split()[: len(rows[0])])
        delimiter = rng.choice(",, \t;")
        yield rng.choice(_SUFFIXES), "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def reading(folder: Path, suffix: str, text: str) -> dict[str, Any]:
    """The labels, and each edge as two indices and a weight."""
    path = folder / f"graph{suffix}"
    path.write_bytes(text.encode())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        graph = vcolor.read_graph(path)
    upper = sparse.triu(graph.adjacency, format="coo")
    edges = zip(upper.row.tolist(), upper.col.tolist(), upper.data.tolist(), strict=True)
    return {"labels": list(graph.labels), "edges": sorted(map(list, edges))}


def record_edge_lists(folder: Path) -> None:
    """A line for each file that this release reads."""
    files = [*((".csv", text_of(lines)) for lines in RARE), *generated(N_GENERATED)]
    with tempfile.TemporaryDirectory() as scratch, open(folder / FILE_NAME, "xb") as lines:
        for suffix, text in files:
            try:
                case = [suffix, text, reading(Path(scratch), suffix, text)]
            except ValueError:
                continue
            lines.write(json.dumps(case, separators=(",", ":")).encode() + b"\n")


if __name__ == "__main__":
    record_edge_lists(Path(sys.argv[1]))
