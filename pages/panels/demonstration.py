"""The whole loop, in a simulated lab."""

from __future__ import annotations

import streamlit as st

from pages.shared import state
from pages.shared.charts import plot
from pages.shared.navigation import path_of
from pages.shared.text import note, plain
from ragrid_core.figures.charts.results import race_charts
from ragrid_core.projects.demonstration import DEFAULT_LAB, lab_project, race, race_sentence
from ragrid_core.projects.project import Project
from ragrid_core.teaching.simulated_lab import FIRST_SAMPLES, SAMPLES_AN_EXPERIMENT

ABOUT = (
    f"The lab hides a true network. It measured {FIRST_SAMPLES} samples to learn from, and each "
    f"knockout brings {SAMPLES_AN_EXPERIMENT} more."
)
RIVALS = (
    "The grey lines get as many experiments in the same lab, at the genes with the most links or "
    "at random. One lab is one draw, and a rival sometimes wins."
)


def start_button(
    label: str = "Try the whole loop in a simulated lab", lab: tuple[str, int] = DEFAULT_LAB
) -> None:
    if st.button(label, help=ABOUT):
        state.offer(lab_project(*lab), "simulated lab")
        st.switch_page(path_of("results"))


def race_panel(project: Project) -> None:
    st.markdown(f"**{plain(race_sentence(project))}**")
    for key, chart in race_charts(race(project), height=190).items():
        plot(chart, key)
    note(ABOUT, RIVALS)
    assert project.lab is not None
    kind, seed = project.lab
    start_button("Try another lab", (kind, seed + 1))
