"""What an experiment tells you."""

from __future__ import annotations

import streamlit as st

from pages.lessons.common import gallery, open_in_planner, pick_targets
from pages.shared.controls import kept
from pages.shared.frame import side_by_side
from pages.shared.pictures import draw
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene, outcome_scene, ruled_out_scene
from ragrid_core.planning.outcome import play
from ragrid_core.teaching.small_graphs import SMALL_CLASSES, agrees, members
from ragrid_core.wording import listed

NAME = "Triangle with a tail"


def show() -> None:
    graph = SMALL_CLASSES[NAME]
    dags = members(graph)
    answer = st.container(key="answer")
    controls, pictures = side_by_side()
    with controls:
        targets, toggle = pick_targets(graph, "experiment-targets")
        st.markdown(
            "Perturb a variable, and its effects respond while its causes do not. That shows the "
            "direction of **every edge that touches it**. Each DAG that predicted otherwise drops "
            "out, and whatever the survivors agree on is now known."
        )
        secret = st.number_input("Which DAG is secretly true?", 1, len(dags), 1, **kept("secret"))
        open_in_planner(NAME, graph)
    truth = dags[secret - 1]
    alive = [agrees(dag, truth, targets) for dag in dags]
    if targets:
        answer.info(f"Perturbing {listed(targets)} leaves {sum(alive)} of the {len(dags)} DAGs.")
    else:
        answer.info(f"All {len(dags)} DAGs are possible. Click a vertex to perturb it.")
    with pictures:
        scene = outcome_scene(graph, play(graph, truth, targets), title="What is known")
        draw(view_of(graph), scene, height=150, on_click=toggle)
        scenes = [
            known_scene(dag, title=f"DAG {n}") if fits else ruled_out_scene(dag, f"DAG {n}: out")
            for n, (dag, fits) in enumerate(zip(dags, alive, strict=True), 1)
        ]
        gallery(graph, scenes, 4, "survivor")
