"""Why results cannot all hold, and what can be done about it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.evidence.directions import Entry
from ragrid_core.graphs.mixed import Arc, edge
from ragrid_core.projects.project import Project
from ragrid_core.wording import listed

_SOURCES = {
    "given": "was given",
    "propagation": "follows from the arrows that were given",
    "experiment": "was shown by perturbed samples",
    "repair": "was set by a repair",
    "learned": "was learned",
}


@dataclass(frozen=True)
class Contradiction:
    entries: tuple[Entry, ...]
    explanation: str
    claims: tuple[tuple[Arc, str], ...]
    """Each arrow at stake, and what says so."""
    mutual: bool = False
    """Whether results point one link both ways, so that no network could hold them all."""


def contradiction_of(project: Project, entries: Sequence[Entry]) -> Contradiction:
    claims = [(entry.arc, str(entry)) for entry in entries if entry.arc]
    arcs = list(dict.fromkeys(arc for arc, _ in claims))
    arrows = listed(map(_arrow, arcs))
    if len(arcs) == 2 and arcs[0] == arcs[1][::-1]:
        text = f"These say both {arrows}. {_why_both_ways(entries)}"
        return Contradiction(tuple(entries), text, tuple(claims), mutual=True)
    fact = project.edges.get(edge(*arcs[0]))
    if len(arcs) == 1 and fact and fact.directed and fact.ends != arcs[0]:
        source = _SOURCES[fact.basis]
        claims.append((fact.ends, f"It {source}"))
        doubt = "the response was indirect or off target"
        if entries[0].response != "responded":
            doubt = "the assay missed the response"
        why = f"but {_arrow(fact.ends)} {source}. Either that is wrong, or {doubt}."
        if arcs[0] in project.network.given.directed:
            why = (
                f"which your network had, until it was cut to break a feedback loop. The method "
                f"allows no loops, so only one of it and {_arrow(fact.ends)} can be kept."
            )
    elif _meet(project, arcs):
        why = (
            "so two genes with no link between them would share an effect. Observation can see "
            "such a meeting of arrows (a v-structure), and the network has none there. Either a "
            "result is wrong, or the network lacks a link or an arrow."
        )
    else:
        why = (
            "which with the rest of the network would force a feedback loop, or a meeting of "
            "arrows (a v-structure) that observation would have seen. Either a result is wrong, "
            "or the network is."
        )
    lead = "This says" if len(entries) == 1 else "These say"
    return Contradiction(tuple(entries), f"{lead} {arrows}, {why}", tuple(claims))


def _why_both_ways(entries: Sequence[Entry]) -> str:
    if len({entry.target for entry in entries}) == 1:
        return "The same experiment came out differently when it was repeated."
    if all(entry.response == "responded" for entry in entries):
        return "Each gene moved the other: that is feedback, or one perturbation went off target."
    if all(entry.response == "did not respond" for entry in entries):
        return "Neither moved the other: a response was missed, or both have a hidden cause."
    return "One of the experiments must have misled."


def _meet(project: Project, arcs: Sequence[Arc]) -> bool:
    links = project.edges
    return any(
        head == other_head and tail < other and edge(tail, other) not in links
        for tail, head in arcs
        for other, other_head in arcs
    )


def _arrow(arc: Arc) -> str:
    return " → ".join(arc)
