"""What is being asked: the graph, the lab's constraints, and how to estimate."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ragrid_core.equivalence.sampling import Ensemble, ensemble_of
from ragrid_core.errors import RagridError
from ragrid_core.graphs.mixed import Edge, MixedGraph
from ragrid_core.lazy import cached_property
from ragrid_core.wording import amount, listed

# Costs are typed as decimals, and 0.1 + 0.2 must fit a budget of 0.3.
_COST_SLACK = 1 + 1e-9
FAINT_WEIGHT = 0.1
"""What a faint edge weighs in the objective. It must be one over a whole number."""


@dataclass(frozen=True)
class Constraints:
    exclude: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    costs: tuple[tuple[str, float], ...] = ()
    """A vertex that is left out costs 1."""
    focus_edges: tuple[Edge, ...] = ()
    focus_genes: tuple[str, ...] = ()
    """With any focus, only the edges named and the edges at these vertices count."""

    @property
    def priced(self) -> bool:
        return any(cost != 1 for _, cost in self.costs)


@dataclass(frozen=True)
class Estimation:
    sampler: str = "auto"
    samples: int = 1000
    seed: int = 0


@dataclass(frozen=True)
class Doubt:
    """A learned arrow. An experiment at either end checks it, which is worth `weight` edges."""

    ends: Edge
    weight: float
    shaky: bool


@dataclass(frozen=True)
class Question:
    essential: MixedGraph
    constraints: Constraints = Constraints()
    estimation: Estimation = Estimation()
    added: frozenset[Edge] = frozenset()
    """Edges that a repair made up, which count for nothing."""
    doubts: tuple[Doubt, ...] = ()
    faint: frozenset[Edge] = frozenset()
    """Undirected edges that count in the gain, but weigh little in choosing targets."""

    def __post_init__(self) -> None:
        rules = self.constraints
        ends = (name for pair in rules.focus_edges for name in pair)
        self.essential.check_names((*rules.exclude, *rules.require, *rules.focus_genes, *ends))
        self.essential.check_names(self.costs)
        if both := sorted(set(rules.exclude) & set(rules.require)):
            raise RagridError(
                f"{listed(both)} cannot be both barred and required. Remove it from one list."
            )
        for name, cost in rules.costs:
            if not (math.isfinite(cost) and cost >= 0):
                raise RagridError(f"The cost of {name} is {cost}. Give a number, 0 or more.")
        if rules.focus_edges:
            edges = set(self.essential.skeleton().undirected)
            for one, other in sorted(set(rules.focus_edges) - edges):
                raise RagridError(f"The graph has no edge {one} — {other}. Name one that it has.")

    @property
    def ensemble(self) -> Ensemble:
        how = self.estimation
        return ensemble_of(self.essential, how.sampler, how.samples, how.seed)

    @property
    def focused(self) -> bool:
        return bool(self.constraints.focus_edges or self.constraints.focus_genes)

    @cached_property
    def counted(self) -> tuple[Edge, ...]:
        """The undirected edges whose orientation is a gain."""
        edges = self.essential.undirected
        return tuple(filter(self._counts, edges)) if self.added or self.focused else edges

    @cached_property
    def counted_faint(self) -> frozenset[Edge]:
        return self.faint.intersection(self.counted) if self.faint else self.faint

    @cached_property
    def counted_doubts(self) -> tuple[Doubt, ...]:
        """In name order, so that their sums do not depend on the order given."""
        doubts = (doubt for doubt in self.doubts if doubt.weight > 0 and self._counts(doubt.ends))
        return tuple(sorted(doubts, key=lambda doubt: doubt.ends))

    @cached_property
    def doubtful(self) -> tuple[Edge, ...]:
        """The ends of the shaky arrows that count."""
        return tuple(doubt.ends for doubt in self.counted_doubts if doubt.shaky)

    @cached_property
    def worth_perturbing(self) -> tuple[str, ...]:
        """The vertices with an undirected edge or a doubt that counts, barred or not."""
        names = {name for name, others in self.essential.neighbours.items() if others}
        return tuple(sorted(names.union(*(doubt.ends for doubt in self.counted_doubts))))

    def checked_by(self, targets: Iterable[str]) -> tuple[Edge, ...]:
        """The doubtful arrows that have a target at an end."""
        taken = set(targets)
        return tuple(ends for ends in self.doubtful if not taken.isdisjoint(ends))

    def edges_only(self) -> Question:
        """With the paper's objective: no doubts, and every counted edge weighing 1."""
        return replace(self, doubts=(), faint=frozenset()) if self.doubts or self.faint else self

    def _counts(self, pair: Edge) -> bool:
        if pair in self.added:
            return False
        return not self.focused or not self._focus.isdisjoint((pair, *pair))

    @cached_property
    def _focus(self) -> set[Edge | str]:
        return {*self.constraints.focus_edges, *self.constraints.focus_genes}

    @cached_property
    def costs(self) -> dict[str, float]:
        return dict(self.constraints.costs)

    @cached_property
    def priced(self) -> bool:
        return self.constraints.priced

    def without_required(self) -> Question:
        return replace(self, constraints=replace(self.constraints, require=()))

    def cost_of(self, *targets: str) -> float:
        return math.fsum(self.costs.get(name, 1.0) for name in targets)

    def spare(self, budget: float, targets: tuple[str, ...] | list[str]) -> float:
        """What is left of the budget, for comparing with a cost."""
        return budget * _COST_SLACK - self.cost_of(*targets)

    def check_budget(self, budget: float) -> None:
        if not (math.isfinite(budget) and budget >= 0):
            raise RagridError(f"The budget is {budget}. Give a number, 0 or more.")
        required = self.constraints.require
        if self.spare(budget, required) < 0:
            raise RagridError(
                f"The required targets ({listed(required)}) need a budget of "
                f"{amount(self.cost_of(*required))}, and it is {amount(budget)}. Raise the budget, "
                "or require fewer."
            )
