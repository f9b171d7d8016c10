"""From a path to clean text: the one place that unpacks, decodes and evens out line endings."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple, TypeAlias

from vcolor._graph.limits import MAX_FILE_BYTES, MAX_GZIP_RATIO, SMALL_FILE_BYTES, check_limit
from vcolor._tables.options import line_error, quoted
from vcolor._wording import argument, warn

FilePath: TypeAlias = str | os.PathLike[str]

_BLOCK_SIZE = 2**20


class Decoded(NamedTuple):
    text: str  # Every line ends in "\n".
    is_guess: bool  # Whether letters outside ASCII rest on a guess of the code page.

    def warn_of_guess(self, labels: Iterable[object]) -> None:
        accented = (label for label in map(str, labels) if not label.isascii())
        if self.is_guess and (label := next(accented, None)):
            warn(
                "the file is not UTF-8, and was read as Windows-1252; "
                f"if the label {quoted(label)} is wrong, pass {argument('encoding=')}"
            )


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before the message of each ValueError."""
    name = os.fspath(path)
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, unpacked if it is gzipped, whatever its name."""
    with open(path, "rb") as file:
        check_limit("the file", os.fstat(file.fileno()).st_size, MAX_FILE_BYTES, "bytes")
        data = _read_at_most(file, MAX_FILE_BYTES, "the file")
    if not data.startswith(b"\x1f\x8b"):
        return data
    limit = unpacked_limit(len(data))
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as unpacked:
            return _read_at_most(unpacked, limit, f"unpacking a gzip file of {len(data):,} bytes")
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"the gzip data is damaged or truncated ({error})") from None


def unpacked_limit(n_bytes: int) -> int:
    return min(max(SMALL_FILE_BYTES, MAX_GZIP_RATIO * n_bytes), MAX_FILE_BYTES)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Decode by `encoding`, or else by a byte-order mark, as UTF-8, or as Windows-1252."""
    from bs4 import UnicodeDammit  # Slow to import, and needed only here.

    if encoding:
        try:
            text, is_guess = data.decode(encoding), False
        except LookupError:
            raise ValueError(f"unknown encoding {encoding!r}") from None
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(error.encoding, "replace").count("\n") + 1
            fault = f"the file is damaged, or needs another {argument('encoding=')}"
            raise line_error(line, f"not valid {encoding}: {fault}") from None
    else:  # Latin-1 has the five bytes that Windows-1252 lacks, so that no two labels merge.
        found = UnicodeDammit(data or b"\n", user_encodings=["utf-8", "windows-1252", "latin-1"])
        text, is_guess = found.unicode_markup or "", "utf" not in str(found.original_encoding)
    # Joined files have a mark in the middle, and DOS ends a file with Ctrl-Z.
    text = _with_newlines(text.replace("\ufeff", "").removesuffix("\x1a"))
    if "\0" in text:
        raise line_error(
            line_at(text, text.index("\0")),
            "a zero byte: this is no text file; unpack an archive, and save a workbook as CSV; "
            "for UTF-16 without a byte-order mark, pass " + argument("encoding='utf-16-le'"),
        )
    return Decoded(text if text.endswith("\n") else text + "\n", is_guess)


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def last_line(text: str) -> int:
    return line_at(text, len(text.rstrip()))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    for first_line, block in blocks(text):
        for number, line in enumerate(block.split("\n"), first_line):
            if line and not line.isspace():
                yield number, line


def blocks(text: str) -> Iterator[tuple[int, str]]:
    """Runs of whole lines, small enough to stay in the cache, and the number of each first one."""
    start, line = 0, 1
    while start < len(text):
        # The first ones are smaller, for those who want only a few lines.
        stop = text.find("\n", start + min(8192 + start, _BLOCK_SIZE)) + 1 or len(text)
        yield line, text[start:stop]
        start, line = stop, line + text.count("\n", start, stop)


def _read_at_most(file: BinaryIO | gzip.GzipFile, limit: int, what: str) -> bytes:
    content = io.BytesIO()
    while block := file.read(_BLOCK_SIZE):
        check_limit(what, content.tell() + len(block), limit, "bytes or more")
        content.write(block)
    return content.getvalue()


def _with_newlines(text: str) -> str:
    if "\r" in text:
        # "\r\r\n" is what Windows makes of "\r\n" written in text mode.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else re.sub("[\x85\u2028\u2029]", "\n", text)
