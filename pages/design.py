"""Which experiments should I run, why those, and how much will I learn?"""

from __future__ import annotations

import streamlit as st

from pages.panels import why
from pages.panels.constraints import settings_panel
from pages.panels.downloads import plan_downloads
from pages.shared import frame, state
from pages.shared.charts import plot, plot_in_pairs
from pages.shared.controls import kept, lazy_tabs
from pages.shared.navigation import lead, next_step
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain, points, table
from ragrid_core.figures.charts import plans as charts
from ragrid_core.figures.scenes import expected_scene
from ragrid_core.planning.design import DEFAULT_TIME_LIMIT
from ragrid_core.planning.gains.chances import edge_chances, spread
from ragrid_core.projects import comparisons, summary, trust
from ragrid_core.projects.methods import methods_paragraph
from ragrid_core.projects.project import Project


def show_search(project: Project) -> None:
    if project.chosen:
        if st.button("Go back to the suggested plan"):
            state.use(project.with_greedy_plan(), "change of plan")
            st.rerun()
        return
    if project.plan.proven_best:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Search for the best plan", help="Choosing one at a time can miss it.")
        seconds = st.selectbox(
            "Time limit",
            [5.0, DEFAULT_TIME_LIMIT, 60.0, 300.0],
            index=1,
            format_func=lambda limit: f"up to {limit:g} s",
            label_visibility="collapsed",
            **kept("time-limit"),
        )
    if asked:
        st.button("Stop searching")
        state.use(project.with_best_plan(seconds), "search")
        st.rerun()


def show_curves(project: Project) -> None:
    plot_in_pairs(charts.gain_charts(project.planned))
    note(comparisons.baselines_note(project.planned))


def show_spread(project: Project) -> None:
    outcomes = spread(project.planned.question, project.plan.targets)
    st.markdown(plain(summary.spread_sentence(outcomes, project.plan.counted)))
    plot(charts.spread_chart(project.planned, outcomes), "spread")


def show_method(project: Project) -> None:
    st.markdown(plain(methods_paragraph(project)))
    if evaluations := project.plan.evaluations:
        note(f"The greedy algorithm evaluated {evaluations:,} gains.")
    points(summary.ASSUMPTIONS)


def show_details(project: Project) -> None:
    details = {
        "Gain curves": show_curves,
        "Best and worst case": show_spread,
        "Method and assumptions": show_method,
    }
    if not project.plan.counted or summary.only_checks(project.plan):
        del details["Best and worst case"]
    lazy_tabs(details, "details", project)


def show_picture(planned: Project) -> None:
    targets = planned.plan.targets
    scene = expected_scene(planned, targets, edge_chances(planned.question, targets))
    if asked := why.asked_about(planned):
        scene.point_out(asked)
    show_scene(scene, height=400, on_click=why.ask_about)


def show_targets(project: Project) -> None:
    planned = project.planned
    why.why_picker(planned)
    if asked := why.asked_about(planned):
        why.why_panel(planned, asked, fixed=project.round_open)
    table(summary.plan_table(planned, planned.plan), "What each target adds")
    note(planned.plan.doubtful and trust.CHECKING)
    if not project.round_open:
        show_search(project)


def show_takeaways(project: Project) -> None:
    with st.container(horizontal=True):
        next_step("See what each experiment settles", "outcome", primary=False)
        plan_downloads(project)


def offer_cheaper(project: Project) -> None:
    if (other := comparisons.cheaper_plan(project)) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(comparisons.cheaper_sentence(project, other))}**", width="content")
        st.button(
            "Use that plan",
            on_click=lambda: state.use(project.with_targets(other.targets), "change of plan"),
        )


with frame.page("Which experiments should I run?"):
    project = state.project()
    answer, onward = lead()
    controls, picture = frame.side_by_side()
    with controls:
        if project.round_open:
            st.info(
                f"Results of round {project.round_number} are coming in. To plan the next round, "
                "finish this one on the Results page."
            )
        else:
            settings_panel()
    with answer, frame.explained():
        st.success(plain(summary.headline(project)))
        note(*summary.small_print(project))
        if not project.round_open:
            offer_cheaper(project)
    if project.has_plan:
        with onward:
            if project.plan.targets or project.round_open:
                next_step("Enter results from the lab", "results")
            elif not project.question.worth_perturbing:
                next_step("Bring another network", "graph")
        with picture:
            show_picture(project.planned)
        if project.plan.targets:
            with frame.after_picture(controls):
                show_targets(project)
            with picture:
                show_takeaways(project)
            show_details(project)
