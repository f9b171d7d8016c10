"""The pattern of a matrix of any shape, for the command."""

from typing import NamedTuple

from scipy.sparse import csr_array

from vcolor._derivatives.patterns import as_pattern
from vcolor._formats.detect import marked_format, suffix_of
from vcolor._formats.matrix_market import READING, parse_entries
from vcolor._formats.npz import is_npz, load_matrix
from vcolor._formats.read import refuse_text_options
from vcolor._formats.text import FilePath, decode, naming, read_bytes
from vcolor._tables.options import Options
from vcolor._wording import argument


class PatternFile(NamedTuple):
    pattern: csr_array
    labels: range  # of the columns, as the file numbers them
    reading: str


def read_pattern(path: FilePath, format: str | None, encoding: str | None) -> PatternFile:
    with naming(path):
        data = read_bytes(path)
        if format == "npz" or (format is None and is_npz(data)):
            refuse_text_options(Options(), encoding, "a NumPy archive")
            pattern = as_pattern(load_matrix(data))[0]
            reading = "a SciPy matrix, with columns from 0"
            return PatternFile(pattern, range(pattern.shape[1]), reading)
        text = decode(data, encoding).text
        del data  # A large file is not held twice.
        if (format or marked_format(text, suffix_of(path))) != "mtx":
            way = argument("format='mtx'")
            raise ValueError(
                "a Jacobian or a Hessian must be in Matrix Market or SciPy's .npz format"
                + f"; if only its banner is missing, pass {way}" * (format is None)
            )
        pattern = as_pattern(parse_entries(text))[0]
        return PatternFile(pattern, range(1, pattern.shape[1] + 1), READING)
