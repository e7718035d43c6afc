"""Why observation is not enough."""

from __future__ import annotations

import streamlit as st

from pages.lessons.common import gallery, open_in_planner, pick_graph
from pages.shared.frame import side_by_side
from pages.shared.pictures import draw
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene
from ragrid_core.teaching.small_graphs import SMALL_CLASSES, members
from ragrid_core.wording import counted


def show() -> None:
    answer = st.container(key="answer")
    controls, pictures = side_by_side()
    with controls:
        name, graph = pick_graph(SMALL_CLASSES, "observation-graph")
        st.markdown(
            "A **DAG** is a set of cause-and-effect arrows with no loop. Observed data show which "
            "variables are linked, and where two unlinked causes **collide** in one effect (a "
            "v-structure). DAGs that agree on both cannot be told apart, however much you "
            "observe.\n\n"
            "The **essential graph** sums them up. It keeps an arrow where all of them agree, and "
            "a dashed line where they differ."
        )
        open_in_planner(name, graph)
    dags = members(graph)
    left = counted(len(graph.undirected), "direction") if graph.undirected else "no direction"
    answer.info(f"Observation leaves {counted(len(dags), 'possible DAG')} here, with {left} open.")
    with pictures:
        draw(view_of(graph), known_scene(graph, title="The essential graph"), height=150)
        scenes = [known_scene(dag, title=f"DAG {number}") for number, dag in enumerate(dags, 1)]
        gallery(graph, scenes, 3 if len(dags) <= 6 else 4, "member")
