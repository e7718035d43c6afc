"""Did the perturbation work, and which neighbours responded?

A response shows that the neighbour is downstream. Silence is weaker evidence, and counts only
where the data could have shown a response.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from ragrid_core.evidence.trials import Finding, Verdict
from ragrid_core.graphs.adjacency import Adjacency

FAMILY_ERROR = 0.05
"""The most that the chance of any false response may be."""
# A silence is one of many, and is not corrected for their number, so it takes a wider interval.
_WIDER = 1.3
# A change this likely by chance needs the link's strength not to speak against it.
_NARROW_RESPONSE = 0.001


@dataclass(frozen=True)
class Test:
    """One gene under one condition."""

    finding: Finding
    p_value: float | None = None
    """None where there was nothing to test. `finding.adjusted_p` may be the table's own."""
    large_enough: bool = True


class Evidence(Protocol):
    def moved(self, target: str) -> Finding:
        """Its response is "unclear" where the target could not be checked."""

    def test(self, gene: str) -> Test: ...

    def slope(self, cause: str, effect: str, held: Sequence[Sequence[str]]) -> float:
        """The least that `effect` would move for each unit of `cause`; 0 if that is not known."""


def verdict_of(moves: Sequence[Finding]) -> Verdict:
    responses = {finding.response for finding in moves}
    if "responded" in responses:
        return "worked"
    return "failed" if responses == {"did not respond"} else "unchecked"


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjusted p-values (Holm, 1979).

    >>> holm([0.01, 0.5, 0.02])
    [0.03, 0.5, 0.04]
    """
    adjusted, highest = [0.0] * len(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[index] = highest = max(highest, min(p_values[index] * (len(p_values) - rank), 1.0))
    return adjusted


def judged(
    test: Test, move: Finding, evidence: Evidence, edges: Adjacency, others: Collection[str]
) -> Finding:
    """What `test` says of a neighbour of the target `move.gene`. `others` were perturbed too."""
    finding, target, gene = test.finding, move.gene, test.finding.gene
    if test.p_value is None or finding.adjusted_p is None:
        return finding
    if rivals := [name for name in others if _may_reach(name, gene, target, edges)]:
        return replace(finding, why=f"{rivals[0]} was perturbed too, and could be the cause")
    too_small = move.response == "responded" and _rules_out(finding, move, evidence, edges)
    if finding.adjusted_p < FAMILY_ERROR:
        if too_small and finding.adjusted_p > _NARROW_RESPONSE:
            return replace(finding, why="changed a little, but not as the link would make it")
        if test.large_enough:
            return replace(finding, response="responded", why="changed more than chance allows")
        return replace(finding, why="changed too little to tell from drift")
    if test.p_value < FAMILY_ERROR:
        return replace(finding, why="may have changed, but not clearly, given the number of tests")
    if too_small:
        return replace(
            finding, response="did not respond", why="stayed put, where a response would have shown"
        )
    return replace(finding, why="no clear change, but these data could have missed one")


def _rules_out(finding: Finding, move: Finding, evidence: Evidence, edges: Adjacency) -> bool:
    """Whether the neighbour's interval excludes the shift that the link's strength predicts."""
    if finding.effect is None or finding.margin is None or move.effect is None:
        return False
    target, gene = move.gene, finding.gene
    parents = sorted(edges.parents[target] - {gene})
    shared = sorted({*parents, *(edges.adjacent[target] & edges.adjacent[gene])})
    expected = move.effect * evidence.slope(target, gene, [[], parents, shared])
    towards = finding.effect if expected > 0 else -finding.effect
    return expected != 0 and towards + _WIDER * finding.margin < abs(expected)


def _may_reach(start: str, goal: str, avoiding: str, edges: Adjacency) -> bool:
    if start not in edges.adjacent:
        return True
    reached, waiting = {start, avoiding}, [start]
    while waiting and goal not in reached:
        vertex = waiting.pop()
        fresh = (edges.children[vertex] | edges.open[vertex]) - reached
        reached |= fresh
        waiting += fresh
    return goal in reached
