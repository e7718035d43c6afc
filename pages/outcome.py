"""What does each experiment settle, and what follows from it?"""

from __future__ import annotations

import streamlit as st

from pages.shared import frame, state
from pages.shared.charts import plot
from pages.shared.controls import kept, stepper
from pages.shared.navigation import next_step
from pages.shared.pictures import explore
from pages.shared.propagation import step_through
from pages.shared.text import note, plain, table
from ragrid_core.equivalence.sampling import class_of
from ragrid_core.figures.charts import outcome_chart
from ragrid_core.figures.scenes import outcome_scene, titled
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.outcome import Tally, cut_short, play, tally
from ragrid_core.projects import summary
from ragrid_core.projects.project import Project


def chosen_truth(project: Project) -> tuple[MixedGraph, str]:
    draw = st.session_state.get("draw", 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        truth = project.truth
        if truth is not None and st.toggle("Use the true network", True, **kept("use-truth")):
            return truth, "Outcome for the true network"
        st.button(
            "Draw another outcome", on_click=st.session_state.update, args=({"draw": draw + 1},)
        )
    [dag] = class_of(project.question.essential).dags(1, project.estimation.seed + draw)
    return dag, "One possible outcome, drawn at random: not a finding"


def tally_table(rows: list[Tally]) -> list[list[object]]:
    body: list[list[object]] = [
        [f"{number}· {row.target}", row.direct, row.propagated, row.still_open]
        for number, row in enumerate(rows, 1)
    ]
    total = [
        "Total",
        sum(r.direct for r in rows),
        sum(r.propagated for r in rows),
        rows[-1].still_open,
    ]
    return [["Experiment", "Shown directly", "Follow by rules", "Still open"], *body, total]


def show_outcome(project: Project) -> None:
    essential, added, targets = (
        project.question.essential,
        project.network.added,
        project.plan.targets,
    )
    answer = st.container(key="answer")
    controls, picture = frame.side_by_side()
    with controls:
        truth, title = chosen_truth(project)
        done = stepper("Experiments done", len(targets), f"done-{hash(targets)}", len(targets))
        experiments = play(essential, truth, targets[:done])
        slowly = bool(experiments) and st.toggle(
            f"Follow experiment {done} one edge at a time", **kept("slowly")
        )
        if slowly:
            shown = step_through(experiments[-1], f"inferences-{hash(experiments[-1])}")
            experiments[-1] = cut_short(experiments[-1], shown)
        rows = tally(essential, experiments, added)
        if rows:
            table(tally_table(rows), "Edges settled by each experiment")
        note(
            "Meek's rules are four steps of logic that direct further edges at no cost.",
            len(rows) > 1 and "The number on an edge is the experiment that settled it.",
            project.question.focused and "This page counts every edge, not only those of interest.",
            summary.repair_note(project.network),
        )
        next_step("Ask what another budget would buy", "what_if")
    total = summary.Counts.of(project.network, essential).undirected
    answer.info(plain(f"{title}. {summary.outcome_sentence(rows, total)}"))
    with picture:
        title = titled(title, project)
        scene = outcome_scene(essential, experiments, title=title, lit=slowly, added=added)
        explore(project.network.essential, scene, height=420)
    if rows:
        plot(outcome_chart(rows, total), "outcome")


with frame.page("What does each experiment settle?"):
    if state.project().plan.targets:
        show_outcome(state.project())
    else:
        st.info(plain(summary.headline(state.project())))
        next_step("Go to the design", "design")
