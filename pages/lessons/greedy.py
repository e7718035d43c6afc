"""Why greedy works."""

from __future__ import annotations

import streamlit as st

from pages.lessons.common import open_in_planner, pick_graph
from pages.shared.controls import stepper
from pages.shared.frame import side_by_side
from pages.shared.pictures import draw
from pages.shared.text import note, table
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene, shade
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.design import design
from ragrid_core.planning.question import Question
from ragrid_core.teaching.greedy_rounds import GUARANTEE, Round, greedy_rounds
from ragrid_core.teaching.small_graphs import GREEDY_GRAPHS
from ragrid_core.wording import listed

ROUNDS = 4


def gains_table(graph: MixedGraph, rounds: list[Round]) -> list[list[str]]:
    def cell(this: Round, name: str) -> str:
        if name not in this.gains:
            return ""
        gain = f"{this.gains[name]:.2f}"
        return f"★ {gain}" if name == this.chosen else gain if name in this.asked else f"({gain})"

    rows = [[str(n), *(cell(this, v) for v in graph.vertices)] for n, this in enumerate(rounds, 1)]
    return [["Round", *graph.vertices], *rows]


def show_limit() -> None:
    question = Question(GREEDY_GRAPHS["Path of seven"])
    ours, best = (design(question, 2, algorithm) for algorithm in ("lazy", "optimal"))
    st.markdown(
        f"**Greedy is not always best.** On the path of seven it takes {listed(ours.targets)} and "
        f"gains {ours.gain:.2f} edges, where {listed(best.targets)} gain {best.gain:.2f}. That is "
        f"{ours.gain / best.gain:.0%} of the best, well above the guarantee."
    )


def show() -> None:
    answer = st.container(key="answer")
    controls, picture = side_by_side()
    with controls:
        name, graph = pick_graph(GREEDY_GRAPHS, "greedy-graph")
        rounds = greedy_rounds(graph, ROUNDS)
        taken = stepper("Targets taken so far", len(rounds) - 1, f"greedy-{name}", 0)
        st.markdown(
            "Greedy takes the vertex that adds most, again and again. Read down a column: a gain "
            "**only ever shrinks** (diminishing returns, or submodularity). So each of k rounds "
            "closes at least 1/k of the gap to the best plan, and greedy ends with at least "
            f"**1 − 1/e = {GUARANTEE:.0%}** of the best gain."
        )
        show_limit()
        open_in_planner(name, graph, 2)
    now, so_far = rounds[taken], rounds[: taken + 1]
    answer.info(f"Round {taken + 1}: {now.chosen} adds most, {now.gains[now.chosen]:.2f} edges.")
    with picture:
        scene = shade(known_scene(graph, title="What each vertex would add (exact)"), now.gains)
        scene.number([earlier.chosen for earlier in rounds[:taken]])
        draw(view_of(graph), scene, height=230)
        table(gains_table(graph, so_far), "The gain of every vertex, round by round")
        note(
            "★ is taken. Lazy greedy skips the gains in brackets, as their old values were already "
            f"too small to win. It has evaluated {sum(len(r.asked) for r in so_far)} gains; "
            f"general greedy has evaluated {sum(len(r.gains) for r in so_far)}."
        )
