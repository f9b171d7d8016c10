"""Check vcolor's proofs on random graphs of 15 to 50 vertices against the SAT solver CaDiCaL."""

import argparse
from collections import Counter

import numpy as np
from scipy.sparse import csr_array

import vcolor
from asv_benchmarks.common import sat
from asv_benchmarks.common.arguments import add_seed_options
from asv_benchmarks.common.recount import count_colors, require
from asv_benchmarks.common.report import print_table
from vcolor.generators import flat, geometric, gnp

_MOVES = 10**6


def _random(n: int, rng: np.random.Generator) -> np.ndarray:
    return gnp(n, rng.uniform(2 / n, 0.95), rng=rng).adjacency.toarray() != 0


def _mycielskian(n: int, rng: np.random.Generator) -> np.ndarray:
    """It needs a color more than its half, with no larger clique; a few edges are then dropped."""
    half = _random((n - 1) // 2, rng)
    matrix = np.pad(np.block([[half, half], [half, half & False]]), (0, 1))
    matrix[len(half) : -1, -1] = True
    return np.triu(matrix) & (rng.random(matrix.shape) > rng.choice([0, 0.02]))


def _glued(n: int, rng: np.random.Generator) -> np.ndarray:
    """Blocks that share cut vertices, and vertices that copy some of another's neighbors."""
    matrix, first, copies = np.zeros((n, n), bool), 0, int(rng.integers(n // 3))
    while (size := min(int(rng.integers(5, 25)), n - copies - first)) > 2:
        matrix[first : first + size, first : first + size] = _random(size, rng)
        first += size - int(rng.integers(2))
    for copy in range(n - copies, n):
        matrix[copy] = matrix[:, copy] = matrix[rng.integers(copy)] & (rng.random(n) < 0.9)
    return matrix


def random_graph(rng: np.random.Generator) -> csr_array:
    n, family = int(rng.integers(15, 51)), rng.integers(6)
    if family == 0:
        graph = geometric(n, rng.uniform(0.2, 0.8), rng=rng).adjacency
        matrix = (graph.toarray() != 0) ^ (rng.random() < 0.5)
    elif family == 1:
        matrix = flat(
            n, int(rng.integers(3, 8)), rng.uniform(0.2, 0.6), rng=rng
        ).adjacency.toarray()
    else:
        matrix = (_random, _random, _mycielskian, _glued)[family - 2](n, rng)
    order = rng.permutation(len(matrix))
    upper = np.triu((matrix + matrix.T)[order][:, order] != 0, 1)
    return csr_array(upper | upper.T)


def check(seed: int) -> list[tuple[str, vcolor.Result]]:
    """One graph: its chromatic number, a coloring with fixed vertices, and one within lists."""
    rng = np.random.default_rng(seed)
    graph = random_graph(rng)
    n, clique = graph.shape[0], sat.largest_clique(graph)
    chromatic = sat.chromatic_number(graph, clique)
    plain = vcolor.color(graph, max_moves=_MOVES, rng=rng)
    require(plain.lower_bound <= chromatic <= count_colors(graph, plain.colors), "the bound holds")
    require(plain.optimal == (plain.lower_bound == plain.n_colors), "`optimal` is right")

    # A whole clique is among the fixed vertices, without which the SAT solver could take hours.
    fixed = np.full(n, -1)
    fixed[clique] = np.arange(len(clique))
    for vertex in np.flatnonzero((fixed < 0) & (rng.random(n) < rng.uniform(0, 0.3))):
        if (color := rng.integers(chromatic)) not in fixed[graph[[vertex]].indices]:
            fixed[vertex] = color
    fixed[fixed >= 0] = np.unique(fixed[fixed >= 0], return_inverse=True)[1]
    pinned = vcolor.color(graph, fixed=fixed, max_moves=_MOVES, rng=rng)
    count_colors(graph, pinned.colors)
    require(((pinned.colors == fixed) | (fixed < 0)).all(), "the fixed colors are kept")
    lists = (fixed[:, None] == np.arange(pinned.lower_bound - 1)) | (fixed[:, None] < 0)
    require(not lists.size or not sat.is_colorable(graph, lists), "the bound holds with `fixed`")

    lists = rng.random((n, chromatic)) < rng.uniform(0.7, 1)
    lists[clique] = np.eye(len(clique), chromatic, dtype=bool)
    lists[~lists.any(1), 0] = True
    listed = vcolor.k_color(
        graph, chromatic, allowed=lists, callback=_stop, max_moves=_MOVES, rng=rng
    )
    colorable = sat.is_colorable(graph, lists)
    require(
        not (listed.lower_bound if colorable else listed.proper), "the lists are decided rightly"
    )
    return [("color", plain), ("color, fixed", pinned), ("k_color, allowed", listed)]


def _stop(result: vcolor.Result) -> None:
    if result.lower_bound:
        raise StopIteration


def _ending(call: str, result: vcolor.Result) -> str:
    if call.startswith("k_color"):
        return "proper" if result.proper else "a conflict is proved" * bool(result.lower_bound)
    return (
        result.message.partition("proved by ")[2].partition(" of ")[0]
        or "plain to see" * result.optimal
    )


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m asv_benchmarks.crosscheck", description=__doc__)
    add_seed_options(parser, "3000")
    options = parser.parse_args(argv)
    seeds = range(options.first_seed, options.first_seed + (options.seeds or 3000))
    endings: Counter[tuple[str, str]] = Counter()
    for seed in seeds:
        try:
            endings.update((call, _ending(call, result) or "open") for call, result in check(seed))
        except Exception:
            print(f"Seed {seed}:")
            raise
    print_table(
        ("Call", "Ending", "Graphs"), sorted((*key, count) for key, count in endings.items())
    )
    print(f"CaDiCaL agrees on all {len(seeds)} graphs.")


if __name__ == "__main__":
    main()
