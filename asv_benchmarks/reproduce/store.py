"""Runs on disk, one file each, so that an interrupted reproduction can go on."""

import hashlib
import json
from pathlib import Path
from typing import Any

from asv_benchmarks.reproduce.plan import Job

Outcome = dict[str, Any]


def write_whole(path: Path, content: str | bytes) -> None:
    """An interruption leaves the old file or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".part")
    draft.write_bytes(content.encode() if isinstance(content, str) else content)
    draft.replace(path)


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _path(self, job: Job) -> Path:
        return (
            self._folder / f"{job.part}-{hashlib.sha256(repr(job).encode()).hexdigest()[:16]}.json"
        )

    def checkpoint(self, job: Job) -> Path:
        """Where a run keeps its state until it has finished."""
        return self._path(job).with_suffix(".pickle")

    def __contains__(self, job: Job) -> bool:
        return self._path(job).exists()

    def __getitem__(self, job: Job) -> Outcome:
        return json.loads(self._path(job).read_text(encoding="utf-8"))

    def __setitem__(self, job: Job, outcome: Outcome) -> None:
        write_whole(self._path(job), json.dumps({"job": repr(job), **outcome}))
        self.checkpoint(job).unlink(missing_ok=True)

    def discard(self, job: Job) -> None:
        self._path(job).unlink(missing_ok=True)
        self.checkpoint(job).unlink(missing_ok=True)
