"""Rerun the paper, and write the pages that set its figures beside ours."""

import argparse
import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from importlib.util import find_spec
from pathlib import Path

from asv_benchmarks.common.arguments import positive_integer, positive_number
from asv_benchmarks.reproduce.experiments import run
from asv_benchmarks.reproduce.page import notes_in, write_pages
from asv_benchmarks.reproduce.plan import FULL, QUICK, Job, graph_named, jobs
from asv_benchmarks.reproduce.results import Results
from asv_benchmarks.reproduce.store import Outcome, Store

COMMAND = "python -m asv_benchmarks.reproduce"
_ROOT = Path(__file__).parents[2]


def parse(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(COMMAND, description=__doc__)
    add = parser.add_argument
    add("--full", action="store_true", help="use the paper's graphs, under VCOLOR_DATA")
    add(
        "--scale",
        type=positive_number,
        default=1,
        help="multiply the caps by this, and the seeds by its square root (1)",
    )
    add("--processes", type=positive_integer, default=1, help="runs at a time (1)")
    add("--fresh", action="store_true", help="repeat the runs that are saved")
    add(
        "--results",
        type=Path,
        default=_ROOT / "asv_benchmarks" / ".reproduction",
        help="the folder of saved runs (asv_benchmarks/.reproduction)",
    )
    add("--page", type=Path, help="(docs/reproduction.md with --full, else among the results)")
    options = parser.parse_args(argv)
    if not find_spec("matplotlib"):
        parser.error("the figures need matplotlib: pip install matplotlib")
    folder = _ROOT / "docs" if options.full else options.results / "quick"
    options.page = options.page or folder / "reproduction.md"
    return options


def finished(waiting: list[Job], store: Store, processes: int) -> Iterator[tuple[Job, Outcome]]:
    if processes == 1:
        yield from (run(job, store.checkpoint(job)) for job in waiting)
        return
    context, others = multiprocessing.get_context("spawn"), set(multiprocessing.active_children())
    deaf_to_ctrl_c = (signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(processes, context, signal.signal, deaf_to_ctrl_c) as pool:
        try:
            futures = [pool.submit(run, job, store.checkpoint(job)) for job in waiting]
            for future in as_completed(futures):
                yield future.result()
        except BaseException:  # the pool would wait for all that is queued
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def describe(job: Job, outcome: Outcome) -> str:
    if job.k is None:
        end = f"{outcome['colors']} colors"
    else:
        left = f"conflicts left: {outcome['conflicts']}" if outcome["conflicts"] else "proper"
        end = f"k = {job.k}, {left}; {outcome['moves']:,} moves"
    return f"{job.graph}, {job.method}, seed {job.seed}: {end}; {outcome['seconds']:.1f} s"


def main(argv: list[str] | None = None) -> None:
    options = parse(argv)
    from asv_benchmarks.reproduce.figures import draw_figures

    plan, store = FULL if options.full else QUICK, Store(options.results / "runs")
    planned = jobs(plan, float(options.scale))
    if options.fresh:
        for job in planned:
            store.discard(job)
    waiting = [job for job in planned if job not in store]
    # A missing file or a damaged page is better found before the runs.
    notes_in(options.page)
    for job in waiting:
        graph_named(job.graph)

    saved = len(planned) - len(waiting)
    print(f"{len(planned)} runs, of which {saved} are saved in {options.results}", flush=True)
    try:
        for count, (job, outcome) in enumerate(
            finished(waiting, store, options.processes), saved + 1
        ):
            store[job] = outcome
            print(f"[{count}/{len(planned)}] {describe(job, outcome)}", flush=True)
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from here.")
        raise SystemExit(130) from None

    results = Results(plan, {job: store[job] for job in planned})
    command = (
        COMMAND + " --full" * options.full + f" --scale {options.scale:g}" * (options.scale != 1)
    )
    draw_figures(results, options.page.parent / "figures")
    write_pages(results, command, options.page)
    print(f"Wrote {options.page}")


if __name__ == "__main__":
    main()
