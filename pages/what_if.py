"""Is one more experiment worth it? How good is my own choice?

Nothing here changes the plan, the budget or the objective until the user presses a button for it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.panels.constraints import objective_switch
from pages.shared import frame, state
from pages.shared.charts import plot_in_pairs
from pages.shared.controls import bound, kept, names
from pages.shared.navigation import lead, next_step
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain, table
from ragrid_core.figures.charts.plans import budget_charts
from ragrid_core.figures.scenes import expected_scene, shade
from ragrid_core.planning.comparing.alternatives import worth_of_each
from ragrid_core.planning.comparing.budgets import BudgetCurve, budget_curve
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.planning.search.full_cover import full_cover
from ragrid_core.projects import comparisons, summary
from ragrid_core.projects.explaining import testable_genes
from ragrid_core.projects.project import Project
from ragrid_core.wording import amount

MOST_PINNED = 4


def pin(targets: tuple[str, ...]) -> None:
    state.change(pinned=tuple(dict.fromkeys((*state.project().pinned, targets)))[-MOST_PINNED:])


def pin_button(label: str, targets: tuple[str, ...]) -> None:
    useless = not targets or targets in state.project().pinned
    st.button(label, on_click=pin, args=(targets,), disabled=useless)


def tried(setting: str, subject: object, own: Any) -> tuple[Any, Callable[[Any], None]]:
    """A setting on trial, and how to change it. A new `subject` brings back the project's own."""
    key = f"tried-{setting}"
    about, value = st.session_state.get(key, (None, None))

    def store(new: Any) -> None:
        st.session_state[key] = (subject, new)

    return value if about == subject else own, store


def tried_objective() -> tuple[str, Callable[[str], None]]:
    project = state.project()
    return tried("objective", (project.network, project.objective), project.objective)


def with_tried_objective() -> Project:
    return state.project().changed(objective=tried_objective()[0])


def show_switch(project: Project) -> None:
    objective_switch(project, "objective-on-trial", tried_objective()[1])


def adopt(targets: tuple[str, ...]) -> None:
    state.use(with_tried_objective().with_targets(targets), "change of plan")


def toggle_target(name: str) -> None:
    own = state.project().own_targets
    state.change(own_targets=tuple(t for t in own if t != name) if name in own else (*own, name))


def show_comparison(project: Project, trial: Project, curve: BudgetCurve) -> None:
    others = comparisons.other_plans(project)
    plot_in_pairs(budget_charts(trial, curve, others, comparisons.reach(project, curve)))
    note(
        "Greedy is our way of choosing: the most useful target, then the next, and so on.",
        not curve.complete
        and f"The graph is large, so the curve stops at {len(curve.spent)} experiments.",
    )
    if project.pinned:
        table(comparisons.plans_table({"At this budget": trial.plan, **others}), "Plans compared")
        st.button("Clear pinned plans", on_click=state.change, kwargs={"pinned": ()})


def budget_slider(project: Project, curve: BudgetCurve) -> float:
    """The budget being tried. It goes back to the project's own when that or the question does."""
    question = project.question
    least = math.floor(question.cost_of(*question.constraints.require))
    most = max(math.ceil(comparisons.reach(project, curve)), least + 1)
    kind = float if question.priced else int
    budget, store = tried("budget", (state.project().question, project.budget), project.budget)
    st.slider(
        "Budget (total cost)" if question.priced else "Budget (experiments)",
        kind(least),
        kind(most),
        step=kind(10 ** math.floor(math.log10(most) - 2)) if question.priced else 1,
        **bound(f"slider-{kind}", kind(min(max(budget, least), most)), store),
    )
    return float(min(max(budget, least), most))


def show_budgets(project: Project) -> None:
    question = project.question
    curve = budget_curve(question)
    answer, onward = lead()
    controls, picture = frame.side_by_side()
    with controls:
        budget = budget_slider(project, curve)
        show_switch(project)
    same_aim = project.objective == state.project().objective
    same = same_aim and budget == project.budget
    trial = project if same else project.trying(budget)
    with answer:
        st.success(plain(comparisons.budget_sentence(trial, curve)))
        note(
            not same
            and f"Only a trial: your plan, at a budget of {amount(project.budget)}, is unchanged.",
            *summary.small_print(trial),
        )
    onward.button(
        "Use this budget" if same_aim else "Use these settings",
        type="primary",
        disabled=same,
        on_click=lambda: state.use(with_tried_objective().changed(budget=budget), "new budget"),
    )
    with picture:
        show_comparison(project, trial, curve)
    with frame.after_picture(controls):
        pin_button("Pin this plan to compare", trial.plan.targets)
        if question.counted or question.doubtful:
            st.header("What budget would I need?", anchor=False)
            share = st.number_input("My own goal (%)", 1, 100, 95, **kept("share"))
            needs = comparisons.budgets_table(question, curve, sorted({80, 90, share}))
            table(needs, "Budgets needed")
            show_full_cover(project)


def show_full_cover(project: Project) -> None:
    cover = full_cover(project.question)
    st.markdown(plain(comparisons.full_cover_sentence(project, cover)))
    if not state.project().round_open and comparisons.can_adopt(project, cover.targets):
        st.button("Make that my plan", on_click=adopt, args=(cover.targets,))
    if len(cover.targets) > comparisons.MOST_NAMED:
        with st.expander("Every target of that plan"):
            note(", ".join(cover.targets))


def show_own_plan(project: Project) -> None:
    question, own = project.question, project.own_targets
    plan = project.evaluated(own)
    answer, onward = lead()
    with answer:
        if own:
            rival = design(question.without_required(), plan.cost)
            st.success(plain(comparisons.own_plan_sentence(project, plan, rival)))
            note(*comparisons.own_plan_notes(project, plan))
        else:
            st.info("Click genes in the graph, or pick them from the list, to build your own plan.")
    onward.button(
        "Make this my plan",
        type="primary",
        disabled=state.project().round_open or not comparisons.can_adopt(project, own),
        on_click=adopt,
        args=(own,),
    )
    controls, picture = frame.side_by_side()
    with controls:
        names("Your targets", testable_genes(project), own, lambda t: state.change(own_targets=t))
        show_switch(project)
    with frame.after_picture(controls):
        if own:
            table(summary.plan_table(project, plan), "What each of your targets adds")
        note(
            "Greener genes would add more, and show how many edges.",
            question.doubts and "A doubtful arrow counts as one minus its support.",
            "Click a target to take it out.",
        )
        pin_button("Pin my plan to compare", own)
    with picture:
        gains = {name: worth.value for name, worth in worth_of_each(question, own).items()}
        scene = shade(expected_scene(project, own, edge_chances(question, own)), gains)
        show_scene(scene, focus=(), height=380, on_click=toggle_target)
    if project.pinned:
        show_comparison(project, project, budget_curve(question))


with frame.page("What if I spent more, or chose differently?"):
    views = {"Change the budget": show_budgets, "Choose my own targets": show_own_plan}
    project = with_tried_objective()
    if project.round_open:
        note(
            f"Round {project.round_number} has started, and its plan stays put. This page is about "
            "the round after it, on the results so far."
        )
        project = project.trying(project.budget)
    if project.question.counted or project.question.counted_doubts:
        view = st.segmented_control(
            "What to vary",
            list(views),
            default=next(iter(views)),
            required=True,
            label_visibility="collapsed",
            **kept("what-if"),
        )
        views[view](project)
    else:
        st.info(plain(summary.headline(project)))
        show_switch(project)
        next_step("Bring another network", "graph")
