"""The bench sheet, to take away."""

from __future__ import annotations

from functools import partial

import streamlit as st

from ragrid_core.exports.bench_sheet import bench_sheet
from ragrid_core.projects.project import Project
from ragrid_core.projects.store.work import file_stem

_FORMS = {
    ".html": ("Bench sheet", "text/html", "To print: what to measure, and what each answer means."),
    ".csv": ("Bench sheet (CSV)", "text/csv", "To fill in, and load on the Results page."),
}


def bench_sheet_buttons(project: Project, key: str = "bench") -> None:
    """For the project's plan, which must have a target."""
    stem = file_stem(project.name) + "-simulated" * project.simulated
    for extension, (label, mime, about) in _FORMS.items():
        st.download_button(
            label,
            partial(bench_sheet, project, extension),
            f"{stem}-bench-sheet-{project.round_number}{extension}",
            mime,
            key=f"{key}{extension}",
            help=about,
            on_click="ignore",
        )
