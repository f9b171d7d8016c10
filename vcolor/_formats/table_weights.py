"""The weights of a table, written with either decimal mark."""

import re

from vcolor._tables.cells import bare_number
from vcolor._tables.options import Unsettled, line_error, quoted

_NUMBERS = {  # By decimal mark; the other mark may group thousands.
    mark: re.compile(
        rf"[-+]?(?:(?:(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+|[0-9]+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:e[-+]?[0-9]+)?|nan|inf|infinity)",
        re.IGNORECASE,
    )
    for mark, group in ((".", ","), (",", "."))
}


def parse_weights(
    first_lines: dict[str, int], decimal: str | None, delimiter: str
) -> dict[str, float]:
    """The value of each distinct field, given the line where each first appears."""
    decimal = decimal or _decimal_mark(first_lines, delimiter)
    values: dict[str, float] = {}
    for field, line in first_lines.items():
        number = bare_number(field)
        if not _NUMBERS[decimal].fullmatch(number):
            raise line_error(
                line, f"expected a weight with {decimal!r} as its decimal mark, not {quoted(field)}"
            )
        number = number.replace("," if decimal == "." else ".", "").replace(",", ".")
        values[field] = int(number) if re.fullmatch("[-+]?[0-9]{1,18}", number) else float(number)
    return values


def _decimal_mark(first_lines: dict[str, int], delimiter: str) -> str:
    """The mark of the first weight that can be read in only one way."""
    for field in first_lines:
        marks = [mark for mark, number in _NUMBERS.items() if number.fullmatch(bare_number(field))]
        if len(marks) == 1:
            return marks[0]
    for field, line in first_lines.items():
        if "," in field and _NUMBERS[","].fullmatch(field):
            if delimiter == ";":
                return ","
            message = f"the comma in {quoted(field)} could mark decimals or thousands"
            raise Unsettled(line, message, {"decimal": ","}, {"decimal": "."})
    return "."
