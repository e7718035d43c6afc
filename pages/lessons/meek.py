"""Meek's four rules."""

from __future__ import annotations

import streamlit as st

from pages.lessons.common import open_in_planner, pick_targets
from pages.shared.frame import side_by_side
from pages.shared.pictures import draw
from pages.shared.propagation import step_through
from pages.shared.text import note
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene, light, outcome_scene
from ragrid_core.planning.outcome import cut_short
from ragrid_core.teaching.small_graphs import PROPAGATION_TRUTH, propagation, rule_uses


def show() -> None:
    graph = PROPAGATION_TRUTH.skeleton()
    st.session_state.setdefault("meek-target", ["A"])
    controls, picture = side_by_side()
    with controls:
        st.markdown(
            "Two things cannot happen: a **loop**, or a **collision** of unlinked causes that "
            "observation did not show. Meek's four rules direct an edge whenever the other "
            "direction would lead to one."
        )
        targets, toggle = pick_targets(graph, "meek-target", most=1)
        experiments = [propagation(target) for target in targets]
        if experiments:
            with st.container(key="answer"):
                shown = step_through(experiments[0], f"meek-{targets[0]}")
            experiments = [cut_short(experiments[0], shown)]
    with picture:
        scene = outcome_scene(graph, experiments, title="One edge at a time", lit=True)
        draw(view_of(graph), scene, height=260, on_click=toggle)
    for column, (rule, (pattern, step)) in zip(st.columns(4), rule_uses().items(), strict=True):
        with column:
            scene = light(known_scene(pattern, title=f"Rule {rule}"), step)
            draw(view_of(pattern), scene, key=f"rule-{rule}", height=140, small=True)
            note(step.reason)
    open_in_planner("Meek's rules", PROPAGATION_TRUTH, truth=True)
