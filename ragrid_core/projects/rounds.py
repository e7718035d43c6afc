"""One round of experiments: its plan, and what came back."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from ragrid_core.evidence.directions import Entry
from ragrid_core.evidence.trials import Trial
from ragrid_core.graphs.network import Network
from ragrid_core.planning.plan import Plan


@dataclass(frozen=True)
class KeptPlan:
    """Targets that were searched for, picked or saved, and so are not chosen again."""

    targets: tuple[str, ...]
    searched: bool = False
    gap: float | None = None
    evaluations: int = 0
    exhausted: bool = False
    chosen: bool = False
    """Whether the user picked them."""

    @classmethod
    def of(cls, plan: Plan, *, searched: bool, chosen: bool = False) -> KeptPlan:
        return cls(plan.targets, searched, plan.gap, plan.evaluations, plan.exhausted, chosen)


@dataclass(frozen=True)
class Round:
    plan: KeptPlan
    budget: float
    entries: tuple[Entry, ...] = ()
    """Entered by hand. They replace what a file of this round said of the same two genes."""
    trials: tuple[Trial, ...] = ()
    finished: bool = False
    before: Network | None = None
    """The network at the round's start, if its results had it learned again, or overruled it."""

    @property
    def results(self) -> tuple[Entry, ...]:
        by_hand = {entry.pair for entry in self.entries}
        read = (e for trial in self.trials for e in trial.entries if e.pair not in by_hand)
        return tuple(dict.fromkeys((*read, *self.entries)))

    @property
    def targets(self) -> tuple[str, ...]:
        """The genes that were perturbed, planned or not."""
        from_files = (name for trial in self.trials for name in trial.targets)
        return tuple(dict.fromkeys((*from_files, *(entry.target for entry in self.entries))))

    @property
    def empty(self) -> bool:
        return not self.entries and not self.trials

    @property
    def simulated(self) -> bool:
        return any(e.simulated for e in self.entries) or any(t.simulated for t in self.trials)

    def with_entries(self, entries: Iterable[Entry]) -> Round:
        merged = {entry.pair: entry for entry in (*self.entries, *entries)}
        return replace(self, entries=tuple(merged.values()))

    def keeping(self, wanted: Callable[[Entry], bool]) -> Round:
        trials = tuple(replace(t, entries=tuple(filter(wanted, t.entries))) for t in self.trials)
        return replace(self, entries=tuple(filter(wanted, self.entries)), trials=trials)
