"""What a subcommand has to say, for people and for programs."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from ragrid_core.planning.plan import Plan
from ragrid_core.projects import summary, trust
from ragrid_core.projects.project import Project
from ragrid_core.wording import big_number, digits

_PLAN_KEYS = (
    *("targets", "gain", "ratio", "curve", "exact", "standard_error", "interval", "biased"),
    *("counted", "cost", "doubtful", "checked", "checked_curve", "doubt_gain", "value"),
)


@dataclass
class Answer:
    facts: dict[str, Any]
    """For --json."""
    lines: list[str]
    notes: list[str]
    """For standard error."""


def about_graph(project: Project, notes: list[str], *, list_edges: bool) -> Answer:
    network = project.network
    counts = summary.Counts.of(network, project.knowledge.essential)
    repairs = list(map(str, network.all_repairs))
    facts = asdict(counts) | {
        "class_size": digits(counts.class_size),
        "repaired": bool(network.all_repairs),
        "repairs": repairs,
        "learned": network.learned is not None,
        "shaky": sum(fact.shaky for fact in project.edges.values()) if project.has_support else 0,
        "simulated": project.simulated,
        "rounds": len(project.rounds),
    }
    lines = [
        f"{counts.vertices:,} vertices, {counts.directed:,} directed and {counts.undirected:,} "
        f"undirected edges. Possible DAGs: {big_number(counts.class_size)}.",
        trust.firmness(project),
    ]
    if list_edges:
        facts["edges"] = trust.edge_records(project)
        lines += aligned(trust.edges_table(project))
    notes = [*notes, summary.meaning(network), summary.repair_note(network), *repairs]
    return Answer(facts, lines, notes)


def add_plan(answer: Answer, project: Project, plan: Plan, headline: str) -> None:
    answer.facts |= {key: getattr(plan, key) for key in _PLAN_KEYS}
    answer.lines += [headline, *aligned(summary.plan_table(project, plan) if plan.targets else [])]


def aligned(table: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
