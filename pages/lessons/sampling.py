"""Sampling."""

from __future__ import annotations

import streamlit as st

from pages.lessons.common import open_in_planner, pick_graph
from pages.shared.charts import plot
from pages.shared.controls import kept, lazy_tabs
from pages.shared.frame import side_by_side
from pages.shared.pictures import draw
from pages.shared.text import note, table
from ragrid_core.figures.charts.lessons import convergence_chart, frequency_chart
from ragrid_core.figures.placing.view import view_of
from ragrid_core.figures.scenes import known_scene
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.planning.plan import evaluate
from ragrid_core.planning.question import Question
from ragrid_core.teaching import sampling_checks as checks
from ragrid_core.teaching.small_graphs import SAMPLING_GRAPHS

SAMPLERS = ("uniform", "root-picking", "fast")
TARGET = "A"


def show_frequencies(graph: MixedGraph, samples: int, seed: int) -> None:
    shares = {sampler: checks.frequencies(graph, sampler, samples, seed) for sampler in SAMPLERS}
    plot(frequency_chart(shares), "frequencies")
    distances = (f"{s} {checks.distance_from_uniform(own):.3f}" for s, own in shares.items())
    st.markdown(
        f"Distance from fair (total variation): {', '.join(distances)}. As N grows, it goes to 0 "
        "for the two unbiased samplers. The fast one is biased, and on most graphs stays away."
    )


def show_convergence(graph: MixedGraph, samples: int, seed: int) -> None:
    exact = evaluate(Question(graph), [TARGET]).gain
    estimates = {s: checks.estimates(graph, TARGET, s, seed) for s in ("uniform", "fast")}
    plot(convergence_chart(estimates, exact), "convergence")
    st.markdown(
        f"Perturbing {TARGET} gains exactly {exact:.3f} edges. Four times the samples halves the "
        "interval, but no number of samples removes a bias."
    )
    note("This chart tries every N, so the slider has no effect on it.")


def show_calculator(graph: MixedGraph, samples: int, seed: int) -> None:
    with st.container(horizontal=True):
        error = st.number_input("Error allowed (ε)", 0.01, 0.5, 0.1, **kept("epsilon"))
        risk = st.number_input("Chance of failing (δ)", 0.01, 0.5, 0.05, **kept("delta"))
        budget = st.number_input("Budget (k)", 1, 100, 3, **kept("theorem-budget"))
        edges = st.number_input(
            "Undirected edges", 1, 10**6, len(graph.undirected), **kept(f"edges-{hash(graph)}")
        )
    needs = {
        "Theorem 2: one gain within ε": checks.theorem_2_samples(edges, error, risk),
        "Theorem 3: greedy within ε of 1 − 1/e": checks.theorem_3_samples(
            edges, budget, error, risk
        ),
        "The N that you chose": samples,
    }
    rows = [
        [aim, f"{count:,}", f"{checks.error_seen(graph, TARGET, count, risk):.3%}"]
        for aim, count in needs.items()
    ]
    table([["Aim", "N", "Error really seen"], *rows], "Samples needed")
    note(
        f"The error seen is relative, for the gain of {TARGET} on the graph shown. All but a "
        f"share δ of {checks.REPEATS} repeated estimates came that close. The theorems are safe, "
        "but ask for far more samples than are needed."
    )


def show() -> None:
    st.container(key="answer").info(
        "Where the DAGs are too many to list, we average over N drawn at random. That is right "
        "only if **every DAG is equally likely to be drawn**."
    )
    controls, charts = side_by_side()
    with controls:
        with st.container(horizontal=True):
            name, graph = pick_graph(SAMPLING_GRAPHS, "sampling-graph")
            with st.container():
                draw(view_of(graph), known_scene(graph, title=name), height=125, small=True)
        samples = st.select_slider("Samples (N)", (100, 300, 1000, 3000, 10_000), 3000, **kept("n"))
        seed = st.session_state.get("sampling-seed", 0)
        with st.container(horizontal=True):
            again = {"sampling-seed": seed + 1}
            st.button("Draw again", type="primary", on_click=st.session_state.update, args=(again,))
            open_in_planner(name, graph)
    parts = {
        "Is each DAG drawn fairly?": show_frequencies,
        "Does the estimate close in?": show_convergence,
        "How many samples are needed?": show_calculator,
    }
    with charts:
        lazy_tabs(parts, "sampling-part", graph, samples, seed)
