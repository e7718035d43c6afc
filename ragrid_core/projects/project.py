"""Everything the user has given and chosen, and the plan that follows from it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from ragrid_core.evidence.directions import Entry, Knowledge, apply_results
from ragrid_core.evidence.facts import EdgeFact, edge_facts
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.lazy import cached_property
from ragrid_core.planning.design import design
from ragrid_core.planning.plan import Plan, evaluate
from ragrid_core.planning.question import Constraints, Estimation, Question

OBJECTIVES = {
    "doubts": "Settle open edges, and check doubtful arrows",
    "paper": "Settle open edges only, as the paper does",
}


@dataclass(frozen=True)
class KeptPlan:
    """Targets that were searched for or saved, and so are not chosen again."""

    targets: tuple[str, ...]
    searched: bool
    gap: float | None
    evaluations: int
    exhausted: bool

    @classmethod
    def of(cls, plan: Plan, *, searched: bool) -> KeptPlan:
        return cls(plan.targets, searched, plan.gap, plan.evaluations, plan.exhausted)


@dataclass(frozen=True)
class Project:
    name: str
    network: Network
    notes: tuple[str, ...] = ()
    """Where the graph came from."""
    budget: float = 3
    algorithm: str = "lazy"
    estimation: Estimation = Estimation()  # noqa: RUF009
    constraints: Constraints = Constraints()  # noqa: RUF009
    results: tuple[Entry, ...] = ()
    own_targets: tuple[str, ...] = ()
    pinned: tuple[tuple[str, ...], ...] = ()
    kept: KeptPlan | None = None
    objective: str = "doubts"
    positions: tuple[tuple[str, int, int], ...] = ()
    """Where the user dragged genes to, in name order."""

    @cached_property
    def knowledge(self) -> Knowledge:
        return apply_results(self.network.essential, self.results)

    @cached_property
    def edges(self) -> dict[Edge, EdgeFact]:
        return edge_facts(self.network, self.knowledge)

    @property
    def done(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(entry.target for entry in self.results))

    @cached_property
    def question(self) -> Question:
        still_required = tuple(name for name in self.constraints.require if name not in self.done)
        constraints = replace(self.constraints, require=still_required)
        return Question(self.knowledge.essential, constraints, self.estimation, self.network.added)

    @cached_property
    def plan(self) -> Plan:
        if (kept := self.kept) is None:
            return self._labelled(design(self.question, self.budget, self.algorithm))
        plan = self.evaluated(kept.targets)
        return replace(plan, gap=kept.gap, evaluations=kept.evaluations, exhausted=kept.exhausted)

    @property
    def has_plan(self) -> bool:
        """Whether `plan` has been worked out. It has not if asking for it raised an error."""
        return "plan" in self.__dict__

    @property
    def searched(self) -> bool:
        return self.kept is not None and self.kept.searched

    @property
    def truth(self) -> MixedGraph | None:
        """The true DAG, where it is known and the results agree with it."""
        truth = self.network.truth
        return truth if truth and set(truth.directed).issuperset(self.knowledge.observed) else None

    def evaluated(self, targets: Iterable[str]) -> Plan:
        return self._labelled(evaluate(self.question, tuple(targets)))

    def changed(self, **changes: Any) -> Project:
        """A kept plan goes when anything that it depends on changes."""
        updated = replace(self, **changes)
        if updated == self:
            return self
        if changes.keys() <= {"own_targets", "pinned", "name", "positions"}:
            for name in self.__dict__.keys() & {"knowledge", "edges", "question", "plan"}:
                updated.__dict__[name] = self.__dict__[name]
            return updated
        return replace(updated, kept=None)

    def with_settings_of(self, other: Project) -> Project:
        """For a new graph. A budget in money means nothing without the costs that went with it."""
        budget = self.budget if other.constraints.priced else other.budget
        return replace(self, budget=budget, algorithm=other.algorithm, estimation=other.estimation)

    def with_best_plan(self, time_limit: float) -> Project:
        best = design(self.question, self.budget, "optimal", time_limit)
        return replace(self, kept=KeptPlan.of(best, searched=True))

    def with_entries(self, entries: Iterable[Entry]) -> Project:
        """A later entry for the same target and neighbour replaces the earlier."""
        merged = {(entry.target, entry.neighbour): entry for entry in (*self.results, *entries)}
        return self.changed(results=tuple(merged.values()))

    def with_network(self, network: Network) -> Project:
        """For an edit or a repair. Only what names a vertex or an edge that is gone is dropped."""
        names, edges = set(network.graph.vertices), set(network.graph.skeleton().undirected)

        def present(targets: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(name for name in targets if name in names)

        rules = self.constraints
        return self.changed(
            network=network,
            constraints=Constraints(
                present(rules.exclude),
                present(rules.require),
                tuple((name, cost) for name, cost in rules.costs if name in names),
                tuple(pair for pair in rules.focus_edges if pair in edges),
                present(rules.focus_genes),
            ),
            results=tuple(e for e in self.results if edge(e.target, e.neighbour) in edges),
            own_targets=present(self.own_targets),
            pinned=tuple(filter(None, map(present, self.pinned))),
        )

    def _labelled(self, plan: Plan) -> Plan:
        return replace(plan, repaired=bool(self.network.all_repairs))
