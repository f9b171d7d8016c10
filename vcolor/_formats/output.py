"""Writing files so that they are whole or untouched."""

import csv
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from types import SimpleNamespace
from typing import BinaryIO

from vcolor._formats.text import FilePath

_FORMULA_START = re.compile(r"\s*[=+@-]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def check_writable(path: FilePath, *, inputs: Iterable[FilePath] = ()) -> None:
    """Raise a ValueError unless `path` can be written and is none of the `inputs`."""
    problem = f"cannot write {os.fspath(path)}"
    if os.path.isdir(path) or not os.path.basename(path):
        raise ValueError(f"{problem}: it is a folder")
    if os.path.exists(path):
        if any(os.path.exists(source) and os.path.samefile(path, source) for source in inputs):
            raise ValueError(f"{problem}: it is the input file")
        if not os.access(path, os.W_OK):
            raise ValueError(f"{problem}: it is read-only")
        if _is_stream(path):
            return
    # Only an attempt shows what a folder, a file system and a name allow.
    probe = Path(os.path.realpath(path))
    try:
        if probe.exists():
            probe = _temporary_beside(probe)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise ValueError(f"{problem}: {error.strerror}") from None


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete."""
    if _is_stream(path):
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))  # A link stays a link.
    temporary = _temporary_beside(target)
    try:
        with open(temporary, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        if error.filename is not None:
            error.filename = os.fspath(path)  # The user has never heard of the temporary file.
        raise
    finally:
        temporary.unlink(missing_ok=True)


def write_rows(path: FilePath, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a CSV file that a spreadsheet shows as it is, without running any of it."""
    check_writable(path)
    # csv quotes the fields that hold a part of its own line end, and each row is one write.
    lines: list[str] = []
    writer = csv.writer(SimpleNamespace(write=lines.append))
    writer.writerows(map(as_text, row) for row in chain([header], rows))
    text = "".join(line[:-2] + "\n" for line in lines)  # The released form has no "\r\n".
    with replacing(path) as file:
        # Without the byte-order mark, Excel reads UTF-8 as its local code page.
        file.write(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def as_text(cell: object) -> object:
    if (
        isinstance(cell, str)
        and _FORMULA_START.match(cell)
        and not _NEGATIVE_NUMBER.fullmatch(cell)
    ):
        return "'" + cell
    return cell


def _is_stream(path: FilePath) -> bool:
    """Whether this is a pipe or a device, which must be written and not replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".vcolor-{uuid.uuid4().hex}.tmp")
