"""What is still worth an experiment: the learned arrows, and the targets that were tried."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.facts import EdgeFact
from ragrid_core.evidence.trials import Trial
from ragrid_core.graphs.mixed import Edge, edge
from ragrid_core.planning.question import FAINT_WEIGHT, Doubt
from ragrid_core.wording import listed


def doubts_of(edges: Mapping[Edge, EdgeFact]) -> tuple[Doubt, ...]:
    return tuple(
        Doubt(pair, fact.doubt * (FAINT_WEIGHT if fact.faint else 1), fact.shaky)
        for pair, fact in sorted(edges.items())
        if fact.doubt
    )


def outweighed(trials: Sequence[Trial], edges: Mapping[Edge, EdgeFact]) -> list[Entry]:
    """Tests of one neighbour that point against the network learned from all the samples."""
    said = dict.fromkeys(
        Entry(trial.targets[0], finding.gene, finding.response, trial.simulated)
        for trial in trials
        if trial.group and len(trial.targets) == 1
        for finding in trial.findings[1:]
    )
    facts = ((entry, edges.get(edge(*entry.pair))) for entry in said)
    return [e for e, fact in facts if fact and fact.directed and e.arc == fact.ends[::-1]]


def repeat_reasons(
    done: Sequence[str],
    edges: Mapping[Edge, EdgeFact],
    results: Sequence[Entry],
    trials: Sequence[Trial],
) -> dict[str, str]:
    """The same experiment would come out unclear again, unless something was wrong with it."""
    undecided: dict[str, list[str]] = {name: [] for name in done}
    for (one, other), fact in edges.items():
        if not fact.directed or fact.doubt:
            undecided.get(one, []).append(other)
            undecided.get(other, []).append(one)
    entered = {entry.pair for entry in results}
    latest = {name: trial for trial in trials for name in trial.targets}

    def reason(target: str, neighbours: list[str]) -> str:
        trial = latest.get(target)
        if trial is not None and trial.verdict == "failed":
            return "the perturbation did not work last time, so try another guide or dose"
        if trial is not None and len(trial.targets) + len(trial.unmatched) > 1:
            return "so far it was perturbed only together with others"
        measured = {f.gene for f in trial.findings if f.effect is not None} if trial else set()
        missing = [n for n in neighbours if (target, n) not in entered and n not in measured]
        return f"there is no result yet for {listed(sorted(missing), 4)}" if missing else ""

    return {name: reason(name, others) for name, others in undecided.items() if others}
