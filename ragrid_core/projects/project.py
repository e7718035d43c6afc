"""Everything the user has given and chosen, and the plan that follows from it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from ragrid_core.discovery.study import Recipe, Study
from ragrid_core.errors import RagridError
from ragrid_core.evidence.directions import Entry, Knowledge
from ragrid_core.evidence.facts import EdgeFact, edge_facts
from ragrid_core.evidence.overruling import knowledge_of
from ragrid_core.evidence.trials import Trial
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.lazy import cached_property
from ragrid_core.planning.design import design
from ragrid_core.planning.plan import Plan, evaluate
from ragrid_core.planning.question import Constraints, Estimation, Question
from ragrid_core.projects.doubts import doubts_of, repeat_reasons
from ragrid_core.projects.rounds import KeptPlan, Round
from ragrid_core.wording import listed

OBJECTIVES = {
    "doubts": "Settle open edges, and check doubtful arrows",
    "paper": "Settle open edges only, as the paper does",
}
_BESIDE_THE_PLAN = {"own_targets", "pinned", "name", "positions"}
_BESIDE_KNOWLEDGE = {"budget", "algorithm", "estimation", "constraints", "objective", "repeats"}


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
    rounds: tuple[Round, ...] = ()
    """Only the last can be unfinished."""
    own_targets: tuple[str, ...] = ()
    pinned: tuple[tuple[str, ...], ...] = ()
    kept: KeptPlan | None = None
    objective: str = "doubts"
    positions: tuple[tuple[str, int, int], ...] = ()
    """Where the user dragged genes to, in name order."""
    unobserved: tuple[str, ...] = ()
    """Latent and selection variables, which are never targets."""
    repeats: tuple[str, ...] = ()
    """Targets that the user wants perturbed again."""
    study: Study | None = None
    """The measurements first learned from. The rounds hold later ones."""
    recipe: Recipe | None = None
    lab: tuple[str, int] | None = None
    """The kind and the seed of the simulated lab that made all the measurements up."""
    simulated_graph: bool = False
    """Whether the graph's file said that it rests on made-up data."""

    @cached_property
    def results(self) -> tuple[Entry, ...]:
        """Of all rounds, on the edges that there are now. A repeat replaces an unclear result."""
        entries = dict.fromkeys(entry for each in self.rounds for entry in each.results)
        pairs = set(self.network.graph.skeleton().undirected) if entries else set()
        answered = {entry.pair for entry in entries if entry.arc}
        return tuple(
            e for e in entries if edge(*e.pair) in pairs and (e.arc or e.pair not in answered)
        )

    @property
    def trials(self) -> tuple[Trial, ...]:
        return tuple(trial for each in self.rounds for trial in each.trials)

    @cached_property
    def knowledge(self) -> Knowledge:
        return knowledge_of(self.network, self.results)

    @cached_property
    def edges(self) -> dict[Edge, EdgeFact]:
        facts = edge_facts(self.network, self.knowledge)
        if not self.simulated:
            return facts
        real = {}
        relearned = any(trial.simulated and trial.group for trial in self.trials)
        if not (self.lab or self.simulated_graph or relearned):
            entries = [entry for entry in self.results if not entry.simulated]
            real = edge_facts(self.network, knowledge_of(self.network, entries))
        return {
            pair: replace(fact, simulated=True)
            if fact.basis in ("experiment", "propagation") and real.get(pair) != fact
            else fact
            for pair, fact in facts.items()
        }

    @property
    def done(self) -> tuple[str, ...]:
        first = self.network.learned.perturbed if self.network.learned else ()
        names = dict.fromkeys((*(name for each in self.rounds for name in each.targets), *first))
        return tuple(name for name in names if name in self.network.given.neighbours)

    @property
    def failed(self) -> frozenset[str]:
        """Of `done`, those whose every perturbation failed, and that have no result by hand."""
        tried = {name for trial in self.trials for name in trial.targets}
        spoke = {name for t in self.trials if t.verdict != "failed" for name in t.targets}
        first = self.network.learned.perturbed if self.network.learned else ()
        return frozenset(tried.difference(spoke, first, (e.target for e in self.results if e.arc)))

    @property
    def simulated(self) -> bool:
        from_the_start = self.lab is not None or self.simulated_graph
        return from_the_start or any(each.simulated for each in self.rounds)

    @property
    def round_open(self) -> bool:
        return bool(self.rounds) and not self.rounds[-1].finished

    @property
    def round_number(self) -> int:
        """Of the round that is open, or else of the one being planned."""
        return len(self.rounds) + (not self.round_open)

    @cached_property
    def repeat_reasons(self) -> dict[str, str]:
        """For each perturbed gene that still has something to show, why it may be proposed again.

        Without a reason, which is the empty text, it is not proposed.
        """
        if not self.done:
            return {}
        reasons = repeat_reasons(self.done, self.edges, self.results, self.trials)
        return reasons | dict.fromkeys(self.repeats, "you asked to repeat it")

    @cached_property
    def question(self) -> Question:
        rules = self.constraints
        if hidden := [name for name in rules.require if name in self.unobserved]:
            raise RagridError(
                f"The file marks {listed(hidden)} as latent or a selection variable, so it cannot "
                "be perturbed. Do not require it."
            )
        done = self.done
        again = (name for name in self.repeats if name not in rules.exclude)
        resting = (name for name, reason in self.repeat_reasons.items() if not reason)
        rules = replace(
            rules,
            exclude=tuple(dict.fromkeys((*rules.exclude, *self.unobserved, *resting))),
            require=(*(name for name in rules.require if name not in done), *again),
        )
        question = Question(self.knowledge.essential, rules, self.estimation, self.network.added)
        if self.objective == "paper" or not self.has_support:
            return question
        faint = frozenset(p for p, fact in self.edges.items() if fact.faint and not fact.directed)
        return replace(question, doubts=doubts_of(self.edges), faint=faint)

    @property
    def has_support(self) -> bool:
        return self.network.learned is not None and self.network.learned.resamples > 0

    @cached_property
    def plan(self) -> Plan:
        """An open round's plan stays as it was made, whatever has been recorded since."""
        if self.round_open:
            return self.planned.plan
        if (kept := self.kept) is None:
            return self._labelled(design(self.question, self.budget, self.algorithm))
        plan = self.evaluated(kept.targets)
        return replace(plan, gap=kept.gap, evaluations=kept.evaluations, exhausted=kept.exhausted)

    @cached_property
    def planned(self) -> Project:
        """The project that `plan` was made for. It lacks an open round, so only look at it."""
        return self.at_start_of(len(self.rounds) - 1) if self.round_open else self

    @property
    def has_plan(self) -> bool:
        """Whether `plan` has been worked out. It has not if asking for it raised an error."""
        return "plan" in self.__dict__

    @property
    def searched(self) -> bool:
        return self.planned.kept is not None and self.planned.kept.searched

    @property
    def chosen(self) -> bool:
        return self.planned.kept is not None and self.planned.kept.chosen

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
        still_right = set()
        if changes.keys() <= _BESIDE_THE_PLAN | _BESIDE_KNOWLEDGE:
            still_right |= {"results", "knowledge", "edges"}
        if changes.keys() <= _BESIDE_THE_PLAN:
            still_right |= {"question", "plan"}
        else:
            updated = replace(updated, kept=None)
        updated.__dict__.update({k: self.__dict__[k] for k in still_right & self.__dict__.keys()})
        return updated

    def with_settings_of(self, other: Project) -> Project:
        """For a new graph. A budget in money means nothing without the costs that went with it."""
        budget = self.budget if other.constraints.priced else other.budget
        return replace(self, budget=budget, algorithm=other.algorithm, estimation=other.estimation)

    def with_best_plan(self, time_limit: float) -> Project:
        best = design(self.question, self.budget, "optimal", time_limit)
        return self._keeping(KeptPlan.of(best, searched=True))

    def with_targets(self, targets: Iterable[str]) -> Project:
        """The user's own plan. The budget rises to cover it, if need be."""
        names = tuple(dict.fromkeys(targets))
        self.network.given.check_names(names)
        affordable = self.question.spare(self.budget, names) >= 0
        project = self if affordable else replace(self, budget=self.question.cost_of(*names))
        return project._keeping(KeptPlan(names, chosen=True))

    def with_greedy_plan(self) -> Project:
        return self._keeping(None)

    def trying(self, budget: float) -> Project:
        """To look at only: the greedy plan for this budget, on all that is known now."""
        return replace(self.with_round_finished().changed(budget=budget), kept=None)

    def with_network(self, network: Network) -> Project:
        """For an edit or a repair. Only what names a vertex or an edge that is gone is dropped."""
        names, rules = set(network.graph.vertices), self.constraints
        edges = set(network.graph.skeleton().undirected) if rules.focus_edges else set()

        def present(targets: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(name for name in targets if name in names)

        return self.changed(
            network=network,
            constraints=Constraints(
                present(rules.exclude),
                present(rules.require),
                tuple((name, cost) for name, cost in rules.costs if name in names),
                tuple(pair for pair in rules.focus_edges if pair in edges),
                present(rules.focus_genes),
            ),
            own_targets=present(self.own_targets),
            pinned=tuple(filter(None, map(present, self.pinned))),
            positions=tuple(place for place in self.positions if place[0] in names),
            unobserved=present(self.unobserved),
            repeats=present(self.repeats),
        )

    def at_start_of(self, index: int) -> Project:
        """As it was when that round was planned. Later edits of the network stay."""
        then = self.rounds[index]
        earlier = next((each.before for each in self.rounds[index:] if each.before), None)
        project = replace(self, rounds=self.rounds[:index], budget=then.budget, repeats=())
        if earlier is not None:
            shown = {e.arc for each in self.rounds[index:] for e in each.results if e.arc}
            project = project.with_network(earlier.with_edits_of(self.network, but=shown))
        names = project.network.given.neighbours
        targets = tuple(name for name in then.plan.targets if name in names)
        return replace(project, kept=replace(then.plan, targets=targets))

    def with_round_started(self) -> Project:
        if self.round_open:
            return self
        try:
            plan = self.kept or KeptPlan.of(self.plan, searched=False)
        except RagridError:
            # Any gene may be recorded, even where no plan can be made.
            plan = KeptPlan(())
        return replace(self, rounds=(*self.rounds, Round(plan, self.budget)), kept=None)

    def with_last_round(self, last: Round) -> Project:
        return self.changed(rounds=(*self.rounds[:-1], last))

    def with_entries(self, entries: Iterable[Entry]) -> Project:
        """Into the open round, or a new one. There, a later entry replaces an earlier."""
        project = self.with_round_started()
        return project.with_last_round(project.rounds[-1].with_entries(entries))

    def with_round_finished(self) -> Project:
        if not self.round_open:
            return self
        last = self.rounds[-1]
        repeats = tuple(name for name in self.repeats if name not in last.targets)
        return self.with_last_round(replace(last, finished=True)).changed(repeats=repeats)

    def _keeping(self, kept: KeptPlan | None) -> Project:
        if self.round_open:
            raise RagridError(
                f"Round {self.round_number} has started, so its plan stays as it is. Finish or "
                "undo the round on the Results page first."
            )
        return replace(self, kept=kept)

    def _labelled(self, plan: Plan) -> Plan:
        return replace(plan, repaired=bool(self.network.all_repairs))
