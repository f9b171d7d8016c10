"""Checks of single values."""

import numbers
import sys
from typing import Any

import numpy as np


def is_instance(value: object, module: str, name: str) -> bool:
    """Of a class in a library that is no dependency: whoever holds one has imported it."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_number(value: object) -> bool:
    # The abstract class is slow to test, so the usual types come before it.
    return isinstance(value, (int, float, numbers.Number, np.bool_))


def is_integer(value: object) -> bool:
    return isinstance(value, (int, np.integer)) and not isinstance(value, bool)


def as_count(name: str, value: Any, minimum: int = 0) -> int:
    """An argument that must be an integer of at least `minimum`, as a Python int."""
    if not is_integer(value):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}")
    return int(value)


def as_flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_ | numbers.Integral):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def set_count(parameters: object, name: str, minimum: int) -> None:
    """`as_count`, for a field of a frozen dataclass."""
    object.__setattr__(parameters, name, as_count(name, getattr(parameters, name), minimum))


def as_real(name: str, value: Any, maximum: float) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not 0 <= float(value) <= maximum:
        raise ValueError(f"{name} must be between 0 and {maximum}, not {value}")
    return float(value)


def as_fraction(fraction: Any) -> float:
    if isinstance(fraction, bool):
        raise TypeError(f"fraction must be a number, not {fraction!r}")
    return as_real("fraction", fraction, 1)
