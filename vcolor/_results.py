"""What the solvers return."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from vcolor._graph import Array
from vcolor._graph.limits import check_memory


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best coloring that a search found, and how it got there.

    Attributes
    ----------
    colors : (n,) ndarray of int
        The color of each vertex, from 0.
    n_colors : int
        How many different colors it uses.
    cost : int or float
        Its edges in conflict, or with ``weighted=True`` their total weight. For `min_cost_color`,
        the sum of its terms.
    proper : bool
        Whether no edge is in conflict, whatever its weight.
    lower_bound : int or float
        A proved bound: on the colors for `color`, and otherwise on the cost.
    optimal : bool
        Whether the bound is met, so that no answer within the constraints is better.
    message : str
        Why the search stopped, and by which proof.
    runtime : float
        How many seconds the call took.
    moves : int
        The work spent, in the unit of `max_moves`.
    history : dict of ndarray
        At up to 512 points of the search: ``"moves"``, ``"runtime"``, the ``"k"`` being tried, the
        ``"best_cost"`` at that k, and the population's ``"mean_cost"`` and ``"diversity"`` (the
        share of vertices by which its members differ). What was not known then is NaN.
    population : (P, n) ndarray of int
        `colors`, followed by the last population. Pass it as `initial` to go on.

    Examples
    --------
    >>> import vcolor
    >>> result = vcolor.color(vcolor.generators.queen(5), rng=0)
    >>> result
    <Result: 5 colors, proper, optimal>
    >>> result.colors.shape
    (25,)
    """

    colors: Array
    n_colors: int
    cost: float
    proper: bool
    lower_bound: float
    optimal: bool
    message: str
    runtime: float
    moves: int
    history: dict[str, Array]
    population: Array
    _labels: Sequence[Hashable] = field(repr=False)

    def classes(self) -> list[list[Hashable]]:
        """The labels of the vertices of each color, in a list that the color indexes.

        Examples
        --------
        >>> import vcolor
        >>> path = vcolor.Graph.from_edges([("a", "b"), ("b", "c")])
        >>> vcolor.color(path, fixed={"b": 0}).classes()
        [['b'], ['a', 'c']]
        """
        count = int(self.colors.max(initial=-1)) + 1
        check_memory(f"a list of {count:,} classes", 64 * count)
        classes: list[list[Hashable]] = [[] for _ in range(count)]
        for label, color in zip(self._labels, self.colors.tolist(), strict=True):
            classes[color].append(label)
        return classes

    def to_dict(self) -> dict[Hashable, int]:
        """The color of each label, as networkx gives a coloring.

        Examples
        --------
        >>> import vcolor
        >>> path = vcolor.Graph.from_edges([("a", "b"), ("b", "c")])
        >>> vcolor.color(path, fixed={"b": 0}).to_dict()
        {'a': 1, 'b': 0, 'c': 1}
        """
        return dict(zip(self._labels, self.colors.tolist(), strict=True))

    def __repr__(self) -> str:
        colors = f"{self.n_colors} color{'s' * (self.n_colors != 1)}"
        facts = ["proper"] * self.proper + [f"cost {self.cost:.6g}"] * bool(
            self.cost or not self.proper
        )
        bound = "optimal" if self.optimal else f"lower bound {self.lower_bound:.6g}"
        return f"<Result: {', '.join([colors, *facts, bound])}>"


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """The best frequency plan that a search found.

    Attributes
    ----------
    channels : (n,) ndarray of int
        The channel number of each carrier.
    interference : float
    violations : int
        As `FrequencyProblem.evaluate` counts them.
    optimal : bool
        Whether it is proved that no plan is better.
    message, runtime, moves, history, population
        As in `Result`. In the history's costs, a violation outweighs all interference together.

    Examples
    --------
    >>> import vcolor
    >>> problem = vcolor.FrequencyProblem([1, 2, 3], separation=[[0, 2], [2, 0]])
    >>> vcolor.assign_frequencies(problem, rng=0)
    <Plan: interference 0, 0 violations, optimal>
    """

    channels: Array
    interference: float
    violations: int
    optimal: bool
    message: str
    runtime: float
    moves: int
    history: dict[str, Array]
    population: Array
    _labels: Sequence[Hashable] = field(repr=False)

    def to_dict(self) -> dict[Hashable, int]:
        """The channel of each carrier's label.

        Examples
        --------
        >>> import vcolor
        >>> problem = vcolor.FrequencyProblem([7, 8], allowed=[[0, 1], [1, 0]], labels="ab")
        >>> vcolor.assign_frequencies(problem).to_dict()
        {'a': 8, 'b': 7}
        """
        return dict(zip(self._labels, self.channels.tolist(), strict=True))

    def __repr__(self) -> str:
        violations = f"{self.violations} violation{'s' * (self.violations != 1)}"
        proof = ", optimal" * self.optimal
        return f"<Plan: interference {self.interference:.6g}, {violations}{proof}>"


class Interrupted(KeyboardInterrupt):
    """Raised by a solver on Ctrl-C, once it has any answer.

    Attributes
    ----------
    result : Result, Plan, Compression or TwoSidedCompression
        The best so far.

    Examples
    --------
    >>> import vcolor
    >>> def press_ctrl_c(result):
    ...     raise KeyboardInterrupt
    >>> try:
    ...     vcolor.color(vcolor.generators.queen(6), callback=press_ctrl_c)
    ... except vcolor.Interrupted as interruption:
    ...     interruption.result.proper
    True
    """

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result
