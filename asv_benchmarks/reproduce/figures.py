"""The figures of the page."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter, ScalarFormatter

from asv_benchmarks.reproduce import paper
from asv_benchmarks.reproduce.results import Results


def crossovers(ax: Axes, results: Results) -> None:
    for index, (name, runs) in enumerate(results.rivals().items()):
        courses = [np.transpose(course) for course in runs.values("course")]
        moves = np.linspace(max(course[0, 0] for course in courses), runs.job.moves, 200)
        conflicts = np.array([best[at.searchsorted(moves, "right") - 1] for at, best in courses])
        ax.plot(moves / 1e6, conflicts.mean(0), color=f"C{index}", label=name)
        low, high = conflicts.min(0), conflicts.max(0)
        ax.fill_between(moves / 1e6, low, high, color=f"C{index}", alpha=0.15, lw=0)
    ax.set_yscale("symlog", linthresh=10, linscale=2)
    top = ax.get_ylim()[1]
    ax.set_yticks([tick for tick in (0, 2, 4, 6, 8, 10, 20, 50, 100, 200) if tick <= top])
    ax.yaxis.set_major_formatter(ScalarFormatter())
    ax.set(xlabel="Moves, millions", ylabel="Fewest conflicts so far", ylim=(0, top))
    ax.set_title(f"{runs.job.graph}, k = {runs.job.k}")


def unassigned(ax: Axes, results: Results) -> None:
    runs = results.runs("gpb")
    for seed, shares in enumerate(runs.values("unassigned")):
        ax.plot(np.arange(len(shares)) + 1, shares, "C0", lw=1.2, label=None if seed else "Ours")
    ax.axhline(paper.UNASSIGNED_EARLY, color="gray", ls="--", label="Paper, early")
    ax.axhline(paper.UNASSIGNED_LATE, color="gray", ls=":", label="Paper, late")
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.set(xlabel="Generation", ylabel="Vertices left unassigned", ylim=(0, 0.25))
    ax.set_title(f"GPB on {runs.job.graph}, k = {runs.job.k}")


def draw_figures(results: Results, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for draw in (crossovers, unassigned):
        figure = Figure(figsize=(7, 3.4), layout="constrained")
        ax = figure.subplots()
        draw(ax, results)
        ax.spines[["top", "right"]].set_visible(False)
        figure.legend(loc="outside right upper", frameon=False)
        figure.savefig(folder / f"reproduction_{draw.__name__}.png", dpi=100)
