"""Printing to streams that may be closed, or unable to show a label."""

import errno
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO


def say(text: str) -> None:
    """Print on standard output. A reader that has left, as `head` does, is no error."""
    try:
        _print(text, sys.stdout)
    except OSError as error:
        is_terminal_closed = error.errno == errno.EIO
        if not (isinstance(error, BrokenPipeError) or is_terminal_closed):
            raise


def complain(kind: str, message: str) -> None:
    """Print one line on standard error."""
    with suppress(OSError):
        _print(f"vcolor: {kind}: {' '.join(message.splitlines())}", sys.stderr)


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
