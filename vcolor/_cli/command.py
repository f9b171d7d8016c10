"""One run of the command: check, read, search, write, and choose the exit status."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from vcolor._cli import outputs, terminal
from vcolor._cli.flags import flag_for, parse_flags
from vcolor._cli.jobs import load_job
from vcolor._cli.signals import Signals
from vcolor._results import Interrupted
from vcolor._startup import INTERRUPTED_EARLY
from vcolor._wording import flag_speller

_ANSWER, _CONFLICTS, _BAD_INPUT = 0, 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    spelling, signals = flag_speller.set(flag_for), Signals()
    try:
        with signals, terminal.one_line_warnings():
            return _run(parse_flags(argv), signals)
    except (ValueError, TypeError, OSError, MemoryError, ImportError) as error:
        terminal.complain("error", _explained(error))
        return _BAD_INPUT
    except KeyboardInterrupt:
        terminal.complain("interrupted", INTERRUPTED_EARLY)
        return signals.status
    finally:
        flag_speller.reset(spelling)


def _run(flags: Namespace, signals: Signals) -> int:
    outputs.check(flags)
    job = load_job(flags)
    try:
        answer = job.solve(
            method=flags.method,
            time_limit=flags.time_limit,
            rng=flags.seed,
            workers=flags.workers,
            progress=sys.stderr is not None and sys.stderr.isatty(),
        )
        status = _CONFLICTS if job.has_failed(answer) else _ANSWER
    except Interrupted as interruption:
        answer, status = interruption.result, signals.status
    signals.is_writing = True
    outputs.write(flags, job, answer)
    return status


def _explained(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return f"out of memory: {error}" if str(error) else "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
