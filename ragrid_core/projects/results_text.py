"""The lab's results in words and tables. The pages, the report and the command share them."""

from __future__ import annotations

from collections.abc import Collection

from ragrid_core.evidence.conditions import Condition
from ragrid_core.evidence.review import Review
from ragrid_core.evidence.trials import Finding, Trial
from ragrid_core.wording import counted, listed, near_matches

Table = list[list[str]]


def verdict_text(trial: Trial) -> str:
    if trial.control:
        return "Control"
    if not trial.targets:
        return "No target in the network"
    lead = {"worked": "Worked", "failed": "Seems to have failed", "unchecked": "Not checked"}
    if trial.overruled:
        return f"{'Worked' if trial.verdict == 'worked' else 'Failed'}, as you say"
    moves = (finding for finding in trial.findings if finding.gene in trial.targets)
    details = "; ".join(f"{m.gene} {_was(m)}{m.why}{_size(m, trial)}" for m in moves)
    return f"{lead[trial.verdict]}: {details}"


def review_table(found: Review) -> Table:
    def row(condition: Condition, trial: Trial | None) -> list[str]:
        meaning = condition.meaning
        outside = [f"{listed(meaning.unmatched)} (not in the network)"] * bool(meaning.unmatched)
        idle = "Left out" if condition.skipped else "Recorded before, so not counted again"
        return [
            condition.label,
            "None" if meaning.control else listed([*meaning.targets, *outside]),
            f"{condition.samples:,}" if condition.samples else "",
            verdict_text(trial) if trial else idle,
        ]

    rows = map(row, found.delivery.conditions, found.trials)
    return [["Condition", "Target", "Samples", "Perturbation"], *rows]


def condition_records(found: Review) -> list[dict[str, object]]:
    """For programs. The keys are public."""
    keys = ("gene", "response", "why", "effect", "margin", "adjusted_p")
    return [
        {
            "label": condition.label,
            "file": condition.source,
            "control": condition.meaning.control,
            "targets": condition.meaning.targets,
            "unmatched": condition.meaning.unmatched,
            "samples": condition.samples,
            "recorded": trial is not None,
            "perturbation": trial.verdict if trial and trial.targets else None,
            "responses": [
                {key: getattr(finding, key) for key in keys}
                for finding in (trial.findings if trial else ())
            ],
        }
        for condition, trial in zip(found.delivery.conditions, found.trials, strict=True)
    ]


def findings_table(trial: Trial) -> Table:
    def row(finding: Finding) -> list[str]:
        effect = "" if finding.effect is None else f"{finding.effect:+.2f}"
        return [
            finding.gene,
            effect + ("" if finding.margin is None else f" ± {finding.margin:.2f}"),
            "" if finding.adjusted_p is None else f"{finding.adjusted_p:.2g}",
            f"{finding.response.capitalize()}: {finding.why}",
        ]

    rows = (row(finding) for finding in trial.findings if finding.gene not in trial.targets)
    return [["Neighbour", f"Effect ({trial.unit})", "Adjusted p", "Response"], *rows]


def perturbation_notes(found: Review, genes: Collection[str]) -> list[str]:
    """What the user should look at: names that matched nothing, guesses and failures."""
    conditions = [each for each in found.delivery.conditions if not each.skipped]
    unmatched = list(dict.fromkeys(name for c in conditions for name in c.meaning.unmatched))
    guesses = [f"{c.label} as {listed(c.meaning.targets)}" for c in conditions if c.meaning.guessed]
    failed = [t.label for t in found.fresh if t.verdict == "failed" and not t.overruled]
    unchecked = [
        finding.gene
        for trial in found.fresh
        for finding in trial.findings[: len(trial.targets)]
        if trial.samples and finding.effect is None
    ]
    again = len(conditions) - len(found.fresh)
    notes = [
        unmatched
        and f"Not genes of the network, so these settle nothing: {listed(unmatched)}."
        f"{near_matches(unmatched, genes)}",
        guesses and f"Read {listed(guesses, 5)}.",
        failed
        and f"The target did not clearly move in {listed(failed)}, so that settles nothing. An "
        "inhibitor need not move its target's own reading: if it worked, say so (--worked).",
        unchecked and f"Not measured, so its perturbation was not checked: {listed(unchecked)}.",
        again and f"{counted(again, 'condition was', 'conditions were')} recorded before.",
    ]
    return [note for note in notes if isinstance(note, str)]


def _was(move: Finding) -> str:
    return "was " if move.why.startswith(("not ", "filtered", "in the")) else ""


def _size(move: Finding, trial: Trial) -> str:
    return "" if move.effect is None else f" ({move.effect:+.1f} {trial.unit})"
