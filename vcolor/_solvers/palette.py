"""The user's color numbers, which may be far apart, and the search's, which run from 0."""

import numpy as np

from vcolor._constructions.recoloring import compacted
from vcolor._graph import Array


class Palette:
    """The search's first colors are the fixed ones; the rest take the lowest numbers left."""

    n_apart = 0  # colors that the search does not see

    def __init__(self, fixed: Array | None) -> None:
        self._pinned = np.empty(0, np.intp) if fixed is None else np.unique(fixed[fixed >= 0])
        self.fixed = (
            None if fixed is None else np.where(fixed < 0, -1, self._pinned.searchsorted(fixed))
        )

    def inward(self, colors: Array | None) -> Array | None:
        """Colorings (P, n) in the search's numbers, each without a gap above the fixed colors."""
        if colors is None:
            return None
        count = len(self._pinned)
        keys = np.where(
            np.isin(colors, self._pinned), self._pinned.searchsorted(colors), colors + count
        )
        placeholders = np.tile(np.arange(count), (len(colors), 1))
        return compacted(np.concatenate([placeholders, keys], axis=1))[:, count:]

    def outward(self, colors: Array) -> Array:
        free = np.setdiff1d(np.arange(colors.max(initial=0) + 1), self._pinned)
        return np.concatenate([self._pinned, free])[colors]
