"""The paper's three tables."""

from statistics import median

from asv_benchmarks.common.report import Row, figure, spread
from asv_benchmarks.reproduce import paper, verdicts
from asv_benchmarks.reproduce.plan import Entry
from asv_benchmarks.reproduce.results import Results, Runs
from asv_benchmarks.reproduce.section import Section, millions, table
from asv_benchmarks.reproduce.variants import FixedSweeps
from asv_benchmarks.reproduce.verdicts import IN_ANOTHER_FORM, OPEN, STAND_IN, Finding
from vcolor import GPB, HCA


def _is_stand_in(entry: Entry) -> bool:
    return entry.graph != entry.benchmark


def _name(entry: Entry) -> str:
    return f"{entry.graph}, for {entry.benchmark}" if _is_stand_in(entry) else entry.graph


def _statistics(entry: Entry, part: str) -> paper.Statistics:
    return getattr(paper.BENCHMARKS[entry.benchmark], part)


def _is_simultaneous(runs: Runs) -> bool:
    return getattr(runs.job.method, "simultaneous", False)


def _parameters(method: GPB | HCA) -> str:
    return f"{method.population}/{method.patience if isinstance(method, GPB) else method.steps}"


def _form(runs: Runs) -> str:
    if runs.job.part == "hca":
        return "ours"
    if _is_simultaneous(runs):
        return "simultaneous"
    return "in order, fixed L" if isinstance(runs.job.method, FixedSweeps) else "in order"


def _label(entry: Entry, runs: Runs) -> str:
    """The form, and the parameters where they are not the paper's."""
    ours, theirs = runs.job.method, _statistics(entry, runs.job.part).method
    return _form(runs) + f" at {_parameters(ours)}" * (_parameters(ours) != _parameters(theirs))


def _colors_reached(entry: Entry, trials: list[Runs]) -> str:
    if not trials:
        return "not run"
    if solved := [runs for runs in trials if runs.solved.outcomes]:
        theirs = _parameters(_statistics(entry, solved[0].job.part).method)
        ours = _parameters(solved[0].job.method)
        return f"{entry.k}" + f", at P/L = {ours}" * (ours != theirs)
    left = min(conflicts for runs in trials for conflicts in runs.values("conflicts"))
    return f"conflicts left: {left}"


def colors_table(results: Results) -> Section:
    rows = []
    for entry in results.plan.entries:
        gpb = results.all_runs("gpb", graph=entry.graph)
        groups = (
            results.all_runs("hca", graph=entry.graph),
            [runs for runs in gpb if not _is_simultaneous(runs)],
            [runs for runs in gpb if _is_simultaneous(runs)],
        )
        theirs, default = (
            paper.BENCHMARKS[entry.benchmark],
            results.runs("default", graph=entry.graph),
        )
        fewest = (
            f"{spread(default.values('colors'))} after {spread(default.values('found_after'))} s"
        )
        ours = (_colors_reached(entry, trials) for trials in groups)
        rows.append((_name(entry), theirs.others, theirs.k, *ours, fewest))
    header = ("Graph", "Paper: others", "Paper: HCA and GPB", "HCA", "GPB in order")
    text = (
        "HCA and GPB run at the paper's k from random colorings, with its population P and search "
        "length L unless a cell says otherwise. GPB uses neither tabu search nor extraction. Its "
        "descent visits the vertices in Appendix A's order, or moves many at once with "
        "`simultaneous=True`. The last column is `color(graph, time_limit="
        f"{default.job.seconds:g})`, which is not told k."
    )
    blocks = [text, table((*header, "GPB, simultaneous", "Default"), rows)]
    return Section("Table 1: colors", blocks, [])


def _rows(entry: Entry, runs: Runs, cycles: str) -> list[Row]:
    solved, capped, rows = runs.solved, runs.capped, []
    for group, label in ((solved, _form(runs)), (capped, f"{_form(runs)}, capped at {runs.cap}")):
        if group.outcomes:
            count = runs.successes if group is solved or not solved.outcomes else ""
            moves = spread(group.values("moves"), millions) + " steps" * _is_simultaneous(runs)
            work = spread(group.values(cycles)), moves, f"{spread(group.values('seconds'))} s"
            ends = spread(group.values("restarts")), spread(group.values("conflicts"))
            rows.append(("", label, _parameters(runs.job.method), count, *work, *ends))
    return rows


def _findings(entry: Entry, trials: list[Runs]) -> list[Finding]:
    """The first of `trials` that is not simultaneous is the one whose moves are judged."""
    part = trials[0].job.part
    theirs, claim = _statistics(entry, part), f"{part.upper()} colors {entry.graph} with {entry.k}"

    def labeled(runs: Runs, text: str) -> str:
        return text if part == "hca" else f"{text} {_label(entry, runs)}"

    successes = "; ".join(
        labeled(runs, runs.successes) + f", capped at {runs.cap}" * (not runs.solved.outcomes)
        for runs in trials
    )
    if _is_stand_in(entry):
        return [Finding(claim, theirs.successes, successes, STAND_IN)]

    faithful = [runs for runs in trials if not _is_simultaneous(runs)]
    solved = [runs.solved for runs in faithful if runs.solved.outcomes]
    spent = [moves for runs in faithful for moves in runs.values("moves")]
    verdict = verdicts.on_colors(len(solved), spent, theirs.moves)
    if verdict == OPEN and any(runs.solved.outcomes for runs in trials):
        verdict = IN_ANOTHER_FORM
    findings = [Finding(claim, theirs.successes, successes, verdict)]
    if faithful and faithful[0].solved.outcomes:
        medians = [median(runs.values("moves")) for runs in solved]
        moves = millions(theirs.moves), "; ".join(map(labeled, solved, map(millions, medians)))
        on_moves = verdicts.on_moves(medians[0], theirs.moves)
        findings.append(Finding(f"{claim}: millions of moves", *moves, on_moves))
    return findings


def _statistics_table(results: Results, part: str, title: str, cycles: str, text: str) -> Section:
    rows, findings = [], []
    for entry in results.plan.entries:
        theirs, trials = _statistics(entry, part), results.all_runs(part, graph=entry.graph)
        what = f"{_name(entry)}, k = {entry.k}", "paper", _parameters(theirs.method)
        spent = theirs.cycles, millions(theirs.moves), theirs.time
        rows.append((*what, theirs.successes, *spent, "", ""))
        rows += [row for runs in trials for row in _rows(entry, runs, cycles)]
        findings += _findings(entry, trials)
    header = ("Graph", "Runs", "P/L", "Successes", cycles.title(), "Moves, millions", "Time")
    return Section(title, [text, table((*header, "Restarts", "Conflicts left"), rows)], findings)


def gpb_table(results: Results) -> Section:
    text = (
        "A descent ends after L sweeps without a gain, or with *fixed L* after L sweeps; then "
        "it takes any gain that is left. In "
        "Appendix A's order, a move is one change of color. A simultaneous step counts as a sweep, "
        "and changes many colors. The paper's times are for C++ on a 500 MHz Pentium, and ours are "
        "CPU seconds."
    )
    return _statistics_table(results, "gpb", "Table 2: GPB", "generations", text)


def readings_of_l(results: Results) -> Section:
    rows = []
    for entry in results.plan.entries:
        theirs = _statistics(entry, "gpb")
        trials = results.all_runs("descents", graph=entry.graph)
        ours = (spread(runs.values("moves_a_descent")) for runs in trials)
        rows.append((_name(entry), theirs.method.patience, figure(theirs.moves_a_descent), *ours))
    text = (
        "The paper's text ends a descent after L sweeps without a gain, as `GPB` does, but the "
        "caption of its Table 2 calls L the sweeps between crossovers. These are the moves of one "
        "descent: from Table 2, and in the first generations of "
        f"{trials[0].job.method.population} members under each reading."
    )
    header = ("Graph", "L", "Paper", "L sweeps", "L sweeps without a gain")
    return Section("The two readings of L", [text, table(header, rows)], [])


def hca_table(results: Results) -> Section:
    text = "Each child makes L moves of tabu search. The paper quotes Galinier and Hao (1999)."
    return _statistics_table(results, "hca", "Table 3: HCA", "crossovers", text)
