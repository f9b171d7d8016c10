"""What the `method` argument may be. Pickles of format 1 look for the three classes here."""

from typing import Any, Literal, TypeAlias

from vcolor._methods.gpb import GPB
from vcolor._methods.hca import HCA
from vcolor._methods.kick_start import KickStart

Parameters: TypeAlias = GPB | HCA | KickStart
Method: TypeAlias = Parameters | Literal["auto", "gpb", "hca", "kick_start"]
NAMED_METHODS: dict[str, Parameters | None]
NAMED_METHODS = {"auto": None, "gpb": GPB(), "hca": HCA(), "kick_start": KickStart()}


def as_parameters(method: Any) -> Parameters | None:
    """The parameters that `method` stands for; None is the automatic method."""
    if isinstance(method, Parameters):
        return method
    if isinstance(method, str) and method in NAMED_METHODS:
        return NAMED_METHODS[method]
    error = ValueError if isinstance(method, str) else TypeError
    names = ", ".join(map(repr, NAMED_METHODS))
    raise error(f"unknown method {method!r}: use {names}, or GPB(), HCA() or KickStart()")
