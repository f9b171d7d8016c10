"""Ctrl-C while the command is still importing, which is before any of its own code runs."""

import os
import signal
import sys

INTERRUPTED_EARLY = "the output is missing or incomplete"


def _is_the_command() -> bool:
    """A worker process has the command's `argv`, but was started otherwise."""
    first = sys.argv[0] if getattr(sys, "argv", None) else ""
    if first == "-m":  # Python is still looking for the module.
        return sys.orig_argv[-len(sys.argv)] in ("vcolor", "-mvcolor")
    return os.path.basename(first) in ("vcolor", "vcolor.exe") and first in sys.orig_argv


def _leave(number: int, _frame: object) -> None:
    # An exception would come out of NumPy's start as an ImportError, or be swallowed.
    os.write(2, f"vcolor: interrupted: {INTERRUPTED_EARLY}\n".encode())
    os._exit(128 + number)


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave)
