"""A project as the file that an extension names."""

from __future__ import annotations

from collections.abc import Sequence

from ragrid_core.errors import RagridError
from ragrid_core.formats.networks.writing import WRITERS, write_graph
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.mixed import edge
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.planning.plan import steps_of
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import write_project
from ragrid_core.projects.summary import repair_note
from ragrid_core.wording import listed, percent

EXTENSIONS = (".json", ".html", *WRITERS)


def check_extension(extension: str) -> None:
    if extension.lower() not in EXTENSIONS:
        raise RagridError(
            f"Cannot write a file ending in “{extension}”. The choices are {listed(EXTENSIONS)}."
        )


def export(project: Project, extension: str) -> bytes:
    check_extension(extension)
    extension = extension.lower()
    if extension == ".json":
        return write_project(project)
    if extension == ".html":
        from ragrid_core.exports.report import report_html

        return report_html(project).encode()
    return graph_file(project, extension, project.plan.targets)


def graph_file(project: Project, extension: str, targets: Sequence[str] = ()) -> bytes:
    """What is known now, with each edge's status under the targets."""
    network = project.network
    if network.problems:
        return write_graph(network.graph, extension, arrows_known=network.arrows_known)
    essential = project.knowledge.essential
    status = {edge(*arc): "known" for arc in essential.directed}
    status |= dict.fromkeys(essential.undirected, "open")
    if targets:
        basis = "" if project.question.ensemble.exact else " (estimated)"
        for pair, chance in edge_chances(project.question, targets).items():
            status[pair] = f"open; chance of being settled {percent(chance)}{basis}"
    status |= dict.fromkeys(network.added & status.keys(), "added by repair")
    notes = [repair_note(network), *map(str, network.all_repairs)] if network.all_repairs else []
    return write_graph(
        essential, extension, targets=targets, edge_status=status, notes=notes, arrows_known=True
    )


def plan_csv(project: Project) -> bytes:
    plan = project.plan
    basis = "exact" if plan.exact else "biased estimate" if plan.biased else "estimate"
    graph = "repaired" if plan.repaired else "as given"
    header = "order target cost adds adds_margin_95 total total_margin_95 share basis graph"
    rows: list[Sequence[object]] = [header.split()]
    for number, step in enumerate(steps_of(plan), 1):
        figures = (step.adds, step.adds_margin, step.total, step.total_margin)
        rounded = [round(x, 6) for x in (*figures, step.total / max(plan.counted, 1))]
        cost = project.question.cost_of(step.target)
        rows.append((number, step.target, cost, *rounded, basis, graph))
    return write_csv(rows)
