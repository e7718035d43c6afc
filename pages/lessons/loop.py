"""Measure, learn, plan, perturb, and learn again, in a lab whose truth is known."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from pages.panels.demonstration import ABOUT, RIVALS, start_button
from pages.shared.charts import plot_in_pairs
from pages.shared.controls import choose, kept, stepper
from pages.shared.frame import side_by_side
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain
from ragrid_core.figures.charts.results import race_charts
from ragrid_core.figures.scenes import project_scene
from ragrid_core.projects.changes import changes_sentence
from ragrid_core.projects.demonstration import (
    DEFAULT_LAB,
    lab_after,
    race,
    race_sentence,
    wrong_arrows,
)
from ragrid_core.projects.summary import headline
from ragrid_core.teaching.simulated_lab import KINDS

_ROUNDS = 4


def show() -> None:
    answer = st.container(key="answer")
    controls, picture = side_by_side()
    with controls:
        with st.container(horizontal=True):
            titles = {kind: title for kind, (title, _) in KINDS.items()}
            kind = choose("Hidden network", titles, **kept("lab-kind"))
            seed = st.number_input("Lab number", 1, 1000, DEFAULT_LAB[1], **kept("lab-seed"))
        project = lab_after(kind, seed, stepper("Rounds run", _ROUNDS, "lab-rounds", 0))
        if project.rounds:
            st.markdown(plain(changes_sentence(project, len(project.rounds) - 1)))
        st.markdown(plain("Next: " * bool(project.plan.targets) + headline(project)))
        note(ABOUT, "The plan never sees the truth, or which arrows are wrong.")
        start_button("Run this lab yourself", (kind, seed))
    press = " Press Next to run the plan." * (not project.rounds)
    answer.info(plain(race_sentence(project) + press))
    with picture:
        scene = replace(project_scene(project), positions=None)
        for arc in wrong_arrows(project):
            scene.direct(arc, "fault", note="The hidden network does not have this arrow.")
        scene.renamed["fault"] = "Wrong"
        scene.number(project.plan.targets)
        show_scene(scene, key="lab", height=360)
    plot_in_pairs(race_charts(race(project), height=260))
    note(RIVALS)
