"""Printing to streams that may be closed, or unable to show a label."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

# The library's messages name Python arguments, which the command's user knows as flags.
_AS_FLAGS = {
    "header=True or header=False": "--header or --no-header",
    "format='edgelist' or format='gset'": "--format edgelist or --format gset",
    "format='band'": "--format band",
    "decimal=',' or decimal='.'": "--decimal , or --decimal .",
    "header= applies": "--header or --no-header applies",
    "decimal= applies": "--decimal applies",
    "encoding=": "--encoding",
    "time_limit was": "the time limit was",
    "so k is needed": "so -k is needed",
    "allow it more time": "allow it a longer --time-limit",
    ", or add up both directions of a matrix W with W + W.T": "",
}


def in_flags(message: str) -> str:
    for argument, flag in _AS_FLAGS.items():
        message = message.replace(argument, flag)
    return message


def say(text: str) -> None:
    """Print on standard output. A reader that has left, as `head` does, is no error."""
    with suppress(BrokenPipeError):
        _print(text, sys.stdout)


def complain(kind: str, message: str) -> None:
    """Print one line on standard error."""
    with suppress(OSError):
        _print(f"vcolor: {kind}: {' '.join(in_flags(message).splitlines())}", sys.stderr)


@contextmanager
def one_line_warnings() -> Iterator[None]:
    def show(message: Warning | str, *_: Any) -> None:
        complain("warning", str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        # Python flushes again as it exits, and would then fail with a status of its own.
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
