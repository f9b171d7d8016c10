"""The public operators that need no graph: kicks and crossovers."""

from typing import Any

import numpy as np

from vcolor._arguments.arrays import as_color_count, as_colorings, as_generator
from vcolor._arguments.by_label import PerVertex, own_labels
from vcolor._constructions.recoloring import UNASSIGNED, compacted, uncolored
from vcolor._crossover.alignment import aligned
from vcolor._crossover.gh import gh_classes
from vcolor._crossover.uniform import uniform_mix
from vcolor._graph import Array
from vcolor._graph.checks import as_flag, as_fraction


def kick(colors: PerVertex, k: int, fraction: float, *, rng: Any = None) -> Array:
    """Give a random share of the vertices a random color, which may be the one that they have.

    Parameters
    ----------
    colors : (n,) or (P, n) array_like of int, or mapping from label to color
        One coloring, or a population. The outcome for a mapping is in the order of its keys.
    k : int
        The number of colors.
    fraction : float
        The share of each member's vertices, which is rounded up.
    rng : int, numpy.random.Generator or None

    Returns
    -------
    (n,) or (P, n) ndarray of int

    Examples
    --------
    >>> import vcolor
    >>> int((vcolor.kick([0] * 100, 10**6, 0.1, rng=0) != 0).sum())
    10
    """
    k, generator = as_color_count(k), as_generator(rng)
    colors = as_colorings("colors", colors, None, k)
    gaps = uncolored(np.atleast_2d(colors), as_fraction(fraction), generator)
    return _filled(gaps, k, generator).reshape(colors.shape)


def gh_crossover(
    a: PerVertex, b: PerVertex, k: int, *, fill: bool = True, rng: Any = None
) -> Array:
    """Cross two colorings by their classes, as Galinier and Hao do.

    The parents take k turns, starting from `a`, to give the child their largest class of the
    vertices that are left. The labels of the parents' colors make no difference.

    Parameters
    ----------
    a, b : (n,) or (P, n) array_like of int
        The parents. One coloring is crossed with each member of a population. Mappings are
        matched as in `align`.
    k : int
        The number of colors.
    fill : bool
        Whether the vertices left over get random colors, and not -1.
    rng : int, numpy.random.Generator or None

    Returns
    -------
    (n,) or (P, n) ndarray of int
        The child, in which color t is the class given at turn t.

    Examples
    --------
    >>> import vcolor
    >>> vcolor.gh_crossover([0, 0, 0, 0, 1, 1, 1], [0, 1, 0, 1, 0, 1, 1], 2, fill=False)
    array([ 0,  0,  0,  0, -1,  1,  1])
    """
    k, generator = as_color_count(k), as_generator(rng)
    a, b, shape = _parents(a, b, k)
    if k > a.shape[1]:
        a, b = compacted(a), compacted(b)
    child = gh_classes(a, b, k, generator)
    return (_filled(child, k, generator) if as_flag("fill", fill) else child).reshape(shape)


def align(a: PerVertex, b: PerVertex) -> Array:
    """Relabel the colors of `b` to agree with `a` on as many vertices as possible.

    Parameters
    ----------
    a, b : (n,) or (P, n) array_like of int, or mapping from label to color
        One coloring is paired with each member of a population. Mappings and Series are matched
        by label, and the outcome is in the order of `a`.

    Returns
    -------
    (n,) or (P, n) ndarray of int
        The classes of `b`, under new labels.

    Examples
    --------
    >>> import vcolor
    >>> vcolor.align([0, 0, 1, 1, 2], [2, 2, 0, 1, 1])
    array([0, 0, 1, 2, 2])
    """
    a, b, shape = _parents(a, b, None)
    return _aligned(a, b).reshape(shape)


def partition_distance(a: PerVertex, b: PerVertex) -> Any:
    """Count the vertices that must change class to turn one coloring into the other.

    Parameters
    ----------
    a, b
        As in `align`.

    Returns
    -------
    int or (P,) ndarray of int

    Examples
    --------
    >>> import vcolor
    >>> vcolor.partition_distance([0, 0, 1, 1, 2], [2, 2, 0, 1, 1])
    1
    """
    a, b, shape = _parents(a, b, None)
    distances = (_aligned(a, b) != a).sum(1)
    return int(distances[0]) if len(shape) == 1 else distances


def uniform_crossover(a: PerVertex, b: PerVertex, *, rng: Any = None) -> Array:
    """Align `b` with `a`, and take each vertex's color from either at random.

    This is Appendix B of Glass and Prügel-Bennett (2003).

    Parameters
    ----------
    a, b
        As in `align`.
    rng : int, numpy.random.Generator or None

    Returns
    -------
    (n,) or (P, n) ndarray of int

    Examples
    --------
    >>> import vcolor
    >>> vcolor.uniform_crossover([0, 0, 1, 1], [1, 1, 0, 0], rng=0)
    array([0, 0, 1, 1])
    """
    a, b, shape = _parents(a, b, None)
    return uniform_mix(a, _aligned(a, b), as_generator(rng)).reshape(shape)


def _parents(a: PerVertex, b: PerVertex, k: int | None) -> tuple[Array, Array, tuple[int, ...]]:
    """Both as (P, n), and the shape of the outcome."""
    first = as_colorings("a", a, None, k)
    labels = own_labels(a) or range(first.shape[-1])
    second = as_colorings("b", b, labels, k)
    if first.ndim == second.ndim and first.shape != second.shape:
        raise ValueError(f"a and b differ in shape: {first.shape} and {second.shape}")
    first, second = np.broadcast_arrays(first, second)
    return np.atleast_2d(first), np.atleast_2d(second), first.shape


def _aligned(a: Array, b: Array) -> Array:
    """`aligned`, for labels that may be far apart."""
    b = compacted(b)
    labels = np.union1d(a, np.arange(b.max(initial=0) + 1))
    return labels[aligned(labels.searchsorted(a), b, len(labels))]


def _filled(colors: Array, k: int, rng: np.random.Generator) -> Array:
    return np.where(colors == UNASSIGNED, rng.integers(k, size=colors.shape), colors)
