"""The rules by which our numbers agree or disagree with the paper."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import PermutationMethod, mannwhitneyu, t

AGREES, DISAGREES, OPEN = "agrees", "**disagrees**", "not settled"
IN_ANOTHER_FORM = "agrees in another form"
STAND_IN = "not the paper's graph"

WORK_FACTOR = 3
SHARE_TOLERANCE = 0.03
USUALLY = 0.5
SIGNIFICANCE, CONFIDENCE = 0.05, 0.95
FEWEST_SEEDS = 3  # fewer can never reach that significance

RULES = {
    "A number of colors": "It agrees if a run of the paper's method reaches it, and disagrees if "
    f"every such run fails after {WORK_FACTOR} times the paper's moves. Otherwise it agrees *in "
    "another form* if GPB reaches it with the simultaneous descent, at any P/L. Any other miss "
    "settles nothing.",
    "Moves": f"They agree if our median over the successes is within a factor of {WORK_FACTOR}. "
    "GPB is judged with fixed L, the reading that fits the paper's own moves a descent.",
    "One method beats another": "Runs are ranked by their conflicts, and successes by their moves. "
    f"A one-sided Mann-Whitney test must give p ≤ {SIGNIFICANCE}.",
    "One method is no better than another": "It agrees if its median of conflicts is no lower, "
    "and disagrees if it beats the other.",
    "A share of the vertices": f"It agrees within {100 * SHARE_TOLERANCE:g} percentage points.",
    "Recovery": f"It agrees if more than {USUALLY:.0%} of the kicks are repaired in "
    "Appendix A's order.",
}


class Finding(NamedTuple):
    claim: str
    paper: str
    ours: str
    verdict: str


def holds(condition: bool) -> str:
    return AGREES if condition else DISAGREES


def on_colors(successes: int, moves: Sequence[float], paper_moves: float) -> str:
    """Of the runs of the paper's own method, of which there may be none."""
    if successes:
        return AGREES
    return DISAGREES if min(moves, default=0) >= WORK_FACTOR * paper_moves else OPEN


def on_moves(ours: float, paper: float) -> str:
    return holds(paper / WORK_FACTOR <= ours <= paper * WORK_FACTOR)


def on_share(ours: float, paper: float) -> str:
    return holds(abs(ours - paper) <= SHARE_TOLERANCE)


def interval_of_difference(first: Sequence[float], second: Sequence[float]) -> tuple[float, float]:
    """Welch's interval for the mean of `first` less that of `second`.

    SciPy's own warns of a sample that is constant, as counts of conflicts often are.
    """
    sizes = np.array([len(first), len(second)])
    if sizes.min() < 2:
        return -np.inf, np.inf
    variances = np.array([np.var(first, ddof=1), np.var(second, ddof=1)]) / sizes
    difference, margin = np.mean(first) - np.mean(second), 0
    if total := variances.sum():
        freedom = total**2 / (variances**2 / (sizes - 1)).sum()
        margin = t.ppf((1 + CONFIDENCE) / 2, freedom) * total**0.5
    return difference - margin, difference + margin


def beats(ours: Sequence[float], theirs: Sequence[float]) -> bool:
    """Whether our runs rank lower than theirs, by more than chance would explain."""
    if min(len(ours), len(theirs)) < FEWEST_SEEDS:
        return False
    test = mannwhitneyu(ours, theirs, alternative="less", method=PermutationMethod(rng=0))
    return round(test.pvalue, 9) <= SIGNIFICANCE
