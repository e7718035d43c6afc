"""A round in words and tables, as the Results page shows it."""

from __future__ import annotations

import re

from ragrid_core.errors import RagridError
from ragrid_core.evidence.review import Review
from ragrid_core.graphs.mixed import Arc
from ragrid_core.projects import summary
from ragrid_core.projects.changes import after_round, changes_in
from ragrid_core.projects.project import Project
from ragrid_core.projects.results_text import Table
from ragrid_core.wording import big_number, counted, listed

_FLAG = re.compile(r" \(--[a-z][^()]*\)")
_KINDS = {
    "directed": "Directed",
    "confirmed": "Confirmed",
    "reversed": "Reversed",
    "new": "New",
    "gone": "Gone",
    "still_open": "Still open",
}


def without_flags(message: str) -> str:
    """For a page, which has its own controls.

    >>> without_flags("Say which label marks them (--control).")
    'Say which label marks them.'
    """
    return _FLAG.sub("", message)


def review_sentence(found: Review, *, ready: bool) -> str:
    """It is `ready` if enough is known of the targets to record it."""
    conditions, fresh = found.delivery.conditions, found.fresh
    if not fresh:
        if all(each.skipped for each in conditions):
            return "Every condition is left out, so there is nothing to record."
        return "These results were recorded before, so they are not counted again."
    read = f"Read {counted(len(conditions), 'condition')}"
    nameless = sum(not trial.control and not trial.targets for trial in fresh)
    if nameless and not ready:
        whose = "it" if len(conditions) == 1 else f"{nameless:,} of them"
        whose = "each" if nameless == len(conditions) > 1 else whose
        return (
            f"{read}. Say below which gene was perturbed in {whose}, or mark it as a control. "
            "Nothing has changed yet."
        )
    aimed = [trial for trial in fresh if trial.targets]
    failed = sum(trial.verdict == "failed" for trial in aimed)
    responses = sum(trial.responses for trial in aimed)
    failures = f", and {counted(failed, 'perturbation')} did not seem to work" * bool(failed)
    responded = counted(responses, "neighbour") if responses else "no neighbour"
    idle = f" {counted(nameless, 'condition has', 'conditions have')} no target in the network."
    return (
        f"{read}: {responded} responded{failures}.{idle * bool(nameless)} Nothing changes until "
        "you record them."
    )


def cautions(found: Review) -> list[str]:
    """What to look at before recording, beyond how each file was read."""
    failed = [t.label for t in found.fresh if t.verdict == "failed" and not t.overruled]
    notes = [note for note in found.notes if note not in found.delivery.notes]
    if failed:
        notes.append(
            f"The target did not clearly move in {listed(failed)}, so that settles nothing. An "
            "inhibitor need not move its target's own reading: if you know better, choose “It "
            "worked”."
        )
    return notes


def next_plan_sentence(project: Project) -> str:
    try:
        headline = summary.headline(project)
    except RagridError as error:
        return f"No plan can be made. {error}"
    lead = "Next round: " if project.rounds else "The plan: "
    return lead * bool(project.plan.targets) + headline


def round_notes(project: Project) -> list[str]:
    """How far the results have come, and all that qualifies the page's sentence."""
    notes = [_progress(project)] if project.results and project.network.learned is None else []
    if not project.round_open:
        return [*notes, *(summary.small_print(project) if project.has_plan else ())]
    this = project.rounds[-1]
    if waiting := [name for name in this.plan.targets if name not in this.targets]:
        notes.append(f"Planned, with no result yet: {listed(waiting)}.")
    notes.append("The plan stays put until you finish the round.")
    return [*notes, *summary.origin_notes(project), *summary.outweighed_notes(project)]


def _progress(project: Project) -> str:
    network = project.network
    before = summary.Counts.of(network, network.essential)
    now = summary.Counts.of(network, project.knowledge.essential)
    return (
        f"Your results settle {before.undirected - now.undirected:,} of the {before.undirected:,} "
        f"undirected edges, leaving {big_number(now.class_size)} of the "
        f"{big_number(before.class_size)} possible DAGs."
    )


def changes_table(project: Project, index: int, most_named: int) -> Table:
    after, before = after_round(project, index).edges, project.at_start_of(index).edges
    arrows = {fact.ends for fact in (before | after).values() if fact.directed}

    def named(ends: Arc) -> str:
        return (" → " if ends in arrows else " — ").join(ends)

    rows = [
        [_KINDS[kind], f"{len(edges):,}", listed(map(named, edges), most_named)]
        for kind, edges in changes_in(project, index).by_kind.items()
    ]
    return [["Change", "Edges", "Which"], *rows]


def entries_table(project: Project) -> Table:
    """Every answer that was entered by hand, or by Demonstrate."""
    rows = [
        [str(number), *entry.pair, entry.response.capitalize() + " (simulated)" * entry.simulated]
        for number, each in enumerate(project.rounds, 1)
        for entry in each.entries
    ]
    return [["Round", "Perturbed", "Neighbour", "Response"], *rows]
