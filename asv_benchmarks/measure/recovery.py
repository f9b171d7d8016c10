"""What substitution costs in time and in digits, and differences in a stiff solver."""

import timeit
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp
from scipy.sparse import csr_array, triu

import vcolor
from asv_benchmarks.benchmarks.inputs import COMPRESS, band, elements, robertson, stencil
from asv_benchmarks.common.recount import require
from asv_benchmarks.common.report import Row, print_table, spread
from asv_benchmarks.measure.settings import Settings

HESSIANS = {
    "tridiagonal-100": (partial(band, half_width=1), 100),
    "tridiagonal-10000": (partial(band, half_width=1), 10_000),
    "tridiagonal": (partial(band, half_width=1), 333_334),
    "band-5": (partial(band, half_width=5), 91_000),
    "grid": (lambda n: stencil(*[round(n**0.5)] * 2), 200_000),
    "mesh": (elements, 145_000),
}
STIFF = {"robertson-BDF": "BDF", "robertson-Radau": "Radau"}
CASES = HESSIANS | STIFF
_RTOL, _ATOL = 1e-6, 1e-14


def _figures(pattern: csr_array, seed: int) -> list[float]:
    """For entries from 1 to 2 in each triangle, and a linear gradient at x from 0 to 1."""
    rng, upper = np.random.default_rng(seed), triu(pattern, format="csr")
    upper.data = rng.uniform(1, 2, upper.nnz)
    matrix, x = upper + triu(upper, 1).T, rng.random(pattern.shape[0])
    kinds = [
        COMPRESS[each](matrix, max_moves=20_000, rng=seed) for each in ("hessian", "substitution")
    ]
    calls = [partial(each.recover, matrix @ each.seeds) for each in kinds]
    times = np.min([[timeit.timeit(call, number=1) for call in calls] for _ in range(15)], axis=0)
    found = calls[1](), *(each.estimate(matrix.dot, x) for each in kinds)
    return [times[1] / times[0], *(abs(each - matrix).max() for each in found)]


def hessian_row(name: str, settings: Settings) -> Row:
    build, columns = HESSIANS[name]
    pattern = build(max(round(columns * settings.scale), 20))
    ratios, *errors = zip(*(_figures(pattern, seed) for seed in settings.seeds), strict=True)
    return name, pattern.nnz, spread(ratios), *(f"{np.median(each):.0e}" for each in errors)


def stiff_row(name: str) -> Row:
    pattern, times = np.array([[1, 1, 1], [1, 1, 1], [0, 1, 0]]), []
    compression = vcolor.compress_jacobian(pattern)

    def rate(t: float, y: np.ndarray) -> list[float]:
        times.append(t)
        return robertson(t, y)

    def calls(**way: object) -> int:
        times.clear()
        course = solve_ivp(rate, (0, 1e11), [1, 0, 0], STIFF[name], rtol=_RTOL, atol=_ATOL, **way)
        require(
            course.success and abs(course.y[2, -1] - 1) < 1e-6, "the reactions run to their end"
        )
        return len(times)

    ours = calls(jac=lambda t, y: compression.estimate(partial(rate, t), y, x_scale=_ATOL))
    return name, calls(jac_sparsity=pattern), ours


def measure(settings: Settings) -> None:
    if names := settings.among(HESSIANS):
        header = "Pattern", "Entries", "Time over direct", "Error from exact products"
        errors = "From differences, direct", "By substitution"
        print_table((*header, *errors), (hessian_row(name, settings) for name in names))
    if names := settings.among(STIFF):
        print_table(
            ("Problem", "Calls with `jac_sparsity`", "With `estimate`"), map(stiff_row, names)
        )
