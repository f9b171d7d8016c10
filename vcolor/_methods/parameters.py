"""The parameters of the paper's methods."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from vcolor._graph.checks import as_count

_CROSSOVERS = ("gh", "uniform", None)


@dataclass(frozen=True)
class GPB:
    """Glass and Prügel-Bennett's genetic algorithm: crossover and Vertex Descent.

    In each generation the best member stays, and children of random pairs replace the others.

    Parameters
    ----------
    population : int
        The number of members; at least 2 where there is a crossover.
    patience : int
        A descent ends after this many sweeps without a gain.
    crossover : {"gh", "uniform", None}
        Galinier and Hao's crossover, the aligned uniform crossover, or descent alone.

    Examples
    --------
    >>> import vcolor
    >>> method = vcolor.GPB(population=20, patience=10)
    >>> vcolor.k_color(vcolor.generators.queen(5), 5, method=method, max_moves=10**6, rng=0).proper
    True
    """

    population: int = 100
    patience: int = 100
    crossover: Literal["gh", "uniform"] | None = "gh"

    def __post_init__(self) -> None:
        if not isinstance(self.crossover, str | None) or self.crossover not in _CROSSOVERS:
            raise ValueError(f"crossover must be 'gh', 'uniform' or None, not {self.crossover!r}")
        _set_count(self, "population", 2 if self.crossover else 1)
        _set_count(self, "patience", 0)


@dataclass(frozen=True)
class HCA:
    """Galinier and Hao's hybrid coloring algorithm: crossover and tabu search.

    Each child replaces the worse of its two parents.

    Parameters
    ----------
    population : int
        The number of members; at least 2.
    steps : int
        The moves of tabu search that each child makes.

    Examples
    --------
    >>> import vcolor
    >>> method = vcolor.HCA(steps=500)
    >>> vcolor.k_color(vcolor.generators.queen(5), 5, method=method, max_moves=10**6, rng=0).proper
    True
    """

    population: int = 10
    steps: int = 2000

    def __post_init__(self) -> None:
        _set_count(self, "population", 2)
        _set_count(self, "steps", 1)


@dataclass(frozen=True)
class KickStart:
    """Vertex Descent that is kicked out of each local minimum, with no crossover.

    Parameters
    ----------
    fraction : float
        The share of the vertices that a kick recolors at random: above 0, and at most 1.

    Examples
    --------
    >>> import vcolor
    >>> method = vcolor.KickStart(fraction=0.2)
    >>> vcolor.k_color(vcolor.generators.queen(5), 5, method=method, max_moves=10**6, rng=0).proper
    True
    """

    fraction: float = 0.1

    def __post_init__(self) -> None:
        if not as_fraction(self.fraction):
            raise ValueError("fraction must be above 0")


Parameters: TypeAlias = GPB | HCA | KickStart
Method: TypeAlias = Parameters | Literal["auto", "gpb", "hca", "kick_start"]
NAMED_METHODS: dict[str, Callable[[], Parameters | None]] = {
    "auto": lambda: None,
    "gpb": GPB,
    "hca": HCA,
    "kick_start": KickStart,
}


def as_parameters(method: Any) -> Parameters | None:
    """The parameters that `method` stands for; None is the automatic schedule."""
    if isinstance(method, Parameters):
        return method
    if isinstance(method, str) and method in NAMED_METHODS:
        return NAMED_METHODS[method]()
    error = ValueError if isinstance(method, str) else TypeError
    names = ", ".join(map(repr, NAMED_METHODS))
    raise error(f"unknown method {method!r}: use {names}, or GPB(), HCA() or KickStart()")


def as_fraction(fraction: Any) -> float:
    if not isinstance(fraction, numbers.Real) or isinstance(fraction, bool):
        raise TypeError(f"fraction must be a number, not {fraction!r}")
    if not 0 <= float(fraction) <= 1:
        raise ValueError(f"fraction must be between 0 and 1, not {fraction}")
    return float(fraction)


def _set_count(parameters: Parameters, name: str, minimum: int) -> None:
    object.__setattr__(parameters, name, as_count(name, getattr(parameters, name), minimum))
