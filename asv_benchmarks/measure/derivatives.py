"""Colors for sparse Jacobians and Hessians, and how their costs grow with the pattern."""

import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csr_array, eye_array, triu

import vcolor
from asv_benchmarks.benchmarks.inputs import COMPRESS, arrowhead, band, elements, stencil
from asv_benchmarks.common.data import matrix_named
from asv_benchmarks.common.recount import require
from asv_benchmarks.common.report import Row, figure, print_table, spread
from asv_benchmarks.measure import libraries
from asv_benchmarks.measure.isolation import in_subprocess, peak_megabytes
from asv_benchmarks.measure.settings import Settings

PEERS = ("casadi",)
_SYMMETRIC, _PEER_KINDS = ("hessian", "substitution"), ("hessian", "jacobian")
_FIXED_MOVES = 20_000


def _shuffled_grid() -> csr_array:
    order = np.random.default_rng(0).permutation(20**3)
    return stencil(20, 20, 20)[order][:, order]


def _plane(points: int) -> csr_array:
    return stencil(*[round(points**0.5)] * 2)


_HESSIANS = ("1138_bus", "bcsstk08", "dwt_878", "nos3", "plbuckle")
_JACOBIANS = ("cryg2500", "lp_ken_11", "lp_maros_r7")
COLORS: dict[str, tuple[str, Callable[[], csr_array]]] = {
    **{name: ("hessian", partial(matrix_named, name)) for name in _HESSIANS},
    "grid-100x100": ("hessian", partial(stencil, 100, 100)),
    "grid-20x20x20": ("hessian", partial(stencil, 20, 20, 20)),
    "grid-20x20x20-shuffled": ("hessian", _shuffled_grid),
    **{f"{name}-substitution": ("substitution", partial(matrix_named, name)) for name in _HESSIANS},
    **{name: ("jacobian", partial(matrix_named, name)) for name in _JACOBIANS},
    **{name: ("both", partial(matrix_named, name)) for name in ("can_715", "Harvard500")},
}
# Each is built with so many columns, and with a tenth of that.
GROWTH: dict[str, tuple[str, Callable[[int], csr_array], int]] = {
    "arrowhead-hessian": ("hessian", arrowhead, 100_000),
    "stencil-hessian": ("hessian", _plane, 200_000),
    "mesh-hessian": ("hessian", elements, 145_000),
    "band-substitution": ("substitution", partial(band, half_width=5), 91_000),
    "mesh-substitution": ("substitution", elements, 145_000),
    "arrowhead-both": ("both", arrowhead, 100_000),
    "stencil-jacobian": ("jacobian", _plane, 200_000),
    "mesh-jacobian": ("jacobian", elements, 145_000),
}
CASES = COLORS | GROWTH


def _products(matrix: csr_array, compression: Any) -> list[np.ndarray]:
    if isinstance(compression, vcolor.Compression):
        return [matrix @ compression.seeds]
    return [matrix @ compression.column_seeds, matrix.T @ compression.row_seeds]


def _require_recovery(kind: str, pattern: csr_array, compression: Any) -> None:
    matrix = csr_array(pattern, dtype=float, copy=True)
    matrix.data = np.random.default_rng(0).uniform(1, 2, matrix.nnz)
    if kind in _SYMMETRIC:
        matrix = triu(matrix) + triu(matrix).T + eye_array(matrix.shape[0])
    error = abs(compression.recover(*_products(matrix, compression)) - matrix).max()
    require(error <= 1e-10 * (kind == "substitution"), "every entry is recovered")


def _timed(kind: str, pattern: csr_array, **search: object) -> tuple[Any, float]:
    started = time.perf_counter()
    compression = COMPRESS[kind](pattern, **search)
    seconds = time.perf_counter() - started
    _require_recovery(kind, pattern, compression)
    return compression, seconds


def colors_row(name: str, settings: Settings) -> Row:
    kind, build = COLORS[name]
    pattern, has_peer = build(), libraries.installed_peers(PEERS) and kind in _PEER_KINDS
    cells = [libraries.casadi_colors(pattern, kind == "hessian") if has_peer else "-"]
    for limit in (None, settings.seconds(10)):
        runs = [_timed(kind, pattern, time_limit=limit, rng=seed) for seed in settings.seeds]
        cells += spread(each.n_colors for each, _ in runs), spread(seconds for _, seconds in runs)
    return name, kind, pattern.shape[1], *cells, spread(each.lower_bound for each, _ in runs)


def _costs(name: str, columns: int, seed: int) -> dict[str, float]:
    kind, build, _ = GROWTH[name]
    pattern, search = build(columns), {"max_moves": _FIXED_MOVES, "rng": seed}
    compression, seconds = _timed(kind, pattern, **search)
    costs = {"entries": pattern.nnz, "colors": compression.n_colors, "process": peak_megabytes()}
    multiply = partial(_products, pattern, compression)
    calls = partial(compression.recover, *multiply()), multiply
    times = np.min([[timeit.timeit(call, number=1) for call in calls] for _ in range(9)], axis=0)
    tracemalloc.start()
    COMPRESS[kind](pattern, **search)
    allocated = tracemalloc.get_traced_memory()[1]
    return costs | {"seconds": seconds, "allocated": allocated, "recover": times[0] / times[1]}


def growth_rows(settings: Settings) -> Iterator[Row]:
    for name in settings.among(GROWTH):
        sizes = [round(GROWTH[name][2] * settings.scale * share) for share in (0.1, 1)]
        pairs = [[in_subprocess(_costs, name, n, seed) for n in sizes] for seed in settings.seeds]
        keys = "entries", "colors", "seconds", "process", "recover"
        yield (
            name,
            *(spread(large[key] for _, large in pairs) for key in keys),
            *(
                figure(np.median([large[key] / small[key] for small, large in pairs]))
                for key in ("seconds", "allocated")
            ),
        )


def measure(settings: Settings) -> None:
    if names := settings.among(COLORS):
        libraries.note_missing_peers(PEERS)
        limited = f"In {settings.seconds(10):g} s"
        header = ("Pattern", "Kind", "Columns", "CasADi", "vcolor", "Seconds", limited, "Seconds")
        print_table((*header, "Lower bound"), (colors_row(name, settings) for name in names))
    if settings.among(GROWTH):
        print(f"With `max_moves={_FIXED_MOVES}`. Growth is from a tenth of the entries.\n")
        header = ("Case", "Entries", "Colors", "Seconds", "Peak MB", "Recovery over product")
        print_table((*header, "Growth in time", "Growth in memory"), growth_rows(settings))
