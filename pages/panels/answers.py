"""Responses entered by hand. The rows rest on the round's start, so no answer moves them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound
from pages.shared.paging import part_of
from pages.shared.text import note, plain
from ragrid_core.evidence.directions import RESPONSES, Entry, Response
from ragrid_core.graphs.mixed import edge
from ragrid_core.projects.bench import in_question
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import without_entries

_MOST_ROWS = 30


def select(target: str) -> None:
    st.session_state.perturbed = (_round(state.project()), target)


def answers_panel(project: Project, planned: Sequence[str]) -> None:
    links = project.network.graph.skeleton().neighbours
    options = [name for name in dict.fromkeys((*planned, *links)) if links.get(name)]
    if not options:
        return
    number, target = st.session_state.get("perturbed", (None, None))
    if number != _round(project) or target not in options:
        select(target := options[0])
    st.selectbox(
        "Which gene did you perturb? Choose it here, or click it in the graph",
        options,
        **bound("perturbed-input", target, select),
    )
    entries = project.rounds[-1].results if project.round_open else ()
    said = {entry.neighbour: entry.response for entry in entries if entry.target == target}
    trials = project.rounds[-1].trials if project.round_open else ()
    in_files = {f.gene: f.response for t in trials if target in t.targets for f in t.findings}
    asked = [name for name in links[target] if _in_question(project, target, name)]
    note(f"Did each neighbour change when you perturbed {target}? Click again to undo.")
    _rows(project, target, asked or links[target], said, in_files)
    by_hand = project.round_open and any(e.target == target for e in project.rounds[-1].entries)
    with st.container(horizontal=True):
        if len(asked) > 3:
            answered = said.keys() | in_files.keys()
            rest = tuple(Entry(target, name, "responded") for name in asked if name not in answered)
            st.button("All the rest responded", on_click=_record, args=rest, disabled=not rest)
        st.button(
            "Remove this experiment",
            on_click=_forget,
            args=(target,),
            disabled=not by_hand,
            help="To take out a file's results, open Responses below." if in_files else None,
        )
    note(
        "A neighbour that responds is downstream. One that does not is taken to be upstream, so "
        "choose unclear if the assay could have missed a response."
    )
    if asked and (others := [name for name in links[target] if name not in asked]):
        with st.expander(f"Neighbours whose arrow is settled ({len(others):,})"):
            _rows(project, target, others, said, in_files)


def _round(project: Project) -> tuple[str | None, int]:
    return project.name, project.round_number


def _in_question(project: Project, target: str, neighbour: str) -> bool:
    fact = project.planned.edges.get(edge(target, neighbour))
    return fact is None or in_question(fact)


def _rows(
    project: Project,
    target: str,
    neighbours: Sequence[str],
    said: Mapping[str, Response],
    in_files: Mapping[str, Response],
) -> None:
    clashing = {entry.pair for conflict in project.knowledge.conflicts for entry in conflict}
    for index in part_of("Neighbours", neighbours, _MOST_ROWS, "answers"):
        name = neighbours[index]
        label = f"**{plain(name)}**"
        if (target, name) in clashing:
            label = f":red[{label} (!)]"
        elif name in in_files and name not in said:
            # Samples that were learned from are no answer to switch off, so they are only shown.
            label += f" :small[file: {in_files[name]}]"
        _row(target, name, label, said.get(name))


def _row(target: str, neighbour: str, label: str, current: Response | None) -> None:
    def store(response: Response | None) -> None:
        if response is not None:
            _record(Entry(target, neighbour, response))
        elif _without(target, neighbour):
            _forget(target, neighbour)
        else:
            # A file gave that answer, and it can only be overruled.
            _record(Entry(target, neighbour, "unclear"))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(label, width="stretch")
        st.segmented_control(
            plain(f"{neighbour} when {target} was perturbed"),
            RESPONSES,
            label_visibility="collapsed",
            **bound(f"response-{(target, neighbour)!r}", current, store),
        )


def _record(*entries: Entry) -> None:
    state.use(state.project().with_entries(entries), "entry")


def _without(target: str, neighbour: str | None) -> Project | None:
    """None where nothing of the kind was entered by hand."""
    rest = without_entries(state.project(), target, neighbour)
    return rest if rest.rounds != state.project().rounds else None


def _forget(target: str, neighbour: str | None = None) -> None:
    if rest := _without(target, neighbour):
        state.use(rest, "removal")
