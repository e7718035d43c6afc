"""What every lesson has."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound, kept
from pages.shared.navigation import path_of
from pages.shared.pictures import draw
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import Scene
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project


def pick_graph(graphs: Mapping[str, MixedGraph], key: str) -> tuple[str, MixedGraph]:
    name = st.radio("Graph", list(graphs), **kept(key))
    return name, graphs[name]


def pick_targets(
    graph: MixedGraph, key: str, most: int | None = None
) -> tuple[list[str], Callable[[str], None]]:
    """The targets so far, and what a click on a vertex should call. The buttons do the same."""
    chosen: list[str] = st.session_state.get(key, [])[:most]

    def store(names: list[str]) -> None:
        still = [name for name in chosen if name in names]
        latest = [*still, *(name for name in names if name not in chosen)]
        st.session_state[key] = latest[-most:] if most else latest

    def toggle(name: str) -> None:
        store([other for other in chosen if other != name] if name in chosen else [*chosen, name])

    st.pills(
        "Click a vertex, here or in the graph",
        graph.vertices,
        selection_mode="multi",
        wrap=True,
        **bound(f"{key}-pills", chosen, store),
    )
    return chosen, toggle


def gallery(graph: MixedGraph, scenes: Sequence[Scene], across: int, key: str) -> None:
    view = view_of(graph)
    for first in range(0, len(scenes), across):
        cells = zip(st.columns(across, gap="xsmall"), scenes[first:], strict=False)
        for index, (column, scene) in enumerate(cells, first):
            with column:
                draw(view, scene, key=f"{key}-{index}", height=112, small=True)


def open_in_planner(name: str, graph: MixedGraph, budget: int = 1, *, truth: bool = False) -> None:
    if st.button("Open this graph in the planner"):
        state.offer(Project(f"Lesson: {name}", Network(graph, not truth), budget=budget), "lesson")
        st.switch_page(path_of("design"))
