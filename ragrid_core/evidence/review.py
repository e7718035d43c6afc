"""Conditions, set against what is known, become trials. The user sees them before they count."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ragrid_core.discovery.block import Block
from ragrid_core.discovery.study import Group
from ragrid_core.evidence.comparing import Background, Comparisons
from ragrid_core.evidence.conditions import Answers, Condition, Delivery, Differential
from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.responses import Evidence, Test, holm, judged, verdict_of
from ragrid_core.evidence.result_files import TableOptions
from ragrid_core.evidence.trials import Finding, Trial
from ragrid_core.evidence.values import fingerprints
from ragrid_core.graphs.adjacency import Adjacency
from ragrid_core.graphs.mixed import edge
from ragrid_core.progress import report


@dataclass(frozen=True, eq=False)
class Review:
    delivery: Delivery
    trials: tuple[Trial | None, ...]
    """One for each condition; None where it is skipped, or was recorded before."""
    notes: tuple[str, ...]

    @property
    def fresh(self) -> tuple[Trial, ...]:
        return tuple(trial for trial in self.trials if trial is not None)

    @property
    def learns_again(self) -> bool:
        return any(trial.group for trial in self.fresh)


@dataclass
class _Case:
    """One condition on its way to a trial."""

    condition: Condition
    evidence: Evidence | None
    moves: list[Finding] = field(default_factory=list)
    tests: dict[tuple[str, str], Test] = field(default_factory=dict)

    @property
    def working(self) -> list[Finding]:
        return [move for move in self.moves if move.response != "did not respond"]


def review(delivery: Delivery, background: Background, options: TableOptions) -> Review:
    conditions = [_within(each, background) for each in delivery.conditions]
    prints = fingerprints(conditions)
    first = {mark: index for index, mark in reversed(list(enumerate(prints)))}
    used = [i for i, each in enumerate(conditions) if first[prints[i]] == i and not each.skipped]
    compared = Comparisons({index: conditions[index] for index in used}, background, options)
    edges = Adjacency(background.graph)
    cases = {}
    for done, index in enumerate(used):
        report("Testing responses", done / len(used))
        if prints[index] not in background.fingerprints and not compared.all_held(index):
            cases[index] = _case(conditions[index], compared.evidence(index), edges)
    _correct(list(cases.values()), background)
    trials = {
        index: _trial(case, prints[index], compared.learnable(index), edges, delivery.simulated)
        for index, case in cases.items()
    }
    return Review(
        replace(delivery, conditions=tuple(conditions)),
        tuple(map(trials.get, range(len(conditions)))),
        (*delivery.notes, *compared.notes),
    )


def _within(condition: Condition, background: Background) -> Condition:
    meaning, genes = condition.meaning, background.graph.neighbours
    outside = tuple(name for name in meaning.targets if name not in genes)
    inside = tuple(name for name in meaning.targets if name in genes)
    meaning = replace(meaning, targets=inside, unmatched=(*meaning.unmatched, *outside))
    return replace(condition, meaning=meaning)


def _case(condition: Condition, evidence: Evidence | None, edges: Adjacency) -> _Case:
    case = _Case(condition, evidence)
    for target in condition.meaning.targets:
        move = evidence.moved(target) if evidence else Finding(target, "unclear", "not checked")
        if condition.worked is not None:
            move = replace(move, response="responded" if condition.worked else "did not respond")
        case.moves.append(move)
    for move in case.working if evidence else ():
        for gene in sorted(edges.adjacent[move.gene] - set(condition.meaning.targets)):
            assert evidence is not None
            case.tests[move.gene, gene] = evidence.test(gene)
    return case


def _correct(cases: Sequence[_Case], background: Background) -> None:
    """Checks of given arrows are a family of their own, so that they cost the others no power."""
    for given in (False, True):
        family = [
            (case, pair, test, test.p_value)
            for case in cases
            for pair, test in case.tests.items()
            if test.p_value is not None
            and test.finding.adjusted_p is None
            and (edge(*pair) in background.given_arrows) == given
        ]
        adjusted = holm([p_value for *_, p_value in family])
        for (case, pair, test, _), value in zip(family, adjusted, strict=True):
            finding = replace(test.finding, adjusted_p=float(f"{value:.4g}"))
            case.tests[pair] = replace(test, finding=finding)


def _trial(
    case: _Case, fingerprint: str, block: Block | None, edges: Adjacency, simulated: bool
) -> Trial:
    condition, meaning = case.condition, case.condition.meaning
    found = _findings(case, edges)
    group = None
    if block is not None:
        worked = tuple(m.gene for m in case.moves if m.response == "responded" and m.effect)
        group = Group(block, worked, condition.perturbation, meaning.control)
    entries = (
        Entry(target, finding.gene, finding.response, simulated)
        for (target, _), finding in found.items()
        if finding.adjusted_p is not None or isinstance(condition.data, Answers)
    )
    # A gene beside two targets is shown once, by its clearer answer.
    by_gene = {f.gene: f for f in sorted(found.values(), key=lambda f: f.response != "unclear")}
    return Trial(
        condition.label,
        condition.source,
        fingerprint,
        meaning.targets,
        meaning.unmatched,
        meaning.control,
        condition.perturbation,
        verdict_of(case.moves),
        condition.worked is not None,
        condition.samples,
        "log2 fold change" if isinstance(condition.data, Differential) else "control SDs",
        (*case.moves, *(by_gene[gene] for gene in sorted(by_gene))),
        () if group else tuple(entries),
        group,
        simulated,
    )


def _findings(case: _Case, edges: Adjacency) -> Mapping[tuple[str, str], Finding]:
    data, meaning = case.condition.data, case.condition.meaning
    if isinstance(data, Answers):
        return {
            (move.gene, gene): Finding(gene, response, "as written on the bench sheet")
            for move in case.working
            for gene, response in data.responses
            if gene in edges.adjacent[move.gene] and len(meaning.targets) == 1
        }
    moves, everyone = {m.gene: m for m in case.moves}, (*meaning.targets, *meaning.unmatched)
    return {
        (target, gene): judged(
            test, moves[target], case.evidence, edges, [n for n in everyone if n != target]
        )
        for (target, gene), test in case.tests.items()
        if case.evidence is not None
    }
