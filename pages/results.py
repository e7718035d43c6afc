"""I ran them. What is known now, and what next?"""

from __future__ import annotations

import streamlit as st

from pages.shared import frame, state
from pages.shared.controls import bound, undecided
from pages.shared.navigation import next_step
from pages.shared.pictures import explore
from pages.shared.text import note, plain
from ragrid_core.evidence.directions import RESPONSES, Entry, Response, entries_from_truth
from ragrid_core.figures.scenes import project_scene
from ragrid_core.projects import comparisons, summary
from ragrid_core.projects.project import Project

_MOST_ROWS = 30


def record(*entries: Entry) -> None:
    state.use(state.project().with_entries(entries), "entry")


def forget(target: str, neighbour: str | None = None) -> None:
    project = state.project()
    rest = tuple(
        e for e in project.results if e.target != target or neighbour not in (None, e.neighbour)
    )
    state.use(project.changed(results=rest), "removal")


def select(target: str | None) -> None:
    st.session_state.perturbed = target


def response_input(project: Project, target: str, neighbour: str, current: Response | None) -> None:
    def store(response: Response | None) -> None:
        if response is None:
            forget(target, neighbour)
        else:
            record(Entry(target, neighbour, response))

    clashing = any(
        (entry.target, entry.neighbour) == (target, neighbour)
        for conflict in project.knowledge.conflicts
        for entry in conflict
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(neighbour)}**{' ⚠️' * clashing}", width="stretch")
        st.segmented_control(
            plain(f"{neighbour} when {target} was perturbed"),
            RESPONSES,
            label_visibility="collapsed",
            **bound(f"response-{(target, neighbour)!r}", current, store),
        )


def show_form(project: Project, target: str) -> None:
    neighbours = project.network.essential.neighbours[target]
    entered = {e.neighbour: e.response for e in project.results if e.target == target}
    note(
        f"Did each neighbour change when you perturbed {target}? Click an answer again to undo it."
    )
    first = 0
    if len(neighbours) > _MOST_ROWS:
        first = st.selectbox(
            "Neighbours",
            range(0, len(neighbours), _MOST_ROWS),
            format_func=lambda i: f"{neighbours[i]} to {neighbours[i : i + _MOST_ROWS][-1]}",
        )
    for neighbour in neighbours[first : first + _MOST_ROWS]:
        response_input(project, target, neighbour, entered.get(neighbour))
    with st.container(horizontal=True):
        if len(rest := [name for name in neighbours if name not in entered]) > 3:
            all_responded = tuple(Entry(target, name, "responded") for name in rest)
            st.button("All the rest responded", on_click=record, args=all_responded)
        if entered:
            st.button("Remove this experiment", on_click=forget, args=(target,))


def show_entry(project: Project, planned: tuple[str, ...]) -> None:
    genes = dict.fromkeys(undecided())
    options = [name for name in dict.fromkeys((*project.done, *planned, *genes)) if name in genes]
    if st.session_state.get("perturbed") not in options:
        select(next((name for name in planned if name in options), options[0]))
    target = st.selectbox(
        "Which gene did you perturb? Choose it here, or click it in the graph",
        options,
        **bound("perturbed-input", st.session_state.perturbed, select),
    )
    show_form(project, target)
    if planned and (truth := project.truth) is not None:
        before = project.network.essential
        entries = tuple(e for name in planned for e in entries_from_truth(before, truth, name))
        st.button(
            "Demonstrate: fill in the plan's results",
            on_click=record,
            args=entries,
            help="Takes them from the true network, which is known for this graph.",
        )


with frame.page("What is known now, and what next?"):
    project = state.project()
    answer = st.container(key="answer")
    with answer, frame.explained():
        for conflict in project.knowledge.conflicts:
            st.error(
                plain(f"{summary.conflict_sentence(conflict)} Change one, or mark it unclear.")
            )
        lead = comparisons.progress_sentence(project)
        st.success(plain(f"{lead} {summary.headline(project)}"))
        note(*summary.small_print(project, conflicts=False))
    planned = project.plan.targets if project.has_plan else ()
    controls, picture = st.columns([6, 8], gap="medium")
    with controls:
        if undecided():
            show_entry(project, planned)
        next_step("See the next round's design", "design", primary=bool(project.results))
    with picture:
        scene = project_scene(project)
        scene.number(planned)
        explore(project.network.essential, scene, height=400, on_click=select)
        note(
            "A neighbour that responds is downstream. One that does not is taken to be upstream, "
            "so choose unclear if the assay could have missed a response."
        )
