"""Why one target is in a plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.errors import RagridError
from ragrid_core.graphs.mixed import Edge
from ragrid_core.planning.comparing.alternatives import Swap, substitutes
from ragrid_core.planning.gains.chances import part_chances
from ragrid_core.planning.gains.coverage import Coverage
from ragrid_core.planning.question import Doubt, Question


@dataclass(frozen=True)
class Reasons:
    """What the target adds to those before it, as in its row of the plan."""

    target: str
    direct: tuple[tuple[Edge, float], ...]
    """Its own edges, which it settles for certain, each with the chance that it was still open."""
    propagated: tuple[tuple[Edge, float], ...]
    """Other edges, each with the chance that this experiment settles it; likeliest first."""
    doubts: tuple[Doubt, ...]
    """Those that it is the first to check; weightiest first."""
    worst: int
    best: int
    """The fewest and the most edges that it adds in any one DAG."""
    exact: bool
    """Otherwise chances are estimates, and `worst` and `best` are only the extremes sampled."""
    substitutes: tuple[Swap, ...]
    """Best first, with all the other targets kept, the later ones too."""

    @property
    def adds(self) -> float:
        return sum(chance for _, chance in self.direct + self.propagated)


def reasons_for(question: Question, budget: float, targets: Sequence[str], target: str) -> Reasons:
    if target not in targets:
        raise RagridError(f"{target} is not in the plan. Choose one of its targets.")
    earlier = set(targets[: targets.index(target)])
    chances, worst, best, exact = _settled(question, earlier, target)
    ranked = sorted(chances.items(), key=lambda item: (-round(item[1], 9), item[0]))
    doubts = [d for d in question.counted_doubts if target in d.ends and earlier.isdisjoint(d.ends)]
    return Reasons(
        target,
        tuple(item for item in ranked if target in item[0]),
        tuple(item for item in ranked if target not in item[0]),
        tuple(sorted(doubts, key=lambda doubt: -doubt.weight)),
        worst,
        best,
        exact,
        tuple(substitutes(question, budget, targets, target)),
    )


def _settled(
    question: Question, earlier: set[str], target: str
) -> tuple[dict[Edge, float], int, int, bool]:
    """Each edge's chance of being added, the fewest and most added, and whether that is exact."""
    coverage = Coverage(question.edges_only(), fresh=True)
    if target not in coverage.home:
        return {}, 0, 0, True
    index, number = coverage.home[target]
    part, covered = coverage.ensemble.parts[index], coverage.parts[index]
    before = coverage.grouped(earlier).get(index, frozenset())
    after = before | {number}
    already, counted = part_chances(part, before), set(question.counted)
    chances = {
        pair: chance - already[pair]
        for pair, chance in part_chances(part, after).items()
        if chance > already[pair] and pair in counted
    }
    added = -covered.settled(before) + covered.settled(after)
    return chances, int(added.min()), int(added.max()), part.exact
