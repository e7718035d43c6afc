"""Why this gene? With one click to swap it or to bar it."""

from __future__ import annotations

from typing import Any

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound
from pages.shared.text import note, plain, points, table
from ragrid_core.planning.comparing.reasons import Reasons
from ragrid_core.projects import explaining
from ragrid_core.projects.project import Project

_MOST_PILLS = 8


def asked_about(project: Project) -> str | None:
    name: str | None = st.session_state.get("why")
    return name if name in project.plan.targets else None


def ask_about(name: str | None) -> None:
    st.session_state.why = name


def why_picker(project: Project) -> None:
    targets = project.plan.targets
    few = len(targets) <= _MOST_PILLS
    arguments: dict[str, Any] = bound(f"why-{few}", asked_about(project), ask_about)
    if few:
        st.pills("Why this gene?", targets, format_func=plain, wrap=True, **arguments)
    else:
        st.selectbox("Why this gene?", targets, None, placeholder="Choose a target", **arguments)


def why_panel(project: Project, target: str, *, fixed: bool) -> None:
    """A `fixed` plan is explained, but cannot be changed."""
    why = explaining.reasons(project, target)
    with st.container(border=True, key="reasons"):
        st.markdown(f"**{plain(explaining.reasons_sentence(project, why))}**")
        points(explaining.reasons_points(project, why))
        if not explaining.names_every_edge(why):
            with st.expander("Every edge"):
                table(explaining.reasons_table(project, why), "The edges of this target")
        if fixed:
            note(explaining.substitutes_sentence(why))
        else:
            _changes(project, why)


def _changes(project: Project, why: Reasons) -> None:
    target = why.target
    if target not in project.question.constraints.require:
        for rank, swap in enumerate(why.substitutes[: explaining.MOST_SUBSTITUTES]):
            st.button(
                f"Swap for **{plain(swap.name)}**: {plain(explaining.swap_phrase(swap))}",
                key=f"swap-{rank}",
                on_click=_swap,
                args=(project, target, swap.name),
                width="stretch",
            )
        note(
            "A swap keeps the other targets, and its figure is for the whole plan."
            if why.substitutes
            else "No other gene within the budget would add anything in its place."
        )
    if st.button(f"Bar {plain(target)}: I cannot perturb it", key="bar", width="stretch"):
        state.use(explaining.barred(project, target), "barring")
        st.rerun()


def _swap(project: Project, target: str, substitute: str) -> None:
    state.use(explaining.swapped(project, target, substitute), "swap")
    ask_about(substitute)
