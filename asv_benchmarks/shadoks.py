"""Time vcolor to the colors that Shadoks, the winner of CG:SHOP 2022, reaches in a given time."""

import argparse
import json
import math
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import vcolor
from asv_benchmarks.common.arguments import (
    add_seed_options,
    chosen_cases,
    executable,
    positive_integer,
)
from asv_benchmarks.common.data import cgshop_file, cgshop_matrix
from asv_benchmarks.common.recount import count_dense_colors
from asv_benchmarks.common.report import Row, figure, machine, print_table, spread

CASES = ("reecn3382", "sqrp7730", "vispecn13806")
HEADER = ("Graph", "Shadoks' colors", "Found after, s", "vcolor to those, s", "Share of the limit")
# For its conflict optimizer, as its authors advise.
_PARAMETERS = {"power": 1.2, "noise_mean": 1, "noise_var": 0.15, "dfs": True, "easy": True}


def solve_with_shadoks(program: str, name: str, seconds: int) -> tuple[list[int], float]:
    """Its best coloring, and the seconds after which it wrote that. It takes no seed."""
    parameters = {"instance": str(cgshop_file(name).resolve()), "algorithm": "conflict"}
    parameters |= {**_PARAMETERS, "max_queue": 1_500_000, "max_run_time": seconds}
    with tempfile.TemporaryDirectory() as folder:  # it writes a file for each coloring
        Path(folder, "parameters.json").write_text(json.dumps(parameters))
        command = [program, "--parameters", "parameters.json"]
        process = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        written = [json.loads(path.read_text()) for path in Path(folder).glob("*.sol.json")]
    timely = [each for each in written if each["meta"]["elapsed_time"] <= seconds]
    if not timely:
        raise SystemExit(f"{program} wrote no coloring; is it Shadoks? {process.stderr[-200:]}")
    best = min(timely, key=lambda each: each["num_colors"])
    return best["colors"], best["meta"]["elapsed_time"]


def seconds_to(matrix: np.ndarray, n_colors: int, limit: float, seed: int) -> float:
    def stop_there(best: vcolor.Result) -> None:
        if best.n_colors <= n_colors:
            raise StopIteration

    began = time.perf_counter()
    result = vcolor.color(matrix, time_limit=limit, rng=seed, callback=stop_there)
    spent = time.perf_counter() - began
    return spent if count_dense_colors(matrix, result.colors) <= n_colors else math.inf


def row(program: str, name: str, seconds: int, seeds: range) -> Row:
    matrix, heats = cgshop_matrix(name), []
    for seed in seeds:
        colors, found_after = solve_with_shadoks(program, name, seconds)
        n_colors = count_dense_colors(matrix, colors)
        heats.append((n_colors, found_after, seconds_to(matrix, n_colors, seconds, seed)))
    columns = list(zip(*heats, strict=True))
    return name, *map(spread, columns), figure(statistics.median(columns[-1]) / seconds)


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m asv_benchmarks.shadoks", description=__doc__)
    parser.add_argument("shadoks", type=executable, help="the path of its executable")
    parser.add_argument("graphs", nargs="*", help=f"of {', '.join(CASES)} (all)")
    parser.add_argument("--time-limit", type=positive_integer, default=20, help="seconds (20)")
    add_seed_options(parser, "3")
    options = parser.parse_intermixed_args(argv)
    seeds = range(options.first_seed, options.first_seed + (options.seeds or 3))
    names = chosen_cases(parser, options.graphs, CASES)
    print_table(HEADER, (row(options.shadoks, name, options.time_limit, seeds) for name in names))
    print(f"Medians and ranges of seeds {seeds[0]} to {seeds[-1]}. {machine()}.")


if __name__ == "__main__":
    main()
