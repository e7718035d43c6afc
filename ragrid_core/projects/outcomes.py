"""How a plan would turn out for one truth, experiment by experiment, in figures and words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.graphs.mixed import edge
from ragrid_core.planning.outcome import Experiment
from ragrid_core.projects import summary
from ragrid_core.projects.project import Project
from ragrid_core.wording import counted


@dataclass(frozen=True)
class Total:
    """The counts once this target and those before it are done, as their results would give."""

    target: str
    direct: int
    propagated: int
    still_open: int
    checked: int


def touches_open_edges(project: Project) -> bool:
    """If not, the plan only checks arrows, and every truth gives the same counts."""
    neighbours = project.question.essential.neighbours
    return any(neighbours[name] for name in project.plan.targets)


def running_totals(project: Project, experiments: Sequence[Experiment]) -> list[Total]:
    """For the plan's first experiments. Edges that a repair added are not counted."""
    turns = {experiment.target: turn for turn, experiment in enumerate(experiments)}
    shown_at: Counter[int] = Counter()
    totals, settled, direct, edges = [], 0, 0, _open_edges(project)
    for turn, experiment in enumerate(experiments):
        arcs = (*experiment.direct, *(step.arc for step in experiment.propagated))
        real = [arc for arc in arcs if edge(*arc) not in project.network.added]
        shown_at.update(min(turns.get(end, len(turns)) for end in arc) for arc in real)
        settled, direct = settled + len(real), direct + shown_at[turn]
        checked = project.plan.checked_curve[turn]
        totals.append(Total(experiment.target, direct, settled - direct, edges - settled, checked))
    return totals


def outcome_sentence(project: Project, totals: Sequence[Total]) -> str:
    edges, doubtful = _open_edges(project), project.plan.doubtful
    parts = []
    if not totals:
        parts += [f"{counted(edges, 'edge is', 'edges are')} open"] * bool(edges)
        parts += [f"{counted(doubtful, 'arrow is', 'arrows are')} doubtful"] * bool(doubtful)
        return f"Before any experiment, {' and '.join(parts) or 'no edge is open or doubtful'}."
    now = totals[-1]
    if touches_open_edges(project):
        settled = now.direct + now.propagated
        parts.append(_so_many(settled, edges, "open edge", "settled") + _how(now))
    if doubtful:
        parts.append(_so_many(now.checked, doubtful, "doubtful arrow", "checked"))
    done = "; ".join(parts) or ("firm arrows are checked again" * project.has_support)
    return f"After {counted(len(totals), 'experiment')}, {done or 'no open edge is settled'}."


def _so_many(part: int, whole: int, noun: str, done: str) -> str:
    return f"{summary.share_of(part, whole, noun)} {'are' if part > 1 else 'is'} {done}"


def _how(now: Total) -> str:
    if now.direct and now.propagated:
        return f": {now.direct:,} directly and {now.propagated:,} by Meek's rules"
    return " directly" if now.direct else " by Meek's rules" if now.propagated else ""


def outcome_notes(project: Project, totals: Sequence[Total]) -> list[str]:
    notes = []
    if touches_open_edges(project):
        notes += [
            "Meek's rules are four steps of logic that direct further edges at no cost.",
            "The number on an edge is the first experiment to settle it; a later one may then "
            "show it directly." * (len(totals) > 1),
            "This page counts every open edge, not only those of interest."
            * project.question.focused,
        ]
    if project.network.learned is not None:
        notes.append("This takes the learned network as right, but a check may reverse an arrow.")
    return [*filter(None, notes), *summary.origin_notes(project)]


def totals_table(project: Project, totals: Sequence[Total]) -> summary.Table:
    columns = {"After": [f"{number}· {now.target}" for number, now in enumerate(totals, 1)]}
    if touches_open_edges(project):
        columns["Shown directly"] = [f"{now.direct:,}" for now in totals]
        columns["Follow by rules"] = [f"{now.propagated:,}" for now in totals]
    if _open_edges(project):
        columns["Still open"] = [f"{now.still_open:,}" for now in totals]
    if project.plan.doubtful:
        columns["Doubts checked"] = [f"{now.checked:,}" for now in totals]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _open_edges(project: Project) -> int:
    return sum(pair not in project.network.added for pair in project.question.essential.undirected)
