"""Faults, their repair, and the editor."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.shared import state
from pages.shared.controls import choose
from pages.shared.pictures import Event, show_scene
from pages.shared.text import note, plain, table
from ragrid_core.errors import RagridError
from ragrid_core.figures.placing.layout import Place
from ragrid_core.figures.placing.view import View
from ragrid_core.figures.scenes import fault_scene, project_scene
from ragrid_core.graphs.mixed import Edge, MixedGraph, edge
from ragrid_core.graphs.network import Edit, Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.summary import repair_note
from ragrid_core.wording import listed

_EDITS: dict[Edit, str] = {
    "direct": "An arrow: the first causes the second",
    "undirect": "A link whose direction is not known",
    "remove": "No edge",
}


def start_drawing() -> None:
    state.offer(Project("My drawing", Network(MixedGraph(()), arrows_known=True)), "new drawing")


def editable_picture() -> None:
    """The same picture serves while no DAG fits, as is usual half-way through a drawing."""
    project = state.work().shown
    scene = fault_scene(project) if project.network.problems else project_scene(project)
    show_scene(scene, height=380, on_edit=_edit_on_canvas)


def _edit_on_canvas(view: View, event: Event) -> None:
    network = state.work().shown.network
    match event["do"]:
        case "undo":
            state.undo()
        case "add" if event["name"] not in network.graph.neighbours:
            _revise(network.with_gene(event["name"]), view, {event["name"]: event["at"]})
        case "drop":
            _revise(network.without_gene(event["name"]), view, {})
        case "direct" | "undirect" | "remove" as edit:
            _revise(network.edited(edit, *event["ends"]), view, {})
            _explain_arrow(edge(*event["ends"]) if edit == "undirect" else None)


def _revise(network: Network, view: View, placed: Mapping[str, Place]) -> None:
    project = state.work().shown
    held = project.changed(positions=view.fixed(project.positions, placed))
    state.revise(held.with_network(network), "edit")


def _explain_arrow(cleared: Edge | None) -> None:
    work = state.work()
    if cleared and work.draft is None and (fact := work.project.edges[cleared]).directed:
        cause = "your results" if fact.basis == "experiment" else "the other arrows"
        raise RagridError(f"{' → '.join(fact.ends)} has a direction because of {cause}.")


def faults_panel(network: Network, answer: Any = st, onward: Any = st) -> None:
    faults = listed(problem.title.lower() for problem in network.problems)
    answer.warning(f"This network needs repair before it can be planned on: {faults}.")
    if onward.button(
        "Repair it", type="primary", help="Every change is listed, and can be undone."
    ):
        state.revise(network.repaired(), "repair")
        st.rerun()
    editable_picture()
    for problem in network.problems:
        st.error(f"**{problem.title}.** {plain(problem.message)}")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Discard it", on_click=state.discard)
        note("Or go on editing: it comes into use as soon as some set of directions fits.")


def repairs_panel(network: Network) -> None:
    if not network.all_repairs:
        return
    with st.expander(f"{repair_note(network)} See each one"):
        table([["Change"], *([change] for change in network.all_repairs)], "Repairs")
        note("A repair is a guess. If you know better, undo it and edit the edges yourself.")
        if network.repairs and st.button("Undo the repair"):
            state.revise(replace(network, repairs=()), "undoing the repair")
            st.rerun()


def editor_panel(network: Network) -> None:
    with st.expander("Edit edges"), st.form("editor", border=False):
        with st.container(horizontal=True):
            one, other = (
                st.selectbox(
                    label,
                    network.graph.vertices,
                    index=None,
                    accept_new_options=True,
                    placeholder="Choose or type",
                )
                for label in ("First variable", "Second variable")
            )
        edit = choose("Between them there is", _EDITS)
        if network.truth is not None and not network.problems:
            note(
                "Edits apply to the graph as drawn. The true directions that it hides are dropped."
            )
        if st.form_submit_button("Apply"):
            state.revise(network.edited(edit, (one or "").strip(), (other or "").strip()), "edit")
            st.rerun()
