"""How far a learned network can be trusted, in words and as a table."""

from __future__ import annotations

from collections.abc import Iterable

from ragrid_core.evidence.facts import Basis, EdgeFact
from ragrid_core.graphs.learned import FAINT, FIRM
from ragrid_core.projects.project import Project
from ragrid_core.projects.summary import share_of
from ragrid_core.wording import counted

SUPPORT = (
    "Support is the share of repeat runs, each on a random half of the samples, that found the "
    f"same edge; from {FIRM:.0%} it is firm. It is not the chance of being right: a firm arrow can "
    "still be wrong."
)
CHECKING = (
    f"A doubtful arrow is a shaky one, with support under {FIRM:.0%}. Perturbing either end checks "
    "it. The less its support, the more a check is worth; a faint one is worth little."
)
STRENGTH = (
    "Strength is the share that a link explains of the variation left in the gene that it affects; "
    f"under {FAINT:.0%} it is faint."
)
_BASES: dict[Basis, str] = {
    "given": "Given",
    "learned": "Learned",
    "experiment": "Experiment",
    "propagation": "Follows by Meek's rules",
    "repair": "Repair (a guess)",
}


def firmness(project: Project) -> str:
    """How much is firm, and what to do if little is. Empty where nothing was learned."""
    learned = project.network.learned
    if learned is None:
        return ""
    facts = [fact for pair, fact in project.edges.items() if pair in learned.by_ends]
    if not facts:
        return (
            "No link was learned: these samples show none clearly. Measure more samples, or choose "
            "fewer genes."
        )
    if not learned.resamples:
        return (
            f"Learned {counted(len(facts), 'edge')}, none of them checked by resampling: learn "
            "again with resamples to see which are firm."
        )
    arrows = [fact for fact in facts if fact.directed]
    lines = [fact for fact in facts if not fact.directed]
    parts = [
        share_of(_firm(group), len(group), noun)
        for group, noun in ((arrows, "arrow"), (lines, "undirected link"))
        if group
    ]
    sentence = f"In this learned network, {' and '.join(parts)}"
    sentence += " is firm" if len(parts) == 1 and _firm(facts) == 1 else " are firm"
    if 2 * _firm(facts) < len(facts):
        return (
            f"{sentence}, so treat it as a first guess: measure more samples, choose fewer genes, "
            "or let the plan test the doubts."
        )
    if 2 * _firm(arrows) < len(arrows):
        return f"{sentence}, so trust the links more than their directions, which the plan tests."
    return f"{sentence}." if arrows else f"{sentence}, but the data cannot tell their directions."


def standing(fact: EdgeFact) -> str:
    """Such as "shaky, faint"."""
    unchecked = "not resampled" if fact.basis == "learned" else ""
    firm = "shaky" if fact.shaky else unchecked if fact.support is None else "firm"
    return ", ".join(filter(None, (firm, "faint" * fact.faint, "simulated" * fact.simulated)))


def in_name_order(project: Project) -> list[EdgeFact]:
    return sorted(project.edges.values(), key=lambda fact: fact.ends)


def edge_records(project: Project) -> list[dict[str, object]]:
    """For programs. The keys are public."""
    keys = ("directed", "basis", "support", "shaky", "strength", "faint", "simulated")
    return [
        {"from": fact.ends[0], "to": fact.ends[1]} | {key: getattr(fact, key) for key in keys}
        for fact in in_name_order(project)
    ]


def edges_table(project: Project, facts: Iterable[EdgeFact] | None = None) -> list[list[str]]:
    def share(value: float | None, form: str) -> str:
        return "" if value is None else format(value, form)

    rows = [["Edge", "Basis", "Support", "Strength", "Standing"]] + [
        [
            (" → " if fact.directed else " — ").join(fact.ends),
            _BASES[fact.basis],
            share(fact.support, ".0%"),
            share(fact.strength, ".1%"),
            standing(fact),
        ]
        for fact in (in_name_order(project) if facts is None else facts)
    ]
    used = [index < 2 or any(row[index] for row in rows[1:]) for index in range(len(rows[0]))]
    return [[cell for cell, wanted in zip(row, used, strict=True) if wanted] for row in rows]


def _firm(facts: Iterable[EdgeFact]) -> int:
    return sum(not fact.shaky for fact in facts)
