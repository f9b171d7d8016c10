"""Measure one suite of the performance page, and print its tables in Markdown."""

import argparse

from asv_benchmarks.common.arguments import add_seed_options, chosen_cases, positive_number
from asv_benchmarks.common.report import machine
from asv_benchmarks.measure import (
    breadth,
    channel_crossovers,
    constraints,
    cuts,
    dense,
    derivatives,
    frequencies,
    hard,
    large,
    overrun,
    pauli,
    peers,
    proofs,
    recovery,
    stuck,
    timetables,
    work,
    workers,
)
from asv_benchmarks.measure.libraries import installed_peers
from asv_benchmarks.measure.settings import Settings

SUITES = {
    "breadth": breadth,
    "hard": hard,
    "proofs": proofs,
    "derivatives": derivatives,
    "recovery": recovery,
    "pauli": pauli,
    "dense": dense,
    "overrun": overrun,
    "cuts": cuts,
    "constraints": constraints,
    "timetables": timetables,
    "stuck": stuck,
    "frequencies": frequencies,
    "channel-crossovers": channel_crossovers,
    "workers": workers,
    "large": large,
    "peers": peers,
    "work": work,
}


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m asv_benchmarks.measure", description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("cases", nargs="*", help="names from --list (all)")
    parser.add_argument("--list", action="store_true", help="print the suite's cases")
    add_seed_options(parser, "1")
    parser.add_argument("--time-limit", type=positive_number, help="seconds for a run (by case)")
    parser.add_argument(
        "--scale", type=positive_number, default=1, help="of the vertices, in the large cases (1)"
    )
    options = parser.parse_intermixed_args(argv)
    suite = SUITES[options.suite]
    if options.list:
        print(*suite.CASES, sep="\n")
        return
    cases = chosen_cases(parser, options.cases, suite.CASES)
    seeds = range(options.first_seed, options.first_seed + (options.seeds or 1))
    suite.measure(Settings(cases, seeds, options.time_limit, options.scale))
    if len(seeds) > 1:
        print(f"Medians and ranges of seeds {seeds[0]} to {seeds[-1]}.")
    else:
        print(f"Seed {seeds[0]}.")
    print(f"{machine(*installed_peers(getattr(suite, 'PEERS', ())))}.")


if __name__ == "__main__":
    main()
