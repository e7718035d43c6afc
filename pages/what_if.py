"""Is one more experiment worth it? How good is my own choice?"""

from __future__ import annotations

import math
from itertools import accumulate

import streamlit as st

from pages.shared import frame, state
from pages.shared.charts import plot
from pages.shared.controls import bound, kept, names, undecided
from pages.shared.navigation import next_step
from pages.shared.pictures import explore
from pages.shared.text import note, plain, table
from ragrid_core.figures.charts import budget_chart
from ragrid_core.figures.scenes import expected_scene, shade
from ragrid_core.planning.comparing.alternatives import what_each_adds
from ragrid_core.planning.comparing.budgets import BudgetCurve, budget_curve
from ragrid_core.planning.design import design
from ragrid_core.planning.gains.chances import edge_chances
from ragrid_core.planning.search.full_cover import full_cover
from ragrid_core.projects import comparisons, summary
from ragrid_core.projects.project import Project
from ragrid_core.wording import amount, listed, percent

MOST_PINNED = 4


def pin(targets: tuple[str, ...]) -> None:
    state.change(pinned=tuple(dict.fromkeys((*state.project().pinned, targets)))[-MOST_PINNED:])


def pin_button(label: str, targets: tuple[str, ...]) -> None:
    useless = not targets or targets in state.project().pinned
    st.button(label, on_click=pin, args=(targets,), disabled=useless)


def toggle_target(name: str) -> None:
    own = state.project().own_targets
    state.change(own_targets=tuple(t for t in own if t != name) if name in own else (*own, name))


def show_comparison(project: Project, curve: BudgetCurve) -> None:
    chosen = {f"Pinned {number}": targets for number, targets in enumerate(project.pinned, 1)}
    if project.own_targets:
        chosen["Your plan"] = project.own_targets
    plans = {name: project.evaluated(targets) for name, targets in chosen.items()}
    spent = {name: list(accumulate(map(project.question.cost_of, t))) for name, t in chosen.items()}
    others = {name: (plans[name], spent[name]) for name in plans}
    plot(budget_chart(curve, project.plan, others, project.question.priced), "budgets")
    note(
        "Greedy is our way of choosing: the most useful target, then the next, and so on.",
        not curve.complete
        and f"The graph is large, so the curve stops at {len(curve.spent)} experiments.",
    )
    if project.pinned:
        rows = [
            [
                name,
                listed(plan.targets, 6),
                amount(plan.cost),
                f"{plan.gain:,.2f}",
                percent(plan.ratio),
            ]
            for name, plan in {"At your budget": project.plan, **plans}.items()
        ]
        table([["Plan", "Targets", "Cost", "Edges", "Share"], *rows], "Plans compared")
        st.button("Clear pinned plans", on_click=state.change, kwargs={"pinned": ()})


def show_budgets(project: Project) -> None:
    question = project.question
    curve = budget_curve(question)
    answer = st.container(key="answer")
    controls, picture = frame.side_by_side()
    with controls:
        least = math.floor(question.cost_of(*question.constraints.require))
        most = max(math.ceil(max(*curve.spent, project.budget, 1)), least + 1)
        kind = float if question.priced else int
        st.slider(
            "Budget (total cost)" if question.priced else "Budget (number of experiments)",
            kind(least),
            kind(most),
            step=kind(10 ** math.floor(math.log10(most) - 2)) if question.priced else 1,
            **bound(
                f"slider-{kind}", kind(max(project.budget, least)), lambda b: state.change(budget=b)
            ),
        )
        pin_button("Pin this plan to compare", project.plan.targets)
        st.header("What budget would I need?", anchor=False)
        share = st.number_input("My own goal (% of edges)", 1, 100, 95, **kept("share"))
        table(comparisons.budgets_table(question, curve, sorted({80, 90, share})), "Budgets needed")
    with answer:
        st.success(plain(comparisons.budget_sentence(project, curve)))
        note(*summary.small_print(project))
    with picture:
        show_comparison(project, curve)
        cover = full_cover(question)
        st.markdown(plain(comparisons.full_cover_sentence(question, cover)))
        if len(cover.targets) > comparisons.MOST_NAMED:
            with st.expander("Every target of that plan"):
                note(", ".join(cover.targets))


def show_own_plan(project: Project) -> None:
    question, own = project.question, project.own_targets
    plan = project.evaluated(own)
    with st.container(key="answer"):
        if own:
            rival = design(question.without_required(), plan.cost)
            st.success(plain(comparisons.own_plan_sentence(project, plan, rival)))
            note(
                summary.accuracy(plan, project.estimation.samples),
                summary.repair_note(project.network),
            )
        else:
            st.info("Click genes in the graph, or pick them from the list, to build your own plan.")
    controls, picture = frame.side_by_side()
    gains = what_each_adds(question, own)
    with controls:
        names("Your targets", undecided(), own, lambda chosen: state.change(own_targets=chosen))
        if own:
            table(summary.plan_table(project, plan), "What each of your targets adds")
        note(
            "Greener genes would add more, and show how many edges. Click a target to take it out."
        )
        pin_button("Pin my plan to compare", own)
        next_step("Enter results from the lab", "results", primary=False)
    with picture:
        scene = shade(expected_scene(project, own, edge_chances(question, own)), gains)
        explore(project.network.essential, scene, height=380, on_click=toggle_target)
    if project.pinned:
        show_comparison(project, budget_curve(question))


with frame.page("What if I spent more, or chose differently?"):
    views = {"Change the budget": show_budgets, "Choose my own targets": show_own_plan}
    if state.project().question.counted:
        view = st.segmented_control(
            "What to vary",
            list(views),
            default=next(iter(views)),
            required=True,
            label_visibility="collapsed",
            **kept("what-if"),
        )
        views[view](state.project())
    else:
        st.info(plain(summary.headline(state.project())))
        next_step("Bring another network", "graph")
