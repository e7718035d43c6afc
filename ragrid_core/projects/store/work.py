"""What a tab shows: a project, and whatever waits to become one."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ragrid_core.formats.networks.reading import Reading
from ragrid_core.planning.question import Constraints
from ragrid_core.projects.opening import unanswered
from ragrid_core.projects.project import Project
from ragrid_core.wording import counted

MOST_HELD_MEGABYTES = 200
_FILE_ENDING = re.compile(r"\.[A-Za-z][A-Za-z0-9]{0,7}(?=[.\s]|$)")


@dataclass(frozen=True)
class Source:
    """The file behind the graph, kept so that it can be read another way."""

    data: bytes
    name: str
    options: Mapping[str, str]
    reading: Reading | None = None
    error: str = ""


@dataclass(frozen=True)
class Held:
    """Uploaded tables that are not part of the project yet."""

    files: tuple[tuple[str, bytes], ...]
    """Each one's name and contents."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The choices made so far, in values that JSON has."""

    @property
    def too_large_to_keep(self) -> bool:
        return sum(len(data) for _, data in self.files) > MOST_HELD_MEGABYTES * 10**6


@dataclass(frozen=True)
class Work:
    project: Project
    """Always one that some DAG fits."""
    draft: Project | None = None
    """A graph that waits for an answer or a repair. Until then `project` stays in use."""
    source: Source | None = None
    draft_is_new: bool = False
    """Whether the draft will be a project of its own, rather than take the place of `project`."""
    held: Mapping[str, Held] = field(default_factory=dict)

    @property
    def shown(self) -> Project:
        return self.draft or self.project

    @property
    def unanswered(self) -> bool:
        return self.source is not None and bool(unanswered(self.source.reading))

    @property
    def waits(self) -> bool:
        return self.unanswered or bool(self.shown.network.problems)

    @property
    def without_draft(self) -> Work:
        return Work(self.project, held=self.held)

    @property
    def about(self) -> str:
        project = self.project
        facts = [counted(len(project.network.given.vertices), "gene"), *marks(project)]
        if project.rounds:
            facts.append(f"round {project.round_number}")
        kept = (held for held in self.held.values() if not held.too_large_to_keep)
        waiting = [name for held in kept for name, _ in held.files[:1]]
        if self.draft:
            waiting.append(self.draft.name if self.draft_is_new else "an edit")
        return ", ".join([*facts, *(f"{name} is waiting" for name in waiting)])

    def is_untouched_reading_of(self, source: Source) -> bool:
        """Whether this very upload is shown, and reading it again would lose nothing."""
        if self.source is None or self.source.data is not source.data or not self.source.reading:
            return False
        shown = self.shown
        return shown.network.given == self.source.reading.graph and not (
            shown.rounds
            or shown.positions
            or shown.own_targets
            or shown.constraints != Constraints()
        )

    def renamed(self, name: str) -> Work:
        same = self.draft is not None and not self.draft_is_new
        draft = self.shown.changed(name=name) if same else self.draft
        return replace(self, project=self.project.changed(name=name), draft=draft)


def marks(project: Project) -> list[str]:
    """What a reader must be told wherever the project is named."""
    applies = {
        "learned": project.network.learned is not None,
        "repaired": project.network.all_repairs,
        "simulated": project.simulated,
    }
    return [mark for mark, does in applies.items() if does]


def file_stem(name: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", _FILE_ENDING.sub("", name)))[:60] or "network"
