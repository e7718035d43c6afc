"""What surrounds every page: the heading, saving, undoing, progress and errors."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.panels.recent import keeping_notices, projects_menu
from pages.shared import state
from pages.shared.connection import watch_connection
from pages.shared.navigation import ensure_navigation
from pages.shared.pictures import load_graph_library
from pages.shared.text import plain
from ragrid_core.errors import RagridError
from ragrid_core.figures.tables import TABLE_CSS
from ragrid_core.progress import listening
from ragrid_core.projects.project_file import write_project
from ragrid_core.projects.store.work import file_stem as file_stem
from ragrid_core.projects.store.work import marks

_SHEETS = (Path(__file__).with_name(name) for name in ("frame.css", "heading.css"))
_STYLE = f"<style>{''.join(sheet.read_text('utf-8') for sheet in _SHEETS)}{TABLE_CSS}</style>"
_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_REPORTS = 0.15


@contextmanager
def page(question: str, *, plans: bool = True) -> Iterator[None]:
    """`plans` is for pages that show the graph in use, rather than choose or ignore it."""
    ensure_navigation()
    tab = state.tab()
    tab.catch_up()
    st.html(_STYLE)
    key = tab.key
    _heading(question)
    with st.container(key="progress"):
        progress = st.empty()
        load_graph_library()
        watch_connection()
    notices = st.container(key="notice")
    with notices:
        if plans and (draft := state.work().draft):
            st.warning(
                plain(
                    f"{draft.name} is not in use yet: it needs an answer or a repair on the Graph "
                    f"page. This page is about {state.project().name}, as it was last in use."
                )
            )
    due = time.monotonic() + _QUIET_SECONDS

    def show(task: str, share: float) -> None:
        # Streamlit stops a run at its next element when a setting has changed, so this is also
        # what cancels the work.
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            progress.progress(share, plain(task))

    with listening(show), explained():
        yield
    progress.empty()
    # Last, so that the picture never waits for the disk.
    tab.save()
    if tab.key != key:
        st.rerun()
    with notices:
        keeping_notices()


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except RagridError as error:
        st.error(plain(error))


def side_by_side() -> Sequence[DeltaGenerator]:
    """A narrow column for the controls, and a wide one for the picture. On a phone they stack."""
    return st.columns([5, 9], gap="medium")


def after_picture(controls: DeltaGenerator) -> DeltaGenerator:
    """The rest of the narrow column. On a phone it comes after the picture."""
    return controls.container(key="after-picture")


def _heading(question: str) -> None:
    tab, project = state.tab(), state.project()
    name = project.name if len(project.name) < 40 else f"{project.name[:15]}…{project.name[-22:]}"
    remarks = [*marks(project), *["not kept"] * (tab.shelf is None)]
    remark = f" ({', '.join(remarks)})" if remarks else ""
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.title(question, anchor=False, width="stretch")
        st.caption(f"In use: **{plain(name)}**{remark}", width="content")
        with st.container(horizontal=True, width="content", key="heading-buttons"):
            if action := state.last_action():
                st.button(f"Undo {action}", on_click=state.undo, key="undo")
            projects_menu()
            st.download_button(
                "Save project",
                lambda: write_project(project),
                f"{file_stem(project.name)}.ragrid.json",
                "application/json",
                on_click="ignore",
            )
