"""What every kind of compression shares: its state, its seeds and the check of its products."""

from typing import Any, NoReturn, TypeVar

import numpy as np
from scipy import sparse

from vcolor._derivatives.recovery import RECOVERIES, Recovery
from vcolor._graph import Array
from vcolor._graph.graph import read_only
from vcolor._graph.limits import check_memory
from vcolor._results import Result
from vcolor._wording import counted

_Self = TypeVar("_Self", bound="Compressed")


class Compressed:
    n_colors: int
    lower_bound: int
    optimal: bool
    _recovery: Recovery

    @classmethod
    def _of(cls: type[_Self], kind: str, pattern: sparse.csr_array, result: Result) -> _Self:
        compression, structure = cls.__new__(cls), (pattern.indptr, pattern.indices)
        shape = tuple(map(int, pattern.shape))
        compression.__setstate__((kind, shape, *structure, result.colors, int(result.lower_bound)))
        return compression

    def _prepared(self: _Self) -> _Self:
        """With the recovery planned, which those given to a callback seldom need."""
        self._recovery.plan()
        return self

    def __getstate__(self) -> tuple[Any, ...]:
        held = self._recovery
        return held.key, held.shape, held.indptr, held.indices, held.colors, self.lower_bound

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        kind, shape, indptr, indices, colors, lower_bound = state
        recovery = RECOVERIES[kind](shape, indptr, indices, read_only(colors))
        count = int(recovery.n_colors)
        vars(self).update(_recovery=recovery, n_colors=count)
        vars(self).update(lower_bound=lower_bound, optimal=count <= lower_bound)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def _counted_colors(self) -> str:
        return counted(self.n_colors, "color")

    def __repr__(self) -> str:
        what = f"{' x '.join(map(str, self._recovery.shape))} {self._recovery.title}"
        bound = "optimal" if self.optimal else f"lower bound {self.lower_bound}"
        return f"<{type(self).__name__} of a {what}: {self._counted_colors()}, {bound}>"


def seeds_of(colors: Array) -> Array:
    """A vector for each color from 0."""
    n, k = len(colors), int(colors.max(initial=-1)) + 1
    check_memory(f"an array of {n:,} x {k:,} seeds", 8 * n * k)
    seeds, colored = np.zeros((n, k)), np.flatnonzero(colors >= 0)
    seeds[colored, colors[colored]] = 1
    return read_only(seeds)


def as_products(name: str, products: Any, formula: str, shape: tuple[int, int]) -> Array:
    expected = f"{name} must be {formula}, of shape {shape}"
    try:
        array: Any = products if sparse.issparse(products) else np.asarray(products)
    except ValueError:
        raise ValueError(f"{expected}, but their rows differ in length") from None
    if array.shape != shape:
        hint = "; transpose them" * (array.shape == shape[::-1])
        raise ValueError(f"{expected}, not {array.shape}{hint}")
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be numbers, not of type {array.dtype}")
    array = array.toarray() if sparse.issparse(array) else array
    return array.astype(np.float32) if array.dtype == np.float16 else array  # SciPy has none
