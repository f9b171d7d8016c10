"""The claims of the paper's text, for which it gives no table."""

from statistics import mean, median

from asv_benchmarks.common.report import Row, figure, spread, tally
from asv_benchmarks.reproduce import paper, verdicts
from asv_benchmarks.reproduce.kicks import IN_ORDER, KICKED_SHARES, STEEPEST_FIRST
from asv_benchmarks.reproduce.results import Results, Runs
from asv_benchmarks.reproduce.section import Section, table
from asv_benchmarks.reproduce.store import Outcome
from asv_benchmarks.reproduce.variants import SimultaneousKickStart
from asv_benchmarks.reproduce.verdicts import AGREES, DISAGREES, OPEN, Finding, beats

_percent = "{:.1%}".format


def comparison(results: Results) -> Section:
    runs = results.rivals()
    champion, uniform, kick_start, _ = runs
    job = runs[champion].job
    conflicts = {name: seeds.values("conflicts") for name, seeds in runs.items()}
    ends = {  # a success counts as its share of the moves, less one
        name: [run["conflicts"] or run["moves"] / job.moves - 1 for run in seeds.outcomes]
        for name, seeds in runs.items()
    }

    def lead(first: str, second: str) -> str:
        low, high = verdicts.interval_of_difference(conflicts[second], conflicts[first])
        return f"{mean(conflicts[second]) - mean(conflicts[first]):.1f} ({low:.1f} to {high:.1f})"

    def contest(claim: str, first: str, second: str, if_win_loss_tie: tuple[str, ...]) -> Finding:
        wins, loses = beats(ends[first], ends[second]), beats(ends[second], ends[first])
        verdict = if_win_loss_tie[0 if wins else 1 if loses else 2]
        return Finding(claim, "yes", f"a lead of {lead(first, second)} conflicts", verdict)

    findings = [
        contest(f"{champion} beats {name.lower()}", champion, name, (AGREES, DISAGREES, OPEN))
        for name in list(runs)[1:]
    ]
    claim = f"{uniform} is no better than {kick_start.lower()}"
    enough_seeds = len(ends[uniform]) >= verdicts.FEWEST_SEEDS
    no_better = median(conflicts[uniform]) >= median(conflicts[kick_start])
    unseparated = AGREES if enough_seeds and no_better else OPEN
    findings.append(contest(claim, uniform, kick_start, (DISAGREES, AGREES, unseparated)))

    text = (
        f"Each run has {job.moves:,} moves of Appendix A's descent on {job.graph} at k = {job.k}, "
        f"with {job.method.population} members. A lead is the difference of the mean conflicts, "
        f"with its {verdicts.CONFIDENCE:.0%} confidence interval by Welch. The figure shows the "
        "mean and the range of the seeds."
    )
    rows = [
        (
            name,
            r.successes,
            spread(conflicts[name]),
            "" if r is runs[champion] else lead(champion, name),
        )
        for name, r in runs.items()
    ]
    blocks = [
        text,
        table(("Method", "Proper", "Conflicts", f"Lead of {champion}"), rows),
        "![Fewest conflicts so far, by moves](figures/reproduction_crossovers.png)",
    ]
    return Section("Crossovers at equal work", blocks, findings)


def _source(runs: Runs) -> str:
    method = runs.job.method
    if runs.job.part == "recovery":
        return "HCA"
    form = "simultaneous" if isinstance(method, SimultaneousKickStart) else "in order"
    return f"Kick-start by {method.fraction:.0%}, {form}"


def without_crossover(results: Results) -> Section:
    descent, trials = results.runs("descent"), results.all_runs("kick-start")
    fewest, graph = min(descent.values("colors")), descent.job.graph
    verdict = AGREES if fewest <= paper.DESCENT_COLORS else OPEN
    ours = f"{fewest} after {spread(descent.values('found_after'))} s, capped at {descent.cap}"
    findings = [
        Finding(f"Descent alone: colors on {graph}", f"{paper.DESCENT_COLORS}", ours, verdict)
    ]

    left = min(conflicts for runs in trials for conflicts in runs.values("conflicts"))
    cpu = sum(seconds for runs in trials for seconds in runs.values("seconds"))
    ours = f"conflicts left: {left}, after {figure(cpu)} s in all"
    claim = f"Kick-start colors {graph} with {paper.KICK_START_COLORS}"
    findings.append(Finding(claim, "yes; no budget is given", ours, OPEN if left else AGREES))
    rows = [
        (_source(r), r.cap, spread(r.values("generations")), spread(r.values("conflicts")))
        for r in trials
    ]
    text = (
        f"On a random graph like {graph}, the paper's descent alone found {paper.DESCENT_COLORS} "
        f"colors in about 30 minutes, and ours {fewest} within {descent.cap}. Its kick-start found "
        f"{paper.KICK_START_COLORS}, in a time and with a size of kick that it does not give. Ours "
        f"starts at k = {paper.KICK_START_COLORS} from random colorings."
    )
    header = ("Method", "Cap", "Kicks of each member", "Conflicts left")
    return Section("Without crossover", [text, table(header, rows)], findings)


def unassigned(results: Results) -> Section:
    readings = ("unassigned_before_descent", "unassigned_at_first_minima")
    early, late, at_random = (
        paper.UNASSIGNED_EARLY,
        paper.UNASSIGNED_LATE,
        paper.UNASSIGNED_AT_RANDOM,
    )
    rows: list[Row] = [
        ("The paper", *(f"{share:.0%}" for share in (*[early] * 3, late, at_random)))
    ]
    found: dict[str, list[float]] = {"early": [], "late": [], "at random": []}
    for entry in results.plan.entries:
        opening = results.runs("opening", graph=entry.graph)
        solved = [runs.solved for runs in results.all_runs("gpb", graph=entry.graph)]
        beginnings = [opening.values(field) for field in readings]
        beginnings.append([shares[0] for shares in opening.values("unassigned") if shares])
        ends = [shares[-1] for runs in solved for shares in runs.values("unassigned") if shares]
        randoms = opening.values("unassigned_at_random")
        cells = (spread(shares, _percent) for shares in (*beginnings, ends, randoms))
        rows.append((f"{entry.graph}, k = {entry.k}", *cells))
        if entry.benchmark.startswith("DSJC"):
            nearest = min((median(b) for b in beginnings if b), key=lambda ours: abs(ours - early))
            for when, shares in zip(found, ([nearest], ends, randoms), strict=True):
                found[when] += [median(shares)] if shares else []

    def finding(claim: str, theirs: float, when: str) -> Finding:
        shares = found[when]
        verdict = verdicts.on_share(median(shares), theirs) if shares else OPEN
        return Finding(claim, f"{theirs:.0%}", spread(shares, _percent), verdict)

    findings = [
        finding(
            "Unassigned on random graphs at the beginning, by the nearest reading", early, "early"
        ),
        finding("Unassigned on random graphs at the end", late, "late"),
        finding(
            "Unassigned on random graphs, with classes taken at random", at_random, "at random"
        ),
    ]
    text = (
        "The share of the vertices that GH crossover leaves without a class. The paper does not "
        'name its graph. "At the beginning of the run" is read in three ways: the parents are '
        "random colorings, the first local minima below those, or the first generation after a "
        "whole descent. The end is the last generation of a successful run of Table 2."
    )
    header = ("Graph", "Random parents", "First minima", "First generation", "End")
    blocks = [
        text,
        table((*header, "Classes at random"), rows),
        "![Unassigned vertices, by generation](figures/reproduction_unassigned.png)",
    ]
    return Section("Unassigned vertices", blocks, findings)


def _repaired(outcomes: list[Outcome], share: float, descent: str) -> list[bool]:
    """For each kick, whether the descent ends as well as the coloring was before."""
    return [
        after <= run["before_kick"]
        for run in outcomes
        for after in run["kicks"][KICKED_SHARES.index(share)][descent]["conflicts"]
    ]


def _recovery_row(runs: Runs, descent: str) -> Row:
    kicks = [by_share[KICKED_SHARES.index(paper.KICKED_SHARE)] for by_share in runs.values("kicks")]
    return (
        _source(runs),
        spread(runs.values("before_kick")),
        spread(count for kick in kicks for count in kick["kicked"]),
        descent,
        spread(count for kick in kicks for count in kick[descent]["conflicts"]),
        spread((share for kick in kicks for share in kick[descent]["distances"]), _percent),
        *(tally(_repaired(runs.outcomes, share, descent)) for share in KICKED_SHARES),
    )


def recovery(results: Results) -> Section:
    trials, descents = results.all_runs("recovery"), (IN_ORDER, STEEPEST_FIRST)
    trials += results.all_runs("kick-start")
    alike = [
        run
        for runs in trials
        for run in runs.outcomes
        if run["before_kick"] <= paper.KICKED_CONFLICTS
    ]
    in_order, steepest = (_repaired(alike, paper.KICKED_SHARE, descent) for descent in descents)
    claim = (
        f"Descent repairs a kick of {paper.KICKED_SHARE:.0%}, at {paper.KICK_START_COLORS} colors "
        f"and at most {paper.KICKED_CONFLICTS} conflicts"
    )
    ours = f"{tally(in_order)} {IN_ORDER}; {tally(steepest)} with the {STEEPEST_FIRST}"
    verdict = verdicts.holds(mean(in_order) > verdicts.USUALLY) if alike else OPEN
    text = (
        f"A coloring of {trials[0].job.graph} with {paper.KICK_START_COLORS} colors has some of "
        "its vertices recolored at random. It then descends in Appendix A's order, either at once "
        "or after making the move of greatest gain while there is one. The coloring is the first "
        f"of its run with at most {paper.KICKED_CONFLICTS} conflicts, or else the best. The "
        f"conflicts and the vertices that end in another class are for a kick of "
        f"{paper.KICKED_SHARE:.0%}, after which the paper has several hundred conflicts. A kick is "
        "repaired if the descent ends with no more conflicts than there were before."
    )
    header = ("Coloring from", "Conflicts before", "Kicked", "Descent", "After descent")
    header += ("In another class", *(f"Repaired, kick of {share:.0%}" for share in KICKED_SHARES))
    rows = [_recovery_row(runs, descent) for runs in trials for descent in descents]
    finding = Finding(claim, "usually", ours, verdict)
    return Section("Recovery from a kick", [text, table(header, rows)], [finding])
