"""A challenge."""

from __future__ import annotations

import streamlit as st

from pages.lessons.common import open_in_planner, pick_targets
from pages.shared.controls import kept
from pages.shared.frame import side_by_side
from pages.shared.pictures import draw
from pages.shared.text import table
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene
from ragrid_core.planning.design import design
from ragrid_core.planning.plan import evaluate
from ragrid_core.planning.question import Question
from ragrid_core.teaching.small_graphs import challenge
from ragrid_core.wording import counted, listed, percent


def show() -> None:
    answer = st.container(key="answer")
    controls, picture = side_by_side()
    with controls:
        with st.container(horizontal=True):
            puzzle = st.number_input("Puzzle", 1, 1000, 1, **kept("puzzle"))
            budget = st.number_input("Targets (k)", 1, 4, 2, **kept("challenge-budget"))
        graph = challenge(puzzle)
        targets, toggle = pick_targets(graph, f"challenge-{puzzle}", most=budget)
        if len(targets) < budget:
            more = counted(budget - len(targets), "more target")
            answer.info(f"Settle as many edges as you can, on average. Choose {more}.")
        else:
            question = Question(graph)
            yours, best = evaluate(question, targets), design(question, budget, "optimal")
            plans = {"You": yours, "Greedy": design(question, budget), "Best": best}
            rows = [
                [who, listed(p.targets), f"{p.gain:.2f}", percent(p.ratio)]
                for who, p in plans.items()
            ]
            basis = "exact" if best.exact else "estimated"
            table([["Plan", "Targets", f"Edges ({basis})", "Share"], *rows], "The three plans")
            if yours.gain >= best.gain - 1e-9:
                answer.success("You found a best plan.")
            else:
                answer.info(
                    f"Your plan gains {percent(yours.gain / best.gain)} of what the best does."
                )
        open_in_planner(f"Puzzle {puzzle}", graph, budget)
    with picture:
        scene = known_scene(graph, title=f"Puzzle {puzzle}")
        scene.number(targets)
        draw(view_of(graph), scene, height=380, on_click=toggle)
