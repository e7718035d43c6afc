"""Why does this work? Does the paper hold up?"""

from __future__ import annotations

import streamlit as st

from pages.lessons import challenge, experiment, greedy, loop, meek, observation, paper, sampling
from pages.shared import frame
from pages.shared.controls import bound

# The keys are in lecturers' links, as /learn?lesson=meek, so they must not change.
LESSONS = {
    "observation": ("1 Observation", "Why is observation not enough?", observation.show),
    "experiment": ("2 Experiments", "What does an experiment tell you?", experiment.show),
    "meek": ("3 Meek's rules", "What follows from an experiment?", meek.show),
    "greedy": ("4 Greedy", "Why does greedy work?", greedy.show),
    "sampling": ("5 Sampling", "Can a sample stand for every DAG?", sampling.show),
    "challenge": ("6 Challenge", "Can you beat greedy?", challenge.show),
    "loop": ("7 The whole loop", "Do experiments put a learned network right?", loop.show),
    "paper": ("The paper, rerun", "Does the paper hold up?", paper.show),
}


def go_to(lesson: str) -> None:
    st.query_params["lesson"] = lesson


lesson = st.query_params.get("lesson", st.session_state.get("lesson", ""))
st.session_state.lesson = lesson = lesson if lesson in LESSONS else "observation"
_, question, show = LESSONS[lesson]
with frame.page(question, plans=False):
    if st.query_params.get("lesson") != lesson:
        go_to(lesson)
    st.segmented_control(
        "Lesson",
        list(LESSONS),
        format_func=lambda key: LESSONS[key][0],
        required=True,
        label_visibility="collapsed",
        **bound("lesson-input", lesson, go_to),
    )
    show()
