"""What a round changed."""

from __future__ import annotations

from dataclasses import dataclass

from ragrid_core.graphs.mixed import Arc
from ragrid_core.projects.project import Project
from ragrid_core.wording import counted, listed


@dataclass(frozen=True)
class Changes:
    """Each edge by its ends as they are after the round; one that is gone, as they were."""

    directed: tuple[Arc, ...]
    """Undirected before."""
    confirmed: tuple[Arc, ...]
    """Arrows that an experiment has now shown, or that were shaky and are now firm."""
    reversed: tuple[Arc, ...]
    new: tuple[Arc, ...]
    gone: tuple[Arc, ...]
    still_open: tuple[Arc, ...]
    """Undirected after the round, whatever they were before."""
    direct: int
    """How many of `directed` an experiment showed. The rest follow from those."""

    @property
    def by_kind(self) -> dict[str, tuple[Arc, ...]]:
        kinds = ("directed", "confirmed", "reversed", "new", "gone", "still_open")
        return {kind: getattr(self, kind) for kind in kinds}


def after_round(project: Project, index: int) -> Project:
    return project if index + 1 == len(project.rounds) else project.at_start_of(index + 1)


def changes_in(project: Project, index: int) -> Changes:
    """`index` counts rounds from 0. An open round gives its changes so far."""
    later = after_round(project, index)
    before, after = project.at_start_of(index).edges, later.edges
    added, seen = project.network.added, set(later.knowledge.observed)
    seen |= {entry.arc for entry in later.rounds[index].results if entry.arc}
    seen -= {entry.arc for group in later.knowledge.conflicts for entry in group}
    seen -= set(project.at_start_of(index).knowledge.observed)
    kinds: dict[str, list[Arc]] = {key: [] for key in Changes.__annotations__ if key != "direct"}
    direct = 0
    for pair in sorted((before.keys() | after.keys()) - added):
        old, now = before.get(pair), after.get(pair)
        if now is None:
            kinds["gone"].append(before[pair].ends)
            continue
        if not now.directed:
            kinds["still_open"].append(now.ends)
        if old is None:
            kinds["new"].append(now.ends)
        elif now.directed and not old.directed:
            kinds["directed"].append(now.ends)
            direct += now.basis == "experiment" or now.ends in seen
        elif now.directed and now.ends != old.ends:
            kinds["reversed"].append(now.ends)
        elif now.directed and (
            now.ends in seen
            or (now.basis == "experiment" != old.basis)
            or (old.shaky and not now.shaky)
        ):
            kinds["confirmed"].append(now.ends)
    return Changes(direct=direct, **{key: tuple(arcs) for key, arcs in kinds.items()})


def changes_sentence(project: Project, index: int) -> str:
    changes, this = changes_in(project, index), project.rounds[index]
    follow = len(changes.directed) - changes.direct
    ways = ((changes.direct, "by experiment"), (follow, "by inference"))
    split = ", ".join(f"{count:,} {way}" for count, way in ways)
    how = f" ({split})" if all(n for n, _ in ways) else f" {max(ways)[1]}"
    parts = [
        (changes.directed, f"directed {counted(len(changes.directed), 'open edge')}{how}"),
        (changes.confirmed, f"confirmed {counted(len(changes.confirmed), 'arrow')}"),
        (changes.reversed, f"reversed {counted(len(changes.reversed), 'arrow')}"),
        (changes.new, f"found {counted(len(changes.new), 'new link')}"),
        (changes.gone, f"removed {counted(len(changes.gone), 'link')}"),
    ]
    done = listed(text for arcs, text in parts if arcs) or "changed no edge"
    lead = f"Round {index + 1}{' (simulated)' * this.simulated}"
    lead += "" if this.finished else " has so far"
    left = counted(len(changes.still_open), "edge is", "edges are")
    return f"{lead} {done}. {left if changes.still_open else 'No edge is'} still open."
