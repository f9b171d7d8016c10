"""The search for a larger clique, beside the search for fewer colors."""

from collections.abc import Callable, Iterator
from itertools import chain, repeat

import numpy as np

from vcolor._bounds.clique import clique_work, large_clique
from vcolor._graph import Adjacency, Array
from vcolor._local_search.swaps import swapped_clique
from vcolor._reductions.domination import folding_of
from vcolor._scheduler import Claim, Meter


class Tuning:
    # Of `clique_work`, for greedy growth and for swaps: in the first round, which holds up the
    # greedy colorings, in the second, and from then on.
    first_efforts, effort = ((1 / 8, 0), (3 / 8, 1 / 4)), (1 / 4, 1)
    most_at_once = 5_000  # work; on packed rows, a longer round must be earned first
    most_swap_work = 80_000  # as it keeps to one region of a large graph
    folding_work = 100_000  # at most, to find the dominated vertices
    fewest_for_swaps = 64  # vertices; on fewer, greedy growth seldom misses
    nearness = 0.9  # of the colors: such a clique may yet meet them, and is worth more work
    near, far = (1 / 8, 32), (1 / 32, 4)  # the share, and the rounds without a gain that end it


def clique_rounds(
    graph: Adjacency,
    rng: np.random.Generator,
    meter: Meter,
    n_colors: Callable[[], int],
    report: Callable[[Array], None],
) -> Iterator[Claim]:
    """Greedy growth, and after the first round a tabu search from its clique or from the best.

    `n_colors` gives those of the best coloring, and `report` takes each round's clique.
    """
    is_small, best, idle = graph.n < Tuning.fewest_for_swaps, np.empty(0, np.intp), 0
    later_efforts = [] if is_small else repeat(Tuning.effort)
    share, vertices = 1.0, np.arange(graph.n)
    for index, (effort, swap_effort) in enumerate(chain(Tuning.first_efforts, later_efforts)):
        if index == 2 and not graph.is_vast and meter.affords(Tuning.folding_work):
            # Some largest clique has no dominated vertex, and those lead a search astray.
            vertices, follows, _ = folding_of(graph, np.zeros(graph.n, bool))
            if len(vertices) < graph.n:
                meter.charge(10 * graph.pass_work)
                graph, best = graph.among(vertices), follows[best]
        if graph.is_packed and not index:
            effort = min(effort, Tuning.most_at_once / clique_work(graph))
        elif graph.is_packed:
            yield Claim(share, (effort + swap_effort) * clique_work(graph))
        clique = large_clique(graph, rng, meter, effort=effort, target=n_colors())
        if index % 2 and len(clique) < len(best):
            clique = np.sort(best)
        swaps = min(swap_effort * clique_work(graph), Tuning.most_swap_work)
        if swaps and len(clique) < n_colors() and not is_small and meter.affords(swaps):
            meter.charge(swaps)
            clique = swapped_clique(graph, clique, rng, swaps)
        report(vertices[clique])
        idle, best = 0 if len(clique) > len(best) else idle + 1, max(clique, best, key=len)
        is_near = len(best) + 1 >= Tuning.nearness * n_colors()
        share, patience = Tuning.near if is_near else Tuning.far
        if idle >= patience:
            return
        yield Claim(share)
