"""A graph together with what it means: which arrows are known, and what was repaired."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from ragrid_core.errors import InvalidGraphError, RagridError
from ragrid_core.graphs.diagnosis import Problem, diagnose
from ragrid_core.graphs.essential import essential_graph
from ragrid_core.graphs.learned import Learned
from ragrid_core.graphs.meek import Orientation, close
from ragrid_core.graphs.mixed import Arc, Edge, MixedGraph, edge
from ragrid_core.graphs.repair import Change, apply_changes, find_repair
from ragrid_core.lazy import cached_property

Edit = Literal["direct", "undirect", "remove"]


@dataclass(frozen=True)
class Network:
    """A graph as given, and how to read it.

    A graph of arrows alone is taken as the true DAG, and the plan is made for what observation
    would show of it, unless `arrows_known`. In any other graph the arrows are knowledge.
    """

    given: MixedGraph
    arrows_known: bool = False
    repairs: tuple[Change, ...] = ()
    earlier_repairs: tuple[Change, ...] = ()
    """Repairs made before an edit. They are part of `given` now, but must still be owned up to."""
    learned: Learned | None = None

    @cached_property
    def graph(self) -> MixedGraph:
        return apply_changes(self.given, self.repairs) if self.repairs else self.given

    @cached_property
    def problems(self) -> list[Problem]:
        return diagnose(self.graph)

    @property
    def only_arrows(self) -> bool:
        given = self.given
        return bool(given.directed) and not given.undirected and not given.confounded

    @property
    def truth(self) -> MixedGraph | None:
        return self.graph if self.only_arrows and not self.arrows_known else None

    @cached_property
    def _closure(self) -> tuple[MixedGraph, list[Orientation]]:
        if self.problems:
            faults = " ".join(problem.message for problem in self.problems)
            raise InvalidGraphError(f"{faults} Correct the graph, or ask for a repair (--repair).")
        return close(self.graph) if self.truth is None else (essential_graph(self.graph), [])

    @property
    def essential(self) -> MixedGraph:
        """What is known before any experiment. Raises InvalidGraphError if no DAG fits."""
        return self._closure[0]

    @property
    def implied(self) -> list[Orientation]:
        """The directions that Meek's rules add to the given arrows."""
        return self._closure[1]

    @property
    def all_repairs(self) -> tuple[Change, ...]:
        return self.earlier_repairs + self.repairs

    @cached_property
    def added(self) -> frozenset[Edge]:
        """The edges that a repair made up."""
        return frozenset(change.ends for change in self.all_repairs if change.action == "add")

    def with_arrows_known(self, known: bool) -> Network:
        return replace(self, arrows_known=known)

    def repaired(self) -> Network:
        return replace(self, repairs=find_repair(self.given)) if self.problems else self

    def edited(self, edit: Edit, one: str, other: str) -> Network:
        """Sets or removes the edge between two vertices, which may be new, in the graph as drawn.

        Only given arrows are kept, so that those they imply follow the edit.
        """
        if not one or not other or one == other:
            raise RagridError("An edge needs two different names, one for each end.")
        base, pair = self._drawn, edge(one, other)
        changed = MixedGraph.of(
            vertices=base.vertices,
            directed=[arc for arc in base.directed if edge(*arc) != pair]
            + [(one, other)] * (edit == "direct"),
            undirected=[line for line in base.undirected if line != pair]
            + [pair] * (edit == "undirect"),
            confounded=[link for link in base.confounded if edge(link[0], link[2]) != pair],
        )
        if edit == "remove" and changed == base:
            raise RagridError(f"There is no edge between {one} and {other} to remove.")
        return self._redrawn(changed, by_hand=pair)

    def with_gene(self, name: str) -> Network:
        if not name or name in self.given.neighbours:
            raise RagridError("A new gene needs a name that no other gene has. Type another.")
        vertices = tuple(sorted((*self.given.vertices, name)))
        return replace(self, given=replace(self.given, vertices=vertices))

    def without_gene(self, name: str) -> Network:
        self.given.check_names([name])
        return self._redrawn(self._drawn.induced(set(self.given.vertices) - {name}))

    def with_edits_of(self, other: Network, but: Collection[Arc] = ()) -> Network:
        """With what the user did by hand to another form of this network, `but` those arrows."""
        theirs = other.graph if other.learned else other.given
        if other.learned:
            by_hand = set(other.learned.by_hand)
        else:
            before = self.given if theirs == self.given else self._drawn
            lines = set(before.undirected) ^ set(theirs.undirected)
            by_hand = lines | {edge(*arc) for arc in set(before.directed) ^ set(theirs.directed)}
        by_hand -= {edge(*arc) for arc in set(but).intersection(theirs.directed)}
        if not by_hand and theirs.vertices == self.given.vertices:
            return self
        own = self._drawn.induced(set(theirs.vertices).intersection(self.given.vertices))
        graph = MixedGraph.of(
            vertices=theirs.vertices,
            directed=[arc for arc in own.directed if edge(*arc) not in by_hand]
            + [arc for arc in theirs.directed if edge(*arc) in by_hand],
            undirected=(set(own.undirected) - by_hand) | (set(theirs.undirected) & by_hand),
        )
        edited = self._redrawn(graph)
        for pair in by_hand:
            edited = edited._redrawn(graph, pair)
        return edited.repaired()

    @property
    def _drawn(self) -> MixedGraph:
        return self.essential if self.truth is not None and not self.problems else self.graph

    def _redrawn(self, graph: MixedGraph, by_hand: Edge | None = None) -> Network:
        """An edge that the user sets by hand is theirs from now on, not added or learned."""
        names = set(graph.vertices)
        earlier = tuple(
            change
            for change in self.all_repairs
            if names.issuperset(change.ends) and (change.action, change.ends) != ("add", by_hand)
        )
        learned = self.learned
        if learned is not None:
            links = (k for k in learned.links if k.ends != by_hand and names.issuperset(k.ends))
            perturbed = tuple(name for name in learned.perturbed if name in names)
            pairs = {p for p in (*learned.by_hand, by_hand) if p and names.issuperset(p)}
            learned = Learned(tuple(links), learned.resamples, perturbed, tuple(sorted(pairs)))
        return Network(graph, self.truth is None or not self.problems, (), earlier, learned)
