"""The sections of the page: each has its text, and its findings for the summary."""

from collections.abc import Iterable
from statistics import mean, median
from typing import NamedTuple

from asv_benchmarks.common.report import Row, figure, spread, table_lines
from asv_benchmarks.reproduce import paper, verdicts
from asv_benchmarks.reproduce.plan import RIVALS, Entry
from asv_benchmarks.reproduce.results import Results, Runs
from asv_benchmarks.reproduce.verdicts import AGREES, DISAGREES, OPEN, STAND_IN, Finding, beats

_percent = "{:.1%}".format


class Section(NamedTuple):
    title: str
    blocks: list[str]
    findings: list[Finding]


def table(header: Row, rows: Iterable[Row]) -> str:
    return "\n".join(table_lines(header, rows))


def _millions(moves: float) -> str:
    return figure(moves / 1e6)


def _is_stand_in(entry: Entry) -> bool:
    return entry.graph != entry.benchmark


def _name(entry: Entry) -> str:
    return f"{entry.graph}, for {entry.benchmark}" if _is_stand_in(entry) else entry.graph


def _statistics(entry: Entry, part: str) -> paper.Statistics:
    return getattr(paper.BENCHMARKS[entry.benchmark], part)


def _colors_verdict(entry: Entry, runs: Runs) -> str:
    if _is_stand_in(entry):
        return STAND_IN
    paper_moves = _statistics(entry, runs.job.part).moves
    return verdicts.on_colors(len(runs.solved.outcomes), runs.values("moves"), paper_moves)


def _colors_reached(runs: Runs) -> str:
    if runs.solved.outcomes:
        return str(runs.job.k)
    return f"capped at {runs.job.seconds:g} s; conflicts left: {min(runs.values('conflicts'))}"


def colors_table(results: Results) -> Section:
    rows = []
    for entry in results.plan.entries:
        theirs, default = (
            paper.BENCHMARKS[entry.benchmark],
            results.on_graph("default", entry.graph),
        )
        hca, gpb = (_colors_reached(results.on_graph(part, entry.graph)) for part in ("hca", "gpb"))
        fewest = f"{min(default.values('colors'))} within {default.job.seconds:g} s"
        known = theirs.chromatic_number or "-"
        rows.append((_name(entry), known, theirs.others, theirs.k, hca, gpb, fewest))
    header = ("Graph", "Chromatic number", "Paper: others", "Paper: HCA and GPB")
    text = (
        "HCA and GPB run at one k, with the paper's parameters for the graph. The last column is "
        "`color(graph)` with the default method, which is not told k."
    )
    blocks = [text, table((*header, "Our HCA", "Our GPB", "Our default"), rows)]
    return Section("Table 1: colors", blocks, [])


def _statistics_rows(entry: Entry, runs: Runs, cycles: str) -> list[Row]:
    theirs, solved, capped = _statistics(entry, runs.job.part), runs.solved, runs.capped
    method, k = theirs.method, paper.BENCHMARKS[entry.benchmark].k
    length = method.patience if runs.job.part == "gpb" else method.steps
    what = (_name(entry), f"{method.population}/{length}", "paper", k, theirs.successes)
    rows: list[Row] = [(*what, theirs.cycles, _millions(theirs.moves), theirs.time, "", "")]
    for group, label in ((solved, "ours"), (capped, f"ours, capped at {runs.job.seconds:g} s")):
        if group.outcomes:
            count = runs.successes if group is solved or not solved.outcomes else ""
            work = spread(group.values(cycles)), spread(group.values("moves"), _millions)
            ends = spread(group.values("restarts")), spread(group.values("conflicts"))
            seconds = f"{spread(group.values('seconds'))} s"
            rows.append(("", "", label, entry.k, count, *work, seconds, *ends))
    return rows


def _statistics_findings(entry: Entry, runs: Runs) -> list[Finding]:
    theirs, solved = _statistics(entry, runs.job.part), runs.solved
    claim = f"{runs.job.part.upper()} colors {entry.graph} with {entry.k}"
    ours, verdict = runs.successes, _colors_verdict(entry, runs)
    if not solved.outcomes:
        share = median(runs.values("moves")) / theirs.moves
        ours += f", capped at {figure(100 * share)}% of the paper's moves"
    findings = [Finding(claim, theirs.successes, ours, verdict)]
    if solved.outcomes and not _is_stand_in(entry):
        moves = median(solved.values("moves"))
        figures = _millions(theirs.moves), _millions(moves), verdicts.on_moves(moves, theirs.moves)
        findings.append(Finding(f"{claim}: millions of moves", *figures))
    return findings


def _statistics_table(results: Results, part: str, title: str, cycles: str, text: str) -> Section:
    rows, findings = [], []
    for entry in results.plan.entries:
        runs = results.on_graph(part, entry.graph)
        rows += _statistics_rows(entry, runs, cycles)
        findings += _statistics_findings(entry, runs)
    header = ("Graph", "P/L", "Runs", "k", "Successes", cycles.title(), "Moves, millions", "Time")
    return Section(title, [text, table((*header, "Restarts", "Conflicts left"), rows)], findings)


def gpb_table(results: Results) -> Section:
    text = (
        "P is the population, and a descent ends after L sweeps without a gain. The paper's times "
        "are for C++ on a 500 MHz Pentium, and ours are CPU seconds."
    )
    return _statistics_table(results, "gpb", "Table 2: GPB", "generations", text)


def hca_table(results: Results) -> Section:
    text = "Each child makes L moves of tabu search. The paper quotes Galinier and Hao (1999)."
    return _statistics_table(results, "hca", "Table 3: HCA", "crossovers", text)


def comparison(results: Results) -> Section:
    runs = {name: results.of_rival("comparison", name) for name in RIVALS}
    champion, uniform, kick_start, _ = RIVALS
    job = runs[champion].job
    ends = {  # a success counts as its share of the moves, less one
        name: [run["conflicts"] or run["moves"] / job.moves - 1 for run in seeds.outcomes]
        for name, seeds in runs.items()
    }
    left = {name: spread(seeds.values("conflicts")) for name, seeds in runs.items()}

    def contest(claim: str, first: str, second: str, outcomes: tuple[str, str, str]) -> Finding:
        wins, loses = beats(ends[first], ends[second]), beats(ends[second], ends[first])
        verdict = outcomes[0] if wins else outcomes[1] if loses else outcomes[2]
        ours = (
            f"conflicts after {_millions(job.moves)} M moves: {left[first]} against {left[second]}"
        )
        return Finding(claim, "yes", ours, verdict)

    findings = [
        contest(f"{champion} beats {name.lower()}", champion, name, (AGREES, DISAGREES, OPEN))
        for name in list(RIVALS)[1:]
    ]
    claim = f"{uniform} is no better than {kick_start.lower()}"
    typical = {name: median(seeds.values("conflicts")) for name, seeds in runs.items()}
    enough_seeds = len(ends[uniform]) >= verdicts.FEWEST_SEEDS
    unseparated = AGREES if enough_seeds and typical[uniform] >= typical[kick_start] else OPEN
    findings.append(contest(claim, uniform, kick_start, (DISAGREES, AGREES, unseparated)))

    text = (
        f"The paper's central claim, for which it gives no table. Each run has {job.moves:,} moves "
        f"of the same Vertex Descent on {job.graph} at k = {job.k}, with {job.method.population} "
        "members. The figure shows the mean and the range of the seeds."
    )
    rows = [
        (name, f"`{r.job.method}`", r.successes, left[name], spread(r.values("seconds")))
        for name, r in runs.items()
    ]
    blocks = [
        text,
        table(("Method", "Parameters", "Proper", "Conflicts", "CPU s"), rows),
        "![Fewest conflicts so far, by moves](figures/reproduction_crossovers.png)",
    ]
    return Section("Crossovers at equal work", blocks, findings)


def reach(results: Results) -> Section:
    rows, findings = [], []
    for name, (colors, time) in paper.REACH.items():
        runs = results.of_rival("reach", name)
        fewest, cap = min(runs.values("colors")), f"{runs.job.seconds:g} s"
        ours = spread(runs.values("colors")), cap, spread(runs.values("moves"), _millions)
        rows.append((name, colors, time, *ours))
        claim, verdict = f"{name}: colors on 1,000 vertices", AGREES if fewest <= colors else OPEN
        findings.append(Finding(claim, str(colors), f"{fewest}, capped at {cap}", verdict))
    text = f"`color(graph, method=...)` on {results.plan.random_graph}, until its cap."
    header = ("Method", "Paper", "Paper's time", "Ours", "Cap", "Moves, millions")
    return Section("Without crossover", [text, table(header, rows)], findings)


def unassigned(results: Results) -> Section:
    theirs = {
        "early in a run": paper.UNASSIGNED_EARLY,
        "late in a run": paper.UNASSIGNED_LATE,
        "with classes taken at random": paper.UNASSIGNED_AT_RANDOM,
    }
    rows: list[Row] = [("The paper", *(f"{share:.0%}" for share in theirs.values()))]
    findings = []
    opening = results.on_graph("opening", results.plan.random_graph)
    first, *others = (results.on_graph("gpb", entry.graph) for entry in results.plan.entries)
    for runs in (opening, first, *others):
        ours = (
            [shares[0] for shares in runs.values("unassigned") if shares],
            [shares[-1] for shares in runs.solved.values("unassigned") if shares],
            runs.values("unassigned_at_random"),
        )
        graph, cells = runs.job.graph, [spread(shares, _percent) for shares in ours]
        if runs is first or ours[0]:
            rows.append((f"{graph}, k = {runs.job.k}", *cells))
        for (when, share), shares, cell in zip(theirs.items(), ours, cells, strict=True):
            if runs is first or (runs is opening and shares):
                verdict = verdicts.on_share(median(shares), share) if shares else OPEN
                findings.append(
                    Finding(f"Unassigned {when}, {graph}", f"{share:.0%}", cell, verdict)
                )
    text = (
        "The share of the vertices that GH crossover leaves without a class, in the runs of "
        f"Table 2 and in a short one of {opening.job.method.population} members on "
        f"{opening.job.graph}. Early is the first generation, and late is the last of a run that "
        "succeeded. The last column crosses random colorings. The paper does not name its graph."
    )
    blocks = [
        text,
        table(("Graph", "Early", "Late", "Classes at random"), rows),
        "![Unassigned vertices, by generation](figures/reproduction_unassigned.png)",
    ]
    return Section("Unassigned vertices", blocks, findings)


def recovery(results: Results) -> Section:
    runs = results.of_rival("reach", "Kick-start")
    kicked, descended, distances = (
        [value for values in runs.values(field) for value in values]
        for field in ("kicked", "descended", "distances")
    )
    repaired = f"{descended.count(0)} of {len(descended)}"
    seconds = f"{figure(mean(runs.values('descent_seconds')))} s"
    rows = [
        ("Colors", 89, spread(runs.values("colors"))),
        ("Conflicts before the kick", 2, 0),
        ("After the kick", "several hundred", spread(kicked)),
        ("After descent", "usually 2", spread(descended)),
        ("Kicks fully repaired", "almost all", repaired),
        ("Time of a descent", "a fraction of a second", seconds),
        ("Vertices that end in another class", "not given", spread(distances, _percent)),
    ]
    text = (
        f"Kick-start's best coloring of {runs.job.graph} has {paper.KICKED_SHARE:.0%} of its "
        "vertices recolored at random, and then descends."
    )
    verdict = verdicts.holds(descended.count(0) > verdicts.USUALLY * len(descended))
    ours = f"{repaired}, at {spread(runs.values('colors'))} colors"
    finding = Finding("Descent repairs a kick", "almost always, at 89 colors", ours, verdict)
    return Section("Recovery from a kick", [text, table(("", "Paper", "Ours"), rows)], [finding])


SECTIONS = (colors_table, gpb_table, hca_table, comparison, reach, unassigned, recovery)
