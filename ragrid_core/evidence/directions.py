"""Results from the lab, and what is known once they are in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.meek import Orientation, propagate
from ragrid_core.graphs.mixed import Arc, MixedGraph

Response = Literal["responded", "did not respond", "unclear"]
RESPONSES: tuple[Response, ...] = ("responded", "did not respond", "unclear")


@dataclass(frozen=True)
class Entry:
    target: str
    neighbour: str
    response: Response
    simulated: bool = False

    @property
    def pair(self) -> tuple[str, str]:
        return self.target, self.neighbour

    @property
    def arc(self) -> Arc | None:
        """A neighbour that responds is downstream of the target; one that does not is upstream."""
        if self.response == "unclear":
            return None
        return self.pair if self.response == "responded" else (self.neighbour, self.target)

    def __str__(self) -> str:
        what = "was unclear" if self.response == "unclear" else self.response
        said = f"{self.neighbour} {what} when {self.target} was perturbed"
        return said + " (simulated)" * self.simulated


@dataclass(frozen=True)
class Knowledge:
    essential: MixedGraph
    observed: tuple[Arc, ...]
    inferred: tuple[Orientation, ...]
    conflicts: tuple[tuple[Entry, ...], ...]
    """Groups of entries that no DAG fits, none with an entry to spare. They are not used."""
    guessed: tuple[Arc, ...] = ()
    """Arrows that had to point some way for any DAG to fit, once learned ones were overruled."""


def apply_results(before: MixedGraph, entries: Sequence[Entry]) -> Knowledge:
    usable = [entry for entry in entries if entry.arc is not None]
    if not usable:
        return Knowledge(before, (), (), ())
    given = set(before.directed)
    against = {entry for entry in usable if entry.arc and entry.arc[::-1] in given}
    conflicts: list[tuple[Entry, ...]] = [(entry,) for entry in usable if entry in against]
    usable = [entry for entry in usable if entry not in against]
    while conflict := _smallest_conflict(before, usable):
        conflicts.append(conflict)
        usable = [entry for entry in usable if entry not in conflict]
    edges = Adjacency(before)
    arcs = (entry.arc for entry in usable if entry.arc is not None)
    observed = tuple(dict.fromkeys(arc for arc in arcs if arc[1] in edges.open[arc[0]]))
    for arc in observed:
        edges.direct(*arc)
    inferred = tuple(propagate(edges, observed))
    after = before.with_arrows([*observed, *(step.arc for step in inferred)])
    return Knowledge(after, observed, inferred, tuple(conflicts))


def entries_from_truth(before: MixedGraph, truth: MixedGraph, target: str) -> list[Entry]:
    arcs = set(truth.directed)
    return [
        Entry(target, other, "responded" if (target, other) in arcs else "did not respond", True)
        for other in before.neighbours[target]
    ]


def fits(before: MixedGraph, entries: Sequence[Entry]) -> bool:
    return _first_misfit(before, entries) is None


def _first_misfit(before: MixedGraph, entries: Sequence[Entry]) -> int | None:
    """Meek's rules are complete, so an edge that they leave open can point either way."""
    edges = Adjacency(before)
    for index, entry in enumerate(entries):
        tail, head = entry.arc or ("", "")
        if head in edges.open[tail]:
            edges.direct(tail, head)
            propagate(edges, [(tail, head)])
        elif head not in edges.children[tail]:
            return index
    return None


def _smallest_conflict(before: MixedGraph, entries: list[Entry]) -> tuple[Entry, ...]:
    # Trying the known culprits first makes the next misfit one more culprit.
    culprits: list[Entry] = []
    suspects = entries
    while (index := _first_misfit(before, [*culprits, *suspects])) is not None:
        index -= len(culprits)
        if index < 0:
            return tuple(sorted(culprits, key=entries.index))
        culprits.append(suspects[index])
        suspects = suspects[:index]
    return ()
