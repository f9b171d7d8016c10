"""The page as a whole. Only what stands between its two marks is kept when it is written anew."""

import textwrap
from collections import Counter
from pathlib import Path

from asv_benchmarks.common.report import figure
from asv_benchmarks.reproduce.results import Results
from asv_benchmarks.reproduce.sections import SECTIONS, Section, table
from asv_benchmarks.reproduce.store import write_whole
from asv_benchmarks.reproduce.verdicts import AGREES, DISAGREES, OPEN, RULES, Finding

NOTES_START = "<!-- Notes: the text from here to the end mark is kept. The rest is generated. -->"
NOTES_END = "<!-- End of notes -->"

_DEPARTURES = """\
- Members move in lockstep, and a step counts as a move for each, even one that has finished its
  descent. Our moves therefore overstate the paper's iterations.
- HCA breeds five disjoint pairs at once, where the paper breeds one.
- A population that has converged or stalled starts again, and the counts run on. The paper
  describes no restarts.
- The text ends a descent after 100 sweeps without a gain, but Table 2's caption calls L the sweeps
  between crossovers. We follow the text."""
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


def _summary(findings: list[Finding]) -> Section:
    counts = Counter(finding.verdict for finding in findings)
    text = (
        f"Claims that agree: {counts[AGREES]}. Claims that disagree: {counts[DISAGREES]}. Claims "
        f"that these runs do not settle: {len(findings) - counts[AGREES] - counts[DISAGREES]}."
    )
    rank = {DISAGREES: 0, AGREES: 1, OPEN: 2}
    ordered = sorted(findings, key=lambda finding: rank.get(finding.verdict, len(rank)))
    return Section("Summary", [text, table(("Claim", "Paper", "Ours", "Verdict"), ordered)], [])


def _wrapped(block: str) -> str:
    if block.startswith(("|", "-", "#", "!", "<", "```")):
        return block
    return textwrap.fill(block, 100, break_on_hyphens=False)


def write_page(results: Results, command: str, path: Path) -> None:
    outcomes = results.outcomes.values()
    minutes = figure(sum(outcome["seconds"] for outcome in outcomes) / 60)
    machines = "; ".join(sorted({outcome["machine"] for outcome in outcomes}))
    blocks = [
        "# The paper, reproduced",
        'C. A. Glass and A. Prügel-Bennett, "Genetic Algorithm for Graph Coloring: Exploration of '
        "Galinier and Hao's Algorithm\" (2003), beside vcolor's runs of the same methods.",
        f"```sh\n{command}\n```",
        f"The {len(outcomes)} runs took {minutes} CPU minutes on {machines}. A cell gives the "
        "median over the seeds, and their range. Every coloring is recounted.",
        NOTES_START + notes_in(path) + NOTES_END,
    ]
    sections = [build(results) for build in SECTIONS]
    findings = [finding for section in sections for finding in section.findings]
    for section in (
        _summary(findings),
        *sections,
        Section("How a verdict is reached", [table(("Claim", "Rule"), RULES.items())], []),
        Section("Where our runs differ from the paper's", [_DEPARTURES], []),
        Section("Errata of the paper", [_ERRATA], []),
    ):
        blocks += [f"## {section.title}", *section.blocks]
    write_whole(path, "\n\n".join(map(_wrapped, blocks)) + "\n")
