"""Sparse Jacobians and Hessians: their colors, and the cost of each later iteration."""

import numpy as np

from .inputs import COMPRESS, elements, stencil


class Coloring:
    params = ((500, 5000), tuple(COMPRESS))
    param_names = ("columns", "kind")

    def setup(self, n: int, kind: str) -> None:
        self.pattern = elements(n)

    def track_colors(self, n: int, kind: str) -> int:
        return COMPRESS[kind](self.pattern, max_moves=100 * n, rng=0).n_colors

    def time_few_moves(self, n: int, kind: str) -> None:
        COMPRESS[kind](self.pattern, max_moves=n, rng=0)

    track_colors.unit = "colors"


class Recovery:
    params = ((30, 450), ("jacobian", "hessian", "substitution"))
    param_names = ("grid side", "kind")

    def setup(self, side: int, kind: str) -> None:
        self.matrix = stencil(side, side)
        self.compression = COMPRESS[kind](self.matrix, rng=0)
        self.products = self.matrix @ self.compression.seeds

    def time_recover(self, side: int, kind: str) -> None:
        self.compression.recover(self.products)

    def time_estimate(self, side: int, kind: str) -> None:
        self.compression.estimate(self.matrix.dot, np.ones(side * side))
