"""I ran them. What is known now, and what next?"""

from __future__ import annotations

import streamlit as st

from pages.panels import answers, result_files
from pages.panels.contradictions import contradictions_panel
from pages.panels.rounds import act, history_panel
from pages.shared import frame, state
from pages.shared.navigation import lead, next_step
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain
from ragrid_core.errors import RagridError
from ragrid_core.figures.scenes import Change, changes_scene, project_scene
from ragrid_core.graphs.mixed import Arc
from ragrid_core.projects import comparisons, summary
from ragrid_core.projects.changes import changes_in, changes_sentence
from ragrid_core.projects.demonstration import can_demonstrate, demonstrated
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import without_simulated

# The sentence changes with every answer, and must not push the form below it about.
_STEADY = """<style>@media (min-width: 1001px) {
  .st-key-answer [data-testid="stAlertContainer"] {
    height: 5rem; overflow-y: auto; display: grid; align-content: safe center;
  }
}</style>"""


def next_plan(project: Project) -> str:
    try:
        headline = summary.headline(project)
    except RagridError as error:
        return f"No plan can be made. {error}"
    lead = "Next round: " if project.rounds else "The plan: "
    return lead * bool(project.plan.targets) + headline


def show_answer(project: Project, plan: str) -> None:
    conflicts = project.knowledge.conflicts
    if not project.rounds:
        st.info(plain(f"No results are entered yet. {plan}"))
    elif not project.round_open:
        st.success(plain(f"{changes_sentence(project, len(project.rounds) - 1)} {plan}"))
    elif conflicts:
        st.error(plain(summary.conflict_sentence(conflicts[0])))
    else:
        st.info(plain(changes_sentence(project, len(project.rounds) - 1)))


def show_picture(project: Project, planned: tuple[str, ...]) -> None:
    scene = project_scene(project)
    if project.rounds:
        changes = changes_in(project, len(project.rounds) - 1)
        marked: dict[Change, tuple[Arc, ...]] = {
            "confirmed": changes.confirmed,
            "reversed": changes.reversed,
            "new": changes.new,
            "gone": changes.gone,
        }
        when = "so far" if project.round_open else "changed"
        title = f"Round {len(project.rounds)} {when}"
        scene = changes_scene(
            project, marked, title if project.round_open else f"What {title.lower()}"
        )
    run = project.rounds[-1].targets if project.round_open else ()
    ticked = {name: scene.boxes[name] for name in run if name in scene.boxes}
    scene.number(planned)
    scene.boxes |= ticked
    show_scene(scene, height=400, on_click=answers.select)
    note(
        "A neighbour that responds is downstream. One that does not is taken to be upstream, so "
        "choose unclear if the assay could have missed a response."
    )


def show_simulation(project: Project) -> None:
    if project.has_plan and can_demonstrate(project):
        act(
            "Demonstrate: fill in the plan's results",
            lambda: demonstrated(project),
            "demonstration",
            help="Takes them from the true network, which is known for this graph. They are "
            "marked as simulated.",
        )
    if any(each.simulated for each in project.rounds):
        act("Clear simulated results", lambda: without_simulated(project), "clearing")


def show_round(project: Project) -> None:
    st.html(_STEADY)
    answer, onward = lead()
    plan = next_plan(project)
    planned = project.plan.targets if project.has_plan else ()
    with answer:
        show_answer(project, plan)
    with onward:
        if project.round_open:
            label = f"Finish round {project.round_number}"
            act(label, project.with_round_finished, "finishing", type="primary")
        elif project.rounds:
            next_step("See the next round's design", "design")
    controls, picture = st.columns([6, 8], gap="medium")
    with controls:
        result_files.upload_box(f"Load the result files of round {project.round_number}")
        answers.answers_panel(project, planned)
        with st.container(horizontal=True):
            show_simulation(project)
    with picture:
        if project.round_open and project.knowledge.conflicts:
            contradictions_panel(project)
        else:
            show_picture(project, planned)
        if project.results and project.network.learned is None:
            note(comparisons.progress_sentence(project).removesuffix(" Next round:"))
        if project.has_plan:
            note(*summary.small_print(project, conflicts=not project.round_open))
    if project.rounds:
        history_panel(project)


with frame.page("What is known now, and what next?"):
    if held := state.held(result_files.SLOT):
        result_files.waiting_panel(state.project(), held)
    else:
        show_round(state.project())
