"""Files to take away."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from pages.shared.frame import explained
from ragrid_core.exports.files import export, graph_file, plan_csv
from ragrid_core.formats.networks.writing import WRITERS
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.projects.project import Project
from ragrid_core.projects.store.work import file_stem
from ragrid_core.projects.trust import edges_table


def plan_downloads(project: Project) -> None:
    _download("Report", partial(export, project, ".html"), project, "-report.html", "text/html")
    _download("Table (CSV)", partial(plan_csv, project), project, "-plan.csv", "text/csv")
    graph_downloads(project.planned, project.plan.targets)


def edges_download(project: Project) -> None:
    def data() -> bytes:
        return write_csv(edges_table(project))

    _download("All edges (CSV)", data, project, "-edges.csv", "text/csv")


def graph_downloads(project: Project, targets: Sequence[str] = ()) -> None:
    menu = st.popover("Graph file", key="graph-files", on_change="rerun")
    if not menu.open:
        return
    with menu:
        for extension, label in WRITERS.items():
            # Written now, since a format that cannot hold this graph has to be able to say so.
            with explained():
                _download(
                    label, graph_file(project, extension, targets), project, f"-graph{extension}"
                )


def _download(
    label: str,
    data: bytes | Callable[[], bytes],
    project: Project,
    ending: str,
    mime: str | None = None,
) -> None:
    # The name says so too, since SIF has no room for a note.
    stem = (
        file_stem(project.name)
        + "-repaired" * bool(project.network.all_repairs)
        + "-simulated" * project.simulated
    )
    st.download_button(label, data, stem + ending, mime, on_click="ignore")
