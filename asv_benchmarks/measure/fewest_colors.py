"""`color` on DIMACS graphs, against the best-known numbers of colors."""

import statistics
from collections.abc import Iterator

import vcolor
from asv_benchmarks.common.data import dimacs_graph
from asv_benchmarks.common.recount import count_colors, require_equitable
from asv_benchmarks.common.report import Row, print_table, spread, tally
from asv_benchmarks.measure.settings import Settings

HEADER = ("Graph", "Vertices", "Best known", "Colors", "Found after, s", "Proved optimal")


def timed_coloring(
    graph: vcolor.Graph, seconds: float | None, seed: int, **options: object
) -> tuple[vcolor.Result, float]:
    """The result, and the time at which its number of colors was first reached."""
    reached_at: dict[int, float] = {}
    result = vcolor.color(
        graph,
        time_limit=seconds,
        rng=seed,
        callback=lambda best: reached_at.setdefault(best.n_colors, best.runtime),
        **options,
    )
    return result, reached_at.get(result.n_colors, result.runtime)


def compare_with_best_known(
    best_known: dict[str, int], settings: Settings, seconds: float, equitable: bool = False
) -> None:
    gaps: list[float] = []

    def rows() -> Iterator[Row]:
        for name, best in best_known.items():
            graph, counts, times, proofs = dimacs_graph(name), [], [], []
            for seed in settings.seeds:
                result, found_after = timed_coloring(graph, seconds, seed, equitable=equitable)
                if equitable:
                    require_equitable(result.colors)
                counts.append(count_colors(graph.adjacency, result.colors))
                times.append(found_after)
                proofs.append(result.optimal)
            gaps.append(statistics.median(counts) - best)
            yield name, graph.n_vertices, best, spread(counts), spread(times), tally(proofs)

    print(f"`color(graph, {'equitable=True, ' * equitable}time_limit={seconds:g})`\n")
    print_table(HEADER, rows())
    print(
        f"The best known on {tally(gap <= 0 for gap in gaps)} graphs, and within one "
        f"color on {sum(gap <= 1 for gap in gaps)}. The largest gap is {max(gaps):g}.\n"
    )
