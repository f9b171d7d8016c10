"""The picture that --plot saves: the library's plots, side by side."""

import math
from pathlib import Path

from vcolor import plot
from vcolor._cli.job import Job
from vcolor._formats.output import replacing
from vcolor._results import Plan, Result
from vcolor.plot._canvas import require_matplotlib

_FORMATS = ("png", "svg", "pdf")
_MOST_VERTICES_DRAWN = 20_000  # More would be a blot, and slow to lay out.


def check(path: str) -> None:
    if _format(path) not in _FORMATS:
        raise ValueError(f"cannot write {path}: --plot needs a name ending in .png, .svg or .pdf")
    require_matplotlib()


def save(path: str, job: Job, answer: Result | Plan) -> None:
    from matplotlib.figure import Figure  # Unlike pyplot, this needs no display.

    if (graph := job.graph) is None:
        panels = [["history", "sizes"]]
    elif graph.n_vertices > _MOST_VERTICES_DRAWN:
        panels = [["history", "adjacency"], ["sizes", "adjacency"]]
    else:
        panels = [["history", "sizes"], ["coloring", "adjacency"]]
    figure = Figure(figsize=(12, 5 * len(panels)), layout="constrained")
    axes = figure.subplot_mosaic(panels)  # type: ignore[arg-type]
    plot.history(answer, ax=axes["history"])
    plot.class_sizes(answer, sizes=job.students, ax=axes["sizes"])
    if job.students is not None:
        axes["sizes"].set(xlabel="period", ylabel="students", title="Students per period")
    if job.capacity is not None and math.isfinite(job.capacity):
        axes["sizes"].axhline(
            job.capacity, color="black", linestyle="--", linewidth=1, label="capacity"
        )
        axes["sizes"].legend(loc="lower right")
    if "coloring" in axes:
        plot.coloring(graph, answer, ax=axes["coloring"])
    if "adjacency" in axes:
        plot.adjacency(graph, answer, ax=axes["adjacency"])
    figure.suptitle(job.name.encode(errors="replace").decode(), parse_math=False)
    with replacing(path) as file:
        figure.savefig(file, format=_format(path), dpi=120)


def _format(path: str) -> str:
    return Path(path).suffix[1:].lower() or "png"
