"""What the command writes: the summary or JSON, the CSV file and the picture."""

import dataclasses
import json
import math
import os
from argparse import Namespace
from contextlib import suppress
from typing import Any

import numpy as np

from vcolor._cli import picture, terminal
from vcolor._cli.job import Job
from vcolor._formats.output import check_writable, write_rows
from vcolor._results import Plan, Result
from vcolor._scheduler.meter import OUT_OF_TIME


def check(flags: Namespace) -> None:
    """Report now what would otherwise fail only after the search."""
    paths = [path for path in (flags.output, flags.plot) if path is not None]
    for path in paths:
        check_writable(path, inputs=filter(None, [flags.file, flags.keep]))
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise ValueError(f"-o and --plot both name {flags.plot}")
    if flags.plot is not None:
        picture.check(flags.plot)


def write(flags: Namespace, job: Job, answer: Result | Plan) -> None:
    try:
        if flags.output is not None:
            with suppress(BrokenPipeError):
                write_rows(flags.output, job.columns, job.rows(answer))
    finally:  # A full disk should not cost the whole answer.
        terminal.say(_as_json(job, answer) if flags.json else _summary(job, answer))
    if flags.plot is not None:
        picture.save(flags.plot, job, answer)


def _summary(job: Job, answer: Result | Plan) -> str:
    stop = "the time limit was reached" if answer.message == OUT_OF_TIME else answer.message
    facts = ({"read as": job.reading} if job.reading else {}) | job.facts(answer)
    facts["search"] = f"{answer.runtime:.2f} s, {answer.moves:,} moves; {stop}"
    width = max(map(len, facts)) + 1
    return "\n".join([job.name, *(f"  {f'{key}:':{width}} {fact}" for key, fact in facts.items())])


def _as_json(job: Job, answer: Result | Plan) -> str:
    # The population can be a hundred times the coloring, and no flag takes it back in.
    fields = {
        field.name.lstrip("_"): getattr(answer, field.name)
        for field in dataclasses.fields(answer)
        if field.name != "population"
    }
    return json.dumps(_plain(fields | job.more_fields(answer)), allow_nan=False)


def _plain(value: Any) -> Any:
    """In the types of JSON, which has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return [_plain(item) for item in value.tolist()]
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, range):
        return list(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value
