"""The three ways in: an example, a network of one's own, or measurements."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from pages.panels import demonstration, measurements
from pages.panels.mending import start_drawing
from pages.shared import state
from pages.shared.controls import choose, kept, new_upload
from pages.shared.navigation import next_step
from ragrid_core.errors import RagridError
from ragrid_core.formats.networks.door import UPLOAD_HELP
from ragrid_core.formats.networks.reading import MeasurementsError
from ragrid_core.graphs import generators
from ragrid_core.graphs.examples import EXAMPLES
from ragrid_core.graphs.network import Network
from ragrid_core.projects.opening import example_project, open_bytes
from ragrid_core.projects.project import Project

_NETWORK, _MEASUREMENTS = "My network", "My measurements"


def source_panel() -> None:
    starts = {
        "An example": _example,
        _NETWORK: _network,
        _MEASUREMENTS: measurements.measurements_panel,
    }
    first = _MEASUREMENTS if measurements.awaits_learning() else _NETWORK
    st.session_state.start = st.session_state.pop(
        "next-start", st.session_state.get("start", first)
    )
    start = st.segmented_control(
        "Start from", list(starts), required=True, width="stretch", **kept("start")
    )
    starts[start or _NETWORK]()
    if st.session_state.get("reopened") is state.project() and state.work().draft is None:
        st.success("Your project is open, just as you saved it.")
        next_step("Enter results from the lab", "results", primary=False)


def about_a_table() -> bool:
    """Whether a table waits to be learned, so that no other network should be shown beside it."""
    return st.session_state.get("start") == _MEASUREMENTS and measurements.awaits_learning()


def read(data: bytes, name: str, options: Mapping[str, str], action: str) -> None:
    """Whatever happens, the page is then run again to show it."""
    source = state.Source(data, name, options)
    try:
        opened = open_bytes(data, name, options)
    except MeasurementsError:
        measurements.take(data, name)
        st.session_state["next-start"] = _MEASUREMENTS
    except RagridError as error:
        state.refuse(replace(source, error=str(error)))
    else:
        if opened.reading is None:
            state.offer(opened.project, action)
            st.session_state.reopened = opened.project
        else:
            state.offer(
                _same_settings(opened.project), action, replace(source, reading=opened.reading)
            )
    st.rerun()


def start(project: Project, action: str) -> None:
    state.offer(_same_settings(project), action)
    st.rerun()


def _same_settings(new: Project) -> Project:
    return new.with_settings_of(state.project())


def _network() -> None:
    ways = {"Upload": _upload, "Paste": _paste, "Draw": _draw, "Generate": _generate}
    way = st.pills(
        "Bring a network",
        list(ways),
        default="Upload",
        required=True,
        label_visibility="collapsed",
        on_change=_begin_drawing,
        **kept("network-way"),
    )
    ways[way or "Upload"]()


def _upload() -> None:
    if file := new_upload(
        "A network, a table of measurements, or a saved project",
        "upload",
        UPLOAD_HELP,
    ):
        read(file.getvalue(), file.name, {}, "upload")


def _paste() -> None:
    with st.form("paste", border=False):
        text = st.text_area(
            "One edge a line: an arrow if you know the direction, two hyphens if not",
            placeholder="Raf -> Mek\nMek -- Erk",
            height=130,
            **kept("pasted"),
        )
        if st.form_submit_button("Read this"):
            read(text.encode(), "Pasted graph", {}, "paste")


def _begin_drawing() -> None:
    """Choosing Draw is enough. The work before it stays among the projects."""
    if st.session_state["network-way"] == "Draw":
        start_drawing()


def _draw() -> None:
    if state.work().shown.network.graph.vertices:
        st.button("Start with an empty page", on_click=start_drawing)


def _example() -> None:
    with st.container(horizontal=True):
        for name, example in EXAMPLES.items():
            if st.button(name, help=example.about):
                start(example_project(name), "example")
    demonstration.start_button()


def _generate() -> None:
    shape = choose("Shape", generators.SHAPES, **kept("shape"))
    with st.container(horizontal=True):
        order = st.number_input("Variables", 2, generators.MOST_VERTICES, 20, **kept("order"))
        density = st.number_input(
            "Density",
            0.0,
            20.0,
            1.0,
            0.25,
            help="1 is the paper's setting, and 0 gives a tree.",
            disabled=shape != "chordal",
            **kept("density"),
        )
        seed = st.number_input("Seed", 0, help="Another seed, another graph.", **kept("graph-seed"))
    if st.button("Generate graph"):
        dag = generators.generate(shape, order, density=density, seed=seed)
        settings = f"density {density:g}, seed {seed}" if shape == "chordal" else f"seed {seed}"
        origin = f"{generators.SHAPES[shape]}: {order:,} variables, {settings}."
        start(Project(f"Generated {shape} graph", Network(dag), (origin,)), "generate")
