"""The search for a larger clique, beside the search for fewer colors."""

from collections.abc import Callable

import numpy as np

from vcolor._bounds.clique import clique_work, large_clique
from vcolor._graph import Adjacency, Array
from vcolor._local_search.swaps import swapped_clique
from vcolor._reductions.domination import folding_of
from vcolor._scheduler import Claim, Meter, Subsolver


class Tuning:
    # Of `clique_work`, for greedy growth and for swaps: in the first round, which holds up the
    # greedy colorings, in the second, and from then on.
    efforts = ((1 / 8, 0), (3 / 8, 1 / 4), (1 / 4, 1))
    most_swap_work = 80_000  # as it keeps to one region of a large graph
    fewest_for_swaps = 64  # vertices; on fewer, greedy growth seldom misses
    near = 0.9  # of the colors: such a clique may yet meet them, and is worth more work
    near_share, far_share = 1 / 8, 1 / 32
    near_patience, far_patience = 32, 4  # rounds without a gain


class CliqueSearch(Subsolver):
    """A turn is a round: greedy growth, and after the first a tabu search from what that finds."""

    _largest = _rounds = _idle = 0
    _is_near = False

    def __init__(
        self,
        graph: Adjacency,
        rng: np.random.Generator,
        n_colors: Callable[[], int],
        report: Callable[[Array], None],
    ) -> None:
        """`n_colors` gives those of the best coloring, and `report` takes each round's clique."""
        self._graph, self._vertices, self._rng = graph, np.arange(graph.n), rng
        self._n_colors, self._report = n_colors, report

    def claim(self, meter: Meter) -> Claim:
        return Claim(Tuning.near_share if self._is_near else Tuning.far_share)

    def advance(self, meter: Meter) -> None:
        if self._rounds == 1:
            self._leave_out_dominated(meter)
        graph, colors, unit = self._graph, self._n_colors(), clique_work(self._graph)
        effort, swap_effort = Tuning.efforts[min(self._rounds, 2)]
        clique = large_clique(graph, self._rng, meter, effort=effort, target=colors)
        is_small = graph.n < Tuning.fewest_for_swaps
        if swap_effort and len(clique) < colors and not is_small:
            swaps = min(swap_effort * unit, Tuning.most_swap_work)
            clique = swapped_clique(graph, clique, self._rng, swaps)
            meter.charge(swaps)
        self._report(self._vertices[clique])

        self._idle = 0 if len(clique) > self._largest else self._idle + 1
        self._largest, self._rounds = max(self._largest, len(clique)), self._rounds + 1
        self._is_near = self._largest + 1 >= Tuning.near * colors
        patience = Tuning.near_patience if self._is_near else Tuning.far_patience
        self.finished = self._idle >= patience or (is_small and self._rounds > 1)

    def _leave_out_dominated(self, meter: Meter) -> None:
        """Some largest clique has none of them, and they lead a search astray."""
        core = folding_of(self._graph, np.zeros(self._graph.n, bool)).core
        if len(core) < self._graph.n:
            meter.charge(200 + 10 * self._graph.pass_work)
            self._vertices, self._graph = core, self._graph.among(core)
