"""Thirty DIMACS graphs of many families, with no parameter but a time limit."""

from asv_benchmarks.measure.best_known import COLORS
from asv_benchmarks.measure.fewest_colors import compare_with_best_known
from asv_benchmarks.measure.settings import Settings

CASES = COLORS


def measure(settings: Settings) -> None:
    chosen = {name: COLORS[name] for name in settings.cases}
    compare_with_best_known(chosen, settings, settings.seconds(30))
