"""Each edge as it is now known: its direction, the reason for it, and how far to trust it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ragrid_core.evidence.directions import Knowledge
from ragrid_core.graphs.learned import is_shaky
from ragrid_core.graphs.mixed import Arc, Edge, edge
from ragrid_core.graphs.network import Network

Basis = Literal["given", "learned", "experiment", "propagation", "repair"]


@dataclass(frozen=True, slots=True)
class EdgeFact:
    ends: Arc
    """Tail then head; for a line, in name order."""
    directed: bool
    basis: Basis
    support: float | None = None
    shaky: bool = False
    strength: float | None = None
    faint: bool = False
    simulated: bool = False
    """Whether it rests on results that Demonstrate made up."""

    @property
    def doubt(self) -> float:
        """What an experiment at either end is worth, as a check of a learned arrow."""
        unchecked = self.directed and self.basis != "experiment"
        return 1 - self.support if unchecked and self.support is not None else 0.0


def edge_facts(network: Network, knowledge: Knowledge) -> dict[Edge, EdgeFact]:
    bases: dict[Edge, Basis] = {edge(*step.arc): "propagation" for step in network.implied}
    bases |= {edge(*c.ends): "repair" for c in network.all_repairs if c.action in ("add", "direct")}
    bases |= {edge(*step.arc): "propagation" for step in knowledge.inferred}
    bases |= {edge(*arc): "repair" for arc in knowledge.guessed}
    bases |= {edge(*arc): "experiment" for arc in knowledge.observed}
    learned = network.learned
    perturbed = set(learned.perturbed) if learned else set()

    def fact(ends: Arc, directed: bool) -> EdgeFact:
        pair = edge(*ends)
        if learned is None or (link := learned.by_ends.get(pair)) is None:
            return EdgeFact(ends, directed, bases.get(pair, "given"))
        basis = bases.get(pair) if directed else None
        support = learned.support(link, ends if directed and basis in (None, "repair") else None)
        if basis == "propagation" and support is not None:
            # A resample that leaves the edge open would let the same rule direct it.
            support = (link.linked - link.arrows(ends[::-1])) / learned.resamples
        if basis is None:
            basis = "experiment" if directed and not perturbed.isdisjoint(ends) else "learned"
        shaky = is_shaky(support) or basis == "repair"
        return EdgeFact(ends, directed, basis, support, shaky, link.strength, link.faint)

    graph = knowledge.essential
    facts = {edge(*arc): fact(arc, True) for arc in graph.directed}
    return facts | {pair: fact(pair, False) for pair in graph.undirected}
