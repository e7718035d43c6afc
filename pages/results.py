"""I ran them. What is known now, and what next?"""

from __future__ import annotations

import streamlit as st

from pages.panels import answers, result_files
from pages.panels.bench import bench_sheet_buttons
from pages.panels.contradictions import contradictions_panel
from pages.panels.demonstration import race_panel
from pages.panels.rounds import act, history_panel
from pages.shared import frame, state
from pages.shared.navigation import lead, next_step
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain
from ragrid_core.figures.scenes import Change, changes_scene, project_scene
from ragrid_core.graphs.mixed import Arc
from ragrid_core.projects.changes import changes_in, changes_sentence
from ragrid_core.projects.demonstration import can_demonstrate, demonstrated
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import without_simulated
from ragrid_core.projects.round_text import next_plan_sentence, round_notes
from ragrid_core.projects.summary import conflict_sentence

# The sentence changes with every answer, and must not push the form below it about.
_STEADY = """<style>@media (min-width: 1001px) {
  .st-key-answer [data-testid="stAlertContainer"] {
    height: 5rem; overflow-y: auto; display: grid; align-content: safe center;
  }
}</style>"""


def show_answer(project: Project) -> None:
    plan, last = next_plan_sentence(project), len(project.rounds) - 1
    if not project.rounds:
        st.info(plain(f"No results are entered yet. {plan}"))
    elif not project.round_open:
        st.success(plain(f"{changes_sentence(project, last)} {plan}"))
    elif conflicts := project.knowledge.conflicts:
        # One clash among the many results of a file is not the whole news.
        news = f"{changes_sentence(project, last)} " * bool(project.rounds[-1].trials)
        st.error(plain(news + conflict_sentence(conflicts[0])))
    else:
        st.info(plain(changes_sentence(project, last)))


def show_onward(project: Project) -> None:
    number = project.round_number
    if project.round_open:
        act(f"Finish round {number}", project.with_round_finished, "finishing", type="primary")
    elif project.lab and project.has_plan and can_demonstrate(project):
        act(f"Run round {number}", lambda: demonstrated(project), "simulated round", type="primary")
    elif project.rounds:
        next_step("See the next design", "design")


def show_entry(project: Project, planned: tuple[str, ...]) -> None:
    result_files.upload_box(f"Load the result files of round {project.round_number}")
    answers.answers_panel(project, planned)
    if project.has_plan and can_demonstrate(project):
        act(
            "Demonstrate: fill in the plan's results",
            lambda: demonstrated(project),
            "demonstration",
            help="Takes them from the true network, which is known here. They are marked as "
            "simulated.",
        )


def show_picture(project: Project, planned: tuple[str, ...]) -> None:
    scene = project_scene(project)
    if number := len(project.rounds):
        changes = changes_in(project, number - 1)
        marked: dict[Change, tuple[Arc, ...]] = {
            "directed": changes.directed,
            "confirmed": changes.confirmed,
            "reversed": changes.reversed,
            "new": changes.new,
            "gone": changes.gone,
        }
        title = f"Round {number} so far" if project.round_open else f"After round {number}"
        scene = changes_scene(project, marked, title)
        if not set(changes.new).isdisjoint(changes.still_open):
            scene.renamed["open"] = "Open, and not new"
    run = project.rounds[-1].targets if project.round_open else ()
    ticked = {name: scene.boxes[name] for name in run if name in scene.boxes}
    scene.number(planned)
    scene.boxes |= ticked
    show_scene(scene, height=400, on_click=answers.select)


def show_round(project: Project) -> None:
    st.html(_STEADY)
    answer, onward = lead()
    with answer:
        show_answer(project)
    with onward:
        show_onward(project)
    planned = project.plan.targets if project.has_plan else ()
    controls, picture = st.columns([6, 8], gap="medium")
    with picture:
        if project.round_open and project.knowledge.conflicts:
            contradictions_panel(project)
        else:
            show_picture(project, planned)
        with st.container(horizontal=True):
            if planned:
                bench_sheet_buttons(project)
            if any(each.simulated for each in project.rounds):
                act("Clear simulated results", lambda: without_simulated(project), "clearing")
        note(*round_notes(project))
    with controls:
        if project.lab is None:
            show_entry(project, planned)
        else:
            race_panel(project)
    if project.rounds:
        history_panel(project)


with frame.page("What is known now, and what next?"):
    if held := state.held(result_files.SLOT):
        result_files.waiting_panel(state.project(), held)
    else:
        show_round(state.project())
