"""Pictures of networks on a page."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.shared import state
from pages.shared.controls import kept
from ragrid_core.errors import RagridError
from ragrid_core.figures.painting.browser import view_data, view_script, view_style
from ragrid_core.figures.painting.drawing import drawing
from ragrid_core.figures.painting.svg import svg
from ragrid_core.figures.placing.choosing import WHOLE_UP_TO, Scope
from ragrid_core.figures.placing.view import Positions, View
from ragrid_core.figures.scenes import Scene

Event = Mapping[str, Any]
"""Something done in a picture: its `id`, what to `do`, and a `name`, two `ends` or a place `at`."""

_SCOPES: dict[Scope, str] = {
    "close": "Close-up",
    "undecided": "Undecided",
    "whole": "Whole network",
}
_TALLER_WHEN_LARGE = 70

# The large script travels alone: it never changes, so the browser keeps it between clicks. Either
# it or a graph may arrive first.
_MEETING = """
const library = (window.ragridLibrary ??= {});
library.loaded ??= new Promise((resolve) => { library.deliver = resolve; });
"""
_DELIVER = "library.deliver(showGraph); export default function () {}"
_MOUNT = """
export default function ({ parentElement, data: bytes, setTriggerValue }) {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  const send = (events) => setTriggerValue("events", { events });
  library.loaded.then((showGraph) => showGraph(parentElement, data, send));
}
"""


def load_graph_library() -> None:
    script = view_script() + _MEETING + _DELIVER
    st.components.v2.component("ragrid_library", js=script)(key="graph-library")


def draw(
    view: View,
    scene: Scene,
    *,
    key: str = "graph",
    height: int = 400,
    small: bool = False,
    on_click: Callable[[str], None] | None = None,
    on_event: Callable[[Event], None] | None = None,
    editable: bool = False,
) -> None:
    memory = st.session_state.setdefault(f"{key}-memory", {"answered": 0})

    def answer() -> None:
        for event in (st.session_state[key].get("events") or {}).get("events", ()):
            if event["id"] <= memory["answered"]:
                continue
            memory["answered"] = event["id"]
            try:
                if event["do"] == "svg":
                    memory["svg"] = True
                elif event["do"] == "screen":
                    st.session_state.tall = event["tall"]
                elif event["do"] == "click":
                    if on_click is not None and event["name"] in view.links:
                        on_click(event["name"])
                elif on_event is not None:
                    on_event(event)
            except RagridError as error:
                memory["notice"] = str(error)

    drawn = drawing(view, scene)
    data = view_data(drawn, view.identity) | {
        "height": height,
        "small": small,
        "tall": _tall() if on_event else None,
        "clickable": on_click is not None,
        "editable": editable,
        "subject": state.work().shown.name,
        "dragged": bool(scene.positions),
        "answered": memory["answered"],
        "notice": memory.pop("notice", ""),
        "svg": svg(drawn) if memory.pop("svg", False) else "",
    }
    # Registered on each use: the registry belongs to the server, which can outlive or postdate
    # this module, and registering the same definition again is free.
    component = st.components.v2.component("ragrid_graph", js=_MEETING + _MOUNT, css=view_style())
    # As bytes, or Streamlit would encode it twice, and import pandas to look for tables in it.
    component(key=key, data=json.dumps(data).encode(), on_events_change=answer)


def show_scene(
    scene: Scene,
    *,
    focus: Sequence[str] | None = None,
    key: str = "graph",
    height: int = 400,
    on_click: Callable[[str], None] | None = None,
    on_edit: Callable[[View, Event], None] | None = None,
) -> None:
    """Draws a graph of any size. A large one opens on `focus`, or else on the scene's targets."""
    picture = st.container()
    scope: Scope = "close"
    around = None
    if len(scene.graph.vertices) > WHOLE_UP_TO:
        height += _TALLER_WHEN_LARGE
        scope, around = _what_to_see(scene, key)
    if focus is not None:
        scene.centres = tuple(focus)
    # While a large network is edited, no gene may leave the picture for having lost a link.
    sitting = (state.work().shown.name, scope, around)
    held: dict[object, set[str]] = st.session_state.setdefault("held-in-view", {})
    view = scene.view(scope, around, held.get(sitting, ()) if on_edit else (), _tall())

    def handle(event: Event) -> None:
        if event["do"] == "unfold":
            st.session_state[f"{key}-around"] = event["name"]
        elif event["do"] in ("move", "tidy"):
            if scene.positions is not None:
                _arrange(view, event, drafted=on_edit is not None)
        elif on_edit is not None:
            genes = {*held.get(sitting, ()), *view.links, event.get("name", "")}
            held.clear()
            held[sitting] = genes
            on_edit(view, event)

    with picture:
        draw(
            view,
            scene,
            key=key,
            height=height,
            on_click=on_click,
            on_event=handle,
            editable=on_edit is not None,
        )


def _tall() -> bool:
    """Whether the browser has said that it is as narrow as a phone."""
    return bool(st.session_state.get("tall"))


def _what_to_see(scene: Scene, key: str) -> tuple[Scope, str | None]:
    if st.session_state.get(f"{key}-around") not in scene.graph.neighbours:
        st.session_state[f"{key}-around"] = None

    def forget_gene() -> None:
        st.session_state[f"{key}-around"] = None

    with st.container(horizontal=True, vertical_alignment="center"):
        around = st.selectbox(
            "Find a gene",
            scene.graph.vertices,
            index=None,
            placeholder="Find a gene",
            label_visibility="collapsed",
            key=f"{key}-around",
        )
        scope: Scope = st.segmented_control(
            "How much to show",
            list(_SCOPES),
            format_func=_SCOPES.__getitem__,
            default="close",
            required=True,
            label_visibility="collapsed",
            on_change=forget_gene,
            **kept(f"{key}-scope"),
        )
    if around is not None:
        scene.point_out(around)
    return scope, around


def _arrange(view: View, event: Event, *, drafted: bool) -> None:
    work = state.work()
    project = work.shown if drafted else work.project
    positions: Positions = ()
    if event["do"] == "move":
        project.network.graph.check_names([event["name"]])
        positions = view.fixed(project.positions, {event["name"]: event["at"]})
    if project is work.draft:
        state.put(replace(work, draft=project.changed(positions=positions)), "move")
    else:
        state.change(positions=positions)
