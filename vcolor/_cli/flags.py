"""The command's flags, and the checks that need no file."""

import csv
import io
import math
import shlex
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from ast import literal_eval
from collections.abc import Callable, Sequence
from typing import NoReturn

from vcolor import __version__
from vcolor._derivatives.solvers import HESSIAN_GOALS, SIDES
from vcolor._formats.read import FORMATS
from vcolor._methods.parameters import NAMED_METHODS
from vcolor._tables.exam_columns import LAYOUTS

TABLE_FLAGS = ("--header", "--decimal", "--columns")
COLORING_FLAGS = ("--weighted", "--capacity", "--equitable", "--proximity", "--keep")
_FILE_FLAGS = ("--format", "--encoding", "--jacobian", "--hessian", "--enrollments")
_DEMO_SECONDS = 2.0


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Leave it to the caller, which prints one line and not the whole usage."""
        raise ValueError(f"{message} (see vcolor --help)")


def parse_flags(argv: Sequence[str] | None) -> Namespace:
    parser = _parser()
    flags = parser.parse_args(argv)
    if flags.demo == (flags.file is not None):
        parser.error("give either a FILE or --demo")
    if flags.jacobian and flags.hessian:
        parser.error("give either --jacobian or --hessian")
    if not flags.jacobian:
        refuse(flags, ["--by"], "it is for --jacobian")
    if not flags.hessian:
        refuse(flags, ["--recovery"], "it is for --hessian")
    if flags.keep is None:
        refuse(flags, ["--move-cost"], "without --keep, nothing moves")
    if flags.format in LAYOUTS and flags.format not in FORMATS and not flags.enrollments:
        parser.error(f"--format {flags.format} needs --enrollments")
    if flags.demo:
        refuse(flags, [*_FILE_FLAGS, *TABLE_FLAGS], "--demo reads no file")
        if flags.time_limit is None:
            flags.time_limit = _DEMO_SECONDS
    return flags


def refuse(flags: Namespace, names: Sequence[str], reason: str) -> None:
    """Raise an error if any of these flags was given. Each is None unless it was."""
    for name in names:
        value = getattr(flags, name.lstrip("-").replace("-", "_"))
        if value is not None:
            given = f"--no-{name[2:]}" if value is False else name
            raise ValueError(f"{given} does not apply: {reason}")


def flag_for(argument: str) -> str:
    """The flag for an argument as Python spells it: ``name``, ``name=`` or ``name=value``."""
    name, _, value = argument.partition("=")
    flags = next(action.option_strings for action in _parser()._actions if action.dest == name)
    if value in ("True", "False"):
        return flags[value == "False"]
    if value.startswith("("):
        line = io.StringIO()
        csv.writer(line, lineterminator="").writerow(literal_eval(value))
        return flags[0] + " ="[line.getvalue().startswith("-")] + shlex.quote(line.getvalue())
    return f"{flags[0]} {literal_eval(value)}" if value else " or ".join(flags)


def _parser() -> ArgumentParser:
    parser = _Parser(
        prog="vcolor",
        usage="%(prog)s FILE [options]\n       %(prog)s --demo [options]",
        description="Color a graph with few colors, or plan the frequencies of a network.",
        epilog="The exit status is 0 for an answer, 1 if conflicts or violations remain (but 0 "
        "with --weighted), 2 for bad input, and 130 after Ctrl-C or 143 after SIGTERM, which "
        "write the best so far.",
        allow_abbrev=False,  # An abbreviation would break when a flag is added.
    )
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="FILE",
        help="a graph in one of the formats below, or a COST 259 scenario; may be gzipped",
    )
    add("--demo", action="store_true", help="color a generated graph")
    add("--version", action="version", version=f"%(prog)s {__version__}")

    add = parser.add_argument_group("problem").add_argument
    add(
        "-k",
        type=_number(int, 1),
        help="use K colors, with the fewest conflicts; for a 'p band' file, K channels",
    )
    add("--weighted", action="store_true", default=None, help="with -k: sum the conflicts' weights")
    add(
        "--enrollments",
        action="store_true",
        default=None,
        help="FILE says which students sit which exams; color the exams with periods",
    )
    add(
        "--capacity",
        type=_number(float, 1),
        metavar="C",
        help="at most C vertices in a class; with --enrollments, C seats in a period",
    )
    add("--equitable", action="store_true", default=None, help="class sizes within one of another")
    add(
        "--proximity",
        type=_costs,
        metavar="16,8,4",
        help="with -k: no conflict, and the least cost for edges whose colors are 1, 2, 3... apart",
    )
    add("--keep", metavar="OLD", help="no conflict, and few moves from OLD, a file that -o wrote")
    add(
        "--move-cost",
        type=_number(float, 0),
        metavar="C",
        help="what a move from OLD costs, beside --proximity; default: 1",
    )
    add(
        "--jacobian",
        action="store_true",
        default=None,
        help="color the columns of a Matrix Market file of any shape, to compress that Jacobian",
    )
    add(
        "--by",
        choices=SIDES,
        metavar="SIDE",
        help="with --jacobian: columns (the default), rows, or both together",
    )
    add("--hessian", action="store_true", default=None, help="color a symmetric matrix's columns")
    add(
        "--recovery",
        choices=list(HESSIAN_GOALS),
        metavar="KIND",
        help="with --hessian: direct (the default), or substitution, which takes fewer colors",
    )

    add = parser.add_argument_group("search").add_argument
    add("--method", choices=list(NAMED_METHODS), default="auto", help="default: auto")
    add(
        "--time-limit",
        type=_number(float, 0),
        metavar="S",
        help="seconds to search; default: a fixed effort, of a few seconds at most for 1,000 "
        "vertices",
    )
    add("--seed", type=_number(int, 0), metavar="N", help="seed the random numbers")
    add("--workers", type=_workers, default=1, metavar="N", help="processes; -1 for all cores")

    add = parser.add_argument_group("output").add_argument
    add("-o", dest="output", metavar="OUT", help="write the coloring or the plan as CSV")
    add("--json", action="store_true", help="print the result as JSON, and not a summary")
    add("--plot", metavar="PNG", help="draw the result (.png, .svg or .pdf); needs matplotlib")

    add = parser.add_argument_group("ambiguous files").add_argument
    add(
        "--format",
        choices=list(dict.fromkeys([*FORMATS, *LAYOUTS])),
        metavar="NAME",
        help=f"{', '.join(FORMATS)}; with --enrollments, {', '.join(LAYOUTS)}; default: found "
        "from the content",
    )
    add("--header", action=BooleanOptionalAction, help="whether a table names its columns")
    add("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ',' in a table")
    add(
        "--columns",
        type=_columns,
        metavar="A,B[,W]",
        help="an edge list's two vertex columns, and its weight, or the columns of the students "
        "and the exams: names, or positions from 0",
    )
    add("--encoding", metavar="NAME", help="of text that is not Unicode, such as cp1251")
    return parser


def _number(kind: type[int] | type[float], least: int) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not value >= least:
            expected = "a whole number" if kind is int else "a number"
            raise ArgumentTypeError(f"expected {expected} of {least} or more, not {text!r}")
        return value

    return parse


def _costs(text: str) -> list[float]:
    try:
        costs = [float(each) for each in text.split(",")]
    except ValueError:
        costs = [math.nan]
    if not all(map(math.isfinite, costs)):
        raise ArgumentTypeError(f"expected finite numbers between commas, as 16,8,4, not {text!r}")
    return [int(each) if each.is_integer() else each for each in costs]


def _columns(text: str) -> tuple[str | int, ...]:
    names = [name.strip() for name in next(csv.reader([text], skipinitialspace=True), [])]
    if len(set(names)) != len(names) or len(names) < 2:
        raise ArgumentTypeError(f"expected two or more different columns, as A,B, not {text!r}")
    return tuple(int(name) if name.isascii() and name.isdigit() else name for name in names)


def _workers(text: str) -> float:
    return -1 if text == "-1" else _number(int, 1)(text)
