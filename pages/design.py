"""Which experiments should I run, and how much will I learn?"""

from __future__ import annotations

import streamlit as st

from pages.panels.constraints import barred_input, settings_menus
from pages.panels.downloads import plan_downloads
from pages.shared import frame, state
from pages.shared.charts import plot
from pages.shared.controls import budget_input, kept, lazy_tabs
from pages.shared.navigation import next_step
from pages.shared.pictures import explore
from pages.shared.text import note, plain, points, table
from ragrid_core.figures import charts
from ragrid_core.figures.scenes import expected_scene
from ragrid_core.planning.comparing.alternatives import NEARLY, alternatives
from ragrid_core.planning.comparing.baselines import baseline_curves
from ragrid_core.planning.design import DEFAULT_TIME_LIMIT
from ragrid_core.planning.gains.chances import edge_chances, spread
from ragrid_core.projects import summary
from ragrid_core.projects.project import Project


def show_search(project: Project) -> None:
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
    plan = project.plan
    baselines = baseline_curves(project.question, len(plan.targets))
    total, marginal = st.columns(2)
    with total:
        plot(charts.total_gain_chart(plan, baselines), "total")
    with marginal:
        plot(charts.marginal_gain_chart(plan, baselines), "marginal")
    note(
        "The grey lines are two simple ways to choose as many targets: those with the most "
        "undirected edges, or any at random.",
        project.question.priced and "They pay no heed to cost.",
    )


def show_spread(project: Project) -> None:
    outcomes = spread(project.question, project.plan.targets)
    st.markdown(plain(summary.spread_sentence(outcomes, project.plan.counted)))
    plot(charts.spread_chart(outcomes), "spread")


def show_alternatives(project: Project) -> None:
    swaps = alternatives(project.question, project.budget, project.plan.targets)
    table(summary.alternatives_table(swaps), "Alternatives")
    note(
        f"Each keeps at least {NEARLY:.0%} of what the target alone contributes. The figures hold "
        "for one swap at a time, with the other targets kept.",
        not project.plan.exact and "They are estimates.",
    )


def show_method(project: Project) -> None:
    st.markdown(plain(summary.methods_paragraph(project)))
    note(f"The greedy algorithm evaluated {project.plan.evaluations:,} gains.")
    points(summary.ASSUMPTIONS)


def show_details(project: Project) -> None:
    details = {
        "Gain curves": show_curves,
        "Best and worst case": show_spread,
        "Alternative targets": show_alternatives,
        "Method and assumptions": show_method,
    }
    lazy_tabs(details, "details", project)


with frame.page("Which experiments should I run?"):
    project = state.project()
    answer = st.container(key="answer")
    controls, picture = frame.side_by_side()
    with controls:
        with st.container(horizontal=True):
            budget_input()
            barred_input()
        settings_menus()
    with answer, frame.explained():
        st.success(plain(summary.headline(project)))
        note(*summary.small_print(project))
    if project.has_plan:
        plan = project.plan
        with controls:
            if plan.targets:
                table(summary.plan_table(project, plan), "What each target adds")
                if not plan.proven_best:
                    show_search(project)
                plan_downloads(project)
                next_step("See what each experiment settles", "outcome")
            elif not plan.counted:
                next_step("Bring another network", "graph")
        with picture:
            scene = expected_scene(
                project, plan.targets, edge_chances(project.question, plan.targets)
            )
            explore(project.network.essential, scene, height=400)
        if plan.targets:
            show_details(project)
