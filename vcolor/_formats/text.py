"""From a path to clean text: the one place that unpacks, decodes and evens out line endings."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple, TypeAlias

from vcolor._graph.limits import MAX_FILE_BYTES, MAX_GZIP_RATIO, SMALL_FILE_BYTES, check_limit
from vcolor._wording import argument

FilePath: TypeAlias = str | os.PathLike[str]

_BLOCK_SIZE = 2**20
_UNDECODED = re.compile("[\udc80-\udcff]+")
_MARKS = [  # UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
]
_OTHER_FILES = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook; save it as CSV",
    b"BZh91AY": "packed with bzip2; unpack it first",
    b"\xfd7zXZ": "packed with xz; unpack it first",
    b"\x93NUMPY": "a NumPy array; load it with numpy.load, and pass the array",
    b"MATLAB 5.0 MAT": "from MATLAB; load it with scipy.io.loadmat, and pass the matrix",
    b"PAR1\x15": "a Parquet table; load it with pandas.read_parquet, and pass the frame",
}


class Decoded(NamedTuple):
    text: str  # Every line ends in "\n".
    is_guess: bool  # Whether letters outside ASCII rest on a guess of the code page.


def line_error(line: int, message: str) -> ValueError:
    return ValueError(f"line {line}: {message}")


def quoted(text: str) -> str:
    """A piece of the file, short enough for a message."""
    text = text.strip()
    return repr(text if len(text) <= 50 else text[:47] + "...")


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
    """Decode by `encoding`, or else by what the bytes show, or else as Windows-1252."""
    for start, description in _OTHER_FILES.items():
        if data.startswith(start):
            raise ValueError(f"the file is {description}")
    declared = encoding or _wide_encoding(data) or _xml_encoding(data)
    is_guess = False
    try:
        text = data.decode(declared or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if declared or data.startswith(codecs.BOM_UTF8):
            before = data[: error.start].decode(declared or "utf-8", "replace")
            raise line_error(
                _with_newlines(before).count("\n") + 1,
                f"not valid {declared or 'utf-8'}: the file is damaged, "
                f"or needs another {argument('encoding=')}",
            ) from None
        # Byte by byte, so that the UTF-8 of a file joined from both kinds survives.
        text, is_guess = _UNDECODED.sub(_as_windows, data.decode("utf-8", "surrogateescape")), True
    # Joined files have a mark in the middle, and DOS ends a file with Ctrl-Z.
    text = _with_newlines(text.replace("\ufeff", "").removesuffix("\x1a"))
    if "\0" in text:
        raise line_error(line_at(text, text.index("\0")), "a zero byte: this is not a text file")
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
        stop = text.find("\n", start + _BLOCK_SIZE) + 1 or len(text)
        yield line, text[start:stop]
        start, line = stop, line + text.count("\n", start, stop)


def _read_at_most(file: BinaryIO | gzip.GzipFile, limit: int, what: str) -> bytes:
    content = io.BytesIO()
    while block := file.read(_BLOCK_SIZE):
        check_limit(what, content.tell() + len(block), limit, "bytes or more")
        content.write(block)
    return content.getvalue()


def _wide_encoding(data: bytes) -> str | None:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows in the zero halves of its separators and line ends.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 8 * max(even, odd) > min(len(data), 4096) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _xml_encoding(data: bytes) -> str | None:
    """A code page that an XML file declares."""
    found = re.match(rb"""<\?xml[^>]*encoding=["']((?:iso|windows|cp|koi)[-\w]+)""", data, re.I)
    return found[1].decode() if found else None


def _as_windows(undecoded: re.Match[str]) -> str:
    # The five bytes that this code page lacks stay distinct, so that no two labels merge.
    return undecoded[0].encode("utf-8", "surrogateescape").decode("cp1252", "backslashreplace")


def _with_newlines(text: str) -> str:
    if "\r" in text:
        # "\r\r\n" is what Windows makes of "\r\n" written in text mode.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else re.sub("[\x85\u2028\u2029]", "\n", text)
