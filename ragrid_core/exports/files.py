"""A project as the file that an extension names."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from ragrid_core.errors import RagridError
from ragrid_core.evidence.facts import EdgeFact
from ragrid_core.formats.networks.writing import WRITERS, write_graph
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.planning.plan import steps_of
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import write_project
from ragrid_core.projects.summary import repair_note
from ragrid_core.projects.trust import SUPPORT, standing
from ragrid_core.wording import listed, percent

EXTENSIONS = (".json", ".html", ".svg", *WRITERS)


def check_destination(path: Path) -> None:
    """So that a long piece of work is not done for nothing."""
    _check_extension(path.suffix)
    if not path.parent.is_dir():
        raise RagridError(f"Cannot write {path}: there is no such folder. Choose another place.")


def save(project: Project, path: Path, *, with_plan: bool) -> None:
    """A project file and a report always have the plan."""
    write_file(export(project, path.suffix, with_plan=with_plan), path)


def write_file(data: bytes, path: Path) -> None:
    # The file is often the very project that was opened, so a full disk must not cut it short.
    replacing = path.is_file() and not path.is_symlink() and os.access(path, os.W_OK)
    draft = path.with_name(f".{path.name}.{os.getpid()}") if replacing else path
    try:
        draft.write_bytes(data)
        if replacing:
            draft.chmod(path.stat().st_mode)
            draft.replace(path)
    except OSError as error:
        if replacing:
            draft.unlink(missing_ok=True)
        raise RagridError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def export(project: Project, extension: str, *, with_plan: bool = True) -> bytes:
    _check_extension(extension)
    extension = extension.lower()
    if extension == ".json":
        return write_project(project)
    if extension == ".html":
        from ragrid_core.exports.report import report_html

        return report_html(project).encode()
    if extension == ".svg":
        from ragrid_core.figures.publishing import network_svg, plan_svg

        return (plan_svg if with_plan else network_svg)(project).encode()
    if with_plan:
        return graph_file(project.planned, extension, project.plan.targets)
    return graph_file(project, extension)


def graph_file(project: Project, extension: str, targets: Sequence[str] = ()) -> bytes:
    """What is known now, with each edge's status under the targets."""
    network = project.network
    if network.problems:
        return write_graph(
            network.graph,
            extension,
            notes=_graph_notes(project),
            arrows_known=network.arrows_known,
            unobserved=project.unobserved,
            simulated=project.simulated,
        )
    status = {
        pair: _status(fact, network.learned is not None) for pair, fact in project.edges.items()
    }
    if targets:
        basis = "" if project.question.ensemble.exact else " (estimated)"
        for pair, chance in edge_chances(project.question, targets).items():
            status[pair] += f"; chance of being settled {percent(chance)}{basis}"
    status |= dict.fromkeys(network.added & status.keys(), "added by repair")
    return write_graph(
        project.knowledge.essential,
        extension,
        targets=targets,
        edge_status=status,
        notes=_graph_notes(project),
        arrows_known=True,
        edge_facts=project.edges if network.learned or project.simulated else None,
        unobserved=project.unobserved,
        positions={name: (x, y) for name, x, y in project.positions},
        simulated=project.simulated,
    )


def plan_csv(project: Project) -> bytes:
    plan, planned = project.plan, project.planned
    basis = "exact" if plan.exact else "biased estimate" if plan.biased else "estimate"
    origins = {
        "learned": planned.network.learned is not None,
        "repaired": plan.repaired,
        "simulated": planned.simulated,
    }
    graph = ", ".join(word for word, holds in origins.items() if holds) or "as given"
    header = "order target cost adds adds_margin_95 total total_margin_95 share basis graph"
    doubts = ["shaky_arrows_checked", "shaky_arrows_checked_total"] * bool(plan.doubtful)
    rows: list[Sequence[object]] = [header.split() + doubts]
    for number, step in enumerate(steps_of(plan), 1):
        figures = (step.adds, step.adds_margin, step.total, step.total_margin)
        rounded = [round(x, 6) for x in (*figures, step.total / max(plan.counted, 1))]
        cost = planned.question.cost_of(step.target)
        checks = (step.checks, step.checked) if doubts else ()
        rows.append((number, step.target, cost, *rounded, basis, graph, *checks))
    return write_csv(rows)


def _check_extension(extension: str) -> None:
    if extension.lower() not in EXTENSIONS:
        raise RagridError(
            f"Cannot write a file ending in “{extension}”. The choices are "
            f"{listed(EXTENSIONS, len(EXTENSIONS))}."
        )


def _status(fact: EdgeFact, learned: bool) -> str:
    lead = "known"
    if not fact.directed:
        lead = "open"
    elif learned and fact.basis != "given":
        lead = "from an experiment" if fact.basis == "experiment" else "learned"
    return f"{lead} ({words})" if (words := standing(fact)) else lead


def _graph_notes(project: Project) -> list[str]:
    network = project.network
    notes = [
        "Simulated: this rests on made-up data." * project.simulated,
        "Learned from measurements, so a hypothesis." * (network.learned is not None),
        SUPPORT * project.has_support,
        repair_note(network),
        *map(str, network.all_repairs),
    ]
    return list(filter(None, notes))
