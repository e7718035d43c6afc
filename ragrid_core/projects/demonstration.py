"""Made-up results for a plan, where the truth is known."""

from __future__ import annotations

from ragrid_core.evidence.directions import entries_from_truth
from ragrid_core.projects.project import Project


def can_demonstrate(project: Project) -> bool:
    return project.truth is not None and bool(_waiting(project))


def demonstrated(project: Project) -> Project:
    """A round that the user has begun keeps their answers, and stays open."""
    truth, before = project.truth, project.planned.knowledge.essential
    assert truth is not None
    entries = (e for name in _waiting(project) for e in entries_from_truth(before, truth, name))
    filled = project.with_entries(entries)
    return filled if project.round_open else filled.with_round_finished()


def _waiting(project: Project) -> list[str]:
    run = project.rounds[-1].targets if project.round_open else ()
    return [name for name in project.plan.targets if name not in run]
