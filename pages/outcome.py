"""What does each experiment settle, and what follows from it?"""

from __future__ import annotations

import streamlit as st

from pages.shared import frame, state
from pages.shared.charts import plot_in_pairs
from pages.shared.controls import kept, stepper
from pages.shared.navigation import lead, next_step
from pages.shared.pictures import show_scene
from pages.shared.propagation import step_through
from pages.shared.text import note, plain, table
from ragrid_core.equivalence.sampling import class_of
from ragrid_core.figures.charts.plans import outcome_charts
from ragrid_core.figures.scenes import played_scene
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.outcome import cut_short, play
from ragrid_core.projects import outcomes, summary
from ragrid_core.projects.project import Project


def chosen_truth(project: Project) -> tuple[MixedGraph, str]:
    essential = project.question.essential
    if not outcomes.touches_open_edges(project):
        return essential, "What the experiments would check"
    draw = st.session_state.get("draw", 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        truth = project.truth
        if truth is not None and st.toggle(
            "Take the arrows given as true", True, **kept("use-truth")
        ):
            return truth, "Outcome if the arrows given are true"
        st.button(
            "Draw another outcome", on_click=st.session_state.update, args=({"draw": draw + 1},)
        )
    [dag] = class_of(essential).dags(1, project.estimation.seed + draw)
    return dag, "One possible outcome, drawn at random: not a finding"


def show_outcome(project: Project) -> None:
    essential, targets = project.question.essential, project.plan.targets
    answer, onward = lead()
    with onward:
        next_step("Try another budget", "what_if")
    controls, picture = frame.side_by_side()
    with controls:
        truth, title = chosen_truth(project)
        done = stepper("Experiments done", len(targets), f"done-{hash(targets)}", len(targets))
        experiments = play(essential, truth, targets[:done])
        slowly = bool(experiments and outcomes.touches_open_edges(project)) and st.toggle(
            f"Follow experiment {done} one edge at a time", **kept("slowly")
        )
        if slowly:
            shown = step_through(experiments[-1], f"inferences-{hash(experiments[-1])}")
            experiments[-1] = cut_short(experiments[-1], shown)
    totals = outcomes.running_totals(project, experiments)
    with frame.after_picture(controls):
        if totals:
            table(outcomes.totals_table(project, totals), "Totals after each experiment")
        note(*outcomes.outcome_notes(project, totals))
    answer.info(plain(f"{title}. {outcomes.outcome_sentence(project, totals)}"))
    with picture:
        scene = played_scene(project, experiments, title=title, lit=slowly)
        show_scene(scene, focus=targets, height=420)
        plot_in_pairs(outcome_charts(project, totals, drawn=truth is not project.truth))


with frame.page("What does each experiment settle?"):
    if state.project().plan.targets:
        show_outcome(state.project().planned)
    else:
        st.info(plain(summary.headline(state.project())))
        next_step("Go to the design", "design")
