"""The summary and the page of tables. Only the notes, between their two marks, are kept."""

import textwrap
from collections import Counter
from pathlib import Path

from asv_benchmarks.common.report import figure
from asv_benchmarks.reproduce import claims, tables
from asv_benchmarks.reproduce.results import Results
from asv_benchmarks.reproduce.section import Section, table
from asv_benchmarks.reproduce.store import write_whole
from asv_benchmarks.reproduce.verdicts import (
    AGREES,
    DISAGREES,
    IN_ANOTHER_FORM,
    OPEN,
    RULES,
    Finding,
)

NOTES_START = "<!-- Notes: the text from here to the end mark is kept. The rest is generated. -->"
NOTES_END = "<!-- End of notes -->"

_DEPARTURES = """\
- HCA breeds five disjoint pairs at once, where the paper breeds one.
- A population that has converged or stalled starts again, and the counts run on. The paper
  describes no restarts."""
_ERRATA = """\
- Equation (1) should sum w_ij over the vertices j that have color μ.
- flat300_28 has chromatic number 28, not 31.
- The text names le450_25c. We take le450_15 to be le450_15c.
- Table 2's 47.8 hours for flat300_28 do not fit its moves; minutes would."""


def notes_in(path: Path) -> str:
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    notes, end, _ = text.partition(NOTES_START)[2].partition(NOTES_END)
    if not end and (NOTES_START in text or NOTES_END in text):
        raise SystemExit(f"{path} has lost one of the marks around its notes; put it back")
    return notes or "\n"


def _claims_table(findings: list[Finding]) -> str:
    return table(("Claim", "Paper", "Ours", "Verdict"), findings)


def _summary(findings: list[Finding], tables_page: str) -> Section:
    counts = Counter(finding.verdict for finding in findings)
    text = (
        f"Of [{len(findings)} claims]({tables_page}#every-claim), these runs agree with "
        f"{counts[AGREES]}, and with {counts[IN_ANOTHER_FORM]} more only in another form of GPB. "
        f"They disagree with {counts[DISAGREES]}, and leave {counts[OPEN]} not settled."
    )
    doubts = [
        found
        for verdict in (DISAGREES, OPEN, IN_ANOTHER_FORM)
        for found in findings
        if found.verdict == verdict
    ]
    return Section("Verdicts", [text, _claims_table(doubts)], [])


def _wrapped(block: str) -> str:
    if block.startswith(("|", "-", "#", "!", "<", "```")):
        return block
    return textwrap.fill(block, 100, break_on_hyphens=False)


def _write(path: Path, opening: list[str], sections: list[Section]) -> None:
    blocks = [block for title, body, _ in sections for block in (f"## {title}", *body)]
    write_whole(path, "\n\n".join(map(_wrapped, opening + blocks)) + "\n")


def write_pages(results: Results, command: str, path: Path) -> None:
    tables_path = path.with_stem(f"{path.stem}-tables")
    outcomes = results.outcomes.values()
    minutes = figure(sum(outcome["seconds"] for outcome in outcomes) / 60)
    machines = "; ".join(sorted({outcome["machine"] for outcome in outcomes}))
    comparison = claims.comparison(results)
    details = [
        build(results)
        for build in (
            tables.gpb_table,
            tables.readings_of_l,
            tables.hca_table,
            claims.without_crossover,
            claims.unassigned,
            claims.recovery,
        )
    ]
    findings = [finding for section in (comparison, *details) for finding in section.findings]

    opening = [
        "# The paper, reproduced",
        'C. A. Glass and A. Prügel-Bennett, "Genetic Algorithm for Graph Coloring: Exploration of '
        "Galinier and Hao's Algorithm\" (2003), beside vcolor's runs of the same methods. "
        f"[The tables]({tables_path.name}) have every run, and the method.",
        NOTES_START + notes_in(path) + NOTES_END,
    ]
    sections = [tables.colors_table(results), comparison, _summary(findings, tables_path.name)]
    _write(path, opening, sections)

    opening = [
        "# The reproduction's tables",
        f"The runs behind [the reproduction]({path.name}). This command writes both pages:",
        f"```sh\n{command}\n```",
        f"The {len(outcomes)} runs took {minutes} CPU minutes on {machines}. A cell gives the "
        "median over the seeds, and their range. Every coloring is recounted.",
    ]
    closing = [
        Section("Every claim", [_claims_table(findings)], []),
        Section("How a verdict is reached", [table(("Claim", "Rule"), RULES.items())], []),
        Section("Where our runs differ from the paper's", [_DEPARTURES], []),
        Section("Errata of the paper", [_ERRATA], []),
    ]
    _write(tables_path, opening, details + closing)
