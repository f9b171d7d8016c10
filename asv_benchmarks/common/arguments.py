"""Command-line options that several commands take."""

import argparse
import math
import os
import shutil
from collections.abc import Collection


def positive_number(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def positive_integer(text: str) -> int:
    positive_number(text)
    return int(text)


def seed_number(text: str) -> int:
    if int(text) < 0:
        raise argparse.ArgumentTypeError(f"{text} is negative")
    return int(text)


def executable(text: str) -> str:
    if not (path := shutil.which(text)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable")
    return os.path.abspath(path)


def add_seed_options(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--seeds", type=positive_integer, help=f"runs of a case ({default})")
    parser.add_argument("--first-seed", type=seed_number, default=0, help="(0)")


def chosen_cases(
    parser: argparse.ArgumentParser, asked: list[str], known: Collection[str]
) -> list[str]:
    for name in asked:
        if name not in known:
            parser.error(f"unknown case {name}; choose from {', '.join(known)}")
    return asked or list(known)
