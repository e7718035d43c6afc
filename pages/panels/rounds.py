"""The rounds so far: what each changed, what came back, and the ways to take it back."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.panels.bench import bench_sheet_buttons
from pages.panels.contradictions import contradictions_panel
from pages.panels.review import responses_panel
from pages.shared import state
from pages.shared.controls import lazy_tabs
from pages.shared.text import note, plain, table
from ragrid_core.projects import recording
from ragrid_core.projects.changes import changes_in, changes_sentence
from ragrid_core.projects.comparisons import rounds_table
from ragrid_core.projects.project import Project
from ragrid_core.projects.round_text import changes_table, entries_table

_MOST_NAMED = 12


def act(label: str, change: Callable[[], Project], action: str, **looks: Any) -> None:
    """A button whose work is done in the page, where its progress and its errors show."""
    if st.button(label, **looks):
        state.use(change(), action)
        st.rerun()


def history_panel(project: Project) -> None:
    parts = {"What changed": _changes, "Responses": _responses, "Rounds": _rounds}
    if project.knowledge.conflicts and not project.round_open:
        parts = {"Contradictions": contradictions_panel, **parts}
    lazy_tabs(parts, "history", project)


def _changes(project: Project) -> None:
    last = len(project.rounds) - 1
    index = last
    if last:
        index = st.selectbox("In", range(last, -1, -1), format_func=lambda i: f"Round {i + 1}")
    if index < last:
        st.markdown(plain(changes_sentence(project, index)))
    longest = max(map(len, changes_in(project, index).by_kind.values()))
    every = longest > _MOST_NAMED and st.toggle("Name every edge")
    rows = changes_table(project, index, longest if every else _MOST_NAMED)
    table(rows, "What the round changed")
    if project.rounds[index].plan.targets and not (project.round_open and index == last):
        with st.expander(f"The bench sheet of round {index + 1}"), st.container(horizontal=True):
            bench_sheet_buttons(project.at_start_of(index), "earlier-bench")


def _responses(project: Project) -> None:
    if not project.trials:
        note("Effects and plots show here once you have recorded a result file.")
    if trial := responses_panel(project.trials, "recorded"):
        label = plain(f"Take {trial.label} out of the project")
        act(label, lambda: recording.without_trial(project, trial), "removal")
    if (rows := entries_table(project))[1:]:
        table(rows, "Answers entered on this page")


def _rounds(project: Project) -> None:
    table(rounds_table(project), "Rounds")
    number = len(project.rounds)
    with st.container(horizontal=True):
        act(
            f"Undo round {number}",
            lambda: recording.without_last_round(project),
            "removal of a round",
            help="Back to that round's plan, with none of its results.",
        )
        if not project.round_open:
            act(
                f"Reopen round {number}",
                lambda: recording.with_round_reopened(project),
                "reopening",
                help="To add to its results, or to correct them.",
            )
