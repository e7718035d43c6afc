"""The paper's experiments."""

from __future__ import annotations

import streamlit as st

from pages.shared.charts import plot
from pages.shared.controls import choose, kept
from pages.shared.frame import side_by_side
from pages.shared.text import note, plain, table
from ragrid_core.errors import RagridError, ReadError
from ragrid_core.figures.charts.lessons import experiment_chart
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.graphs.network import Network
from ragrid_core.projects.methods import CITATION
from ragrid_core.projects.opening import open_bytes, unanswered
from ragrid_core.teaching import paper
from ragrid_core.teaching.experiments import Point, Size, on_networks


def uploaded_networks() -> dict[str, Network]:
    note("The five files are not part of Ran-GrID.", paper.DREAM3_SOURCE)
    networks = {}
    for file in st.file_uploader("The DREAM3 files", accept_multiple_files=True):
        try:
            opened = open_bytes(file.getvalue(), file.name, {})
        except RagridError as error:
            raise ReadError(f"{file.name} could not be read. {error}") from None
        if unanswered(opened.reading):
            raise ReadError(f"{file.name} is not a DREAM gold standard. Remove it.")
        networks[paper.network_label(file.name)] = opened.project.network
    return networks


def show() -> None:
    runs: dict[str, tuple[Size, list[Point]]] = st.session_state.setdefault("paper-runs", {})
    answer = st.container(key="answer")
    controls, results = side_by_side()
    with controls:
        titles = {key: experiment.title for key, experiment in paper.EXPERIMENTS.items()}
        key = choose("Experiment", titles, **kept("paper-experiment"))
        experiment = paper.EXPERIMENTS[key]
        answer.info(f"**The paper reports:** {plain(experiment.reported)}")
        with st.container(horizontal=True):
            size = Size(
                st.number_input(
                    "Graphs",
                    2,
                    1000,
                    Size.graphs,
                    10,
                    disabled=not experiment.run,
                    **kept("graphs"),
                ),
                st.number_input(
                    "Samples (N)", 2, 10_000, Size.samples, 100, **kept("paper-samples")
                ),
                st.number_input("Seed", 0, **kept("paper-seed")),
            )
        networks = {} if experiment.run else uploaded_networks()
        if st.button("Run it", type="primary", disabled=not (experiment.run or networks)):
            runs[key] = (
                size,
                experiment.run(size) if experiment.run else on_networks(networks, size),
            )
        note("The ratio is the share of undirected edges that the targets orient.", CITATION)
    with results:
        if key not in runs:
            st.markdown(
                "Press **Run it** to compute the experiment afresh. It takes a few seconds."
            )
            return
        used, points = runs[key]
        plot(experiment_chart(experiment, points), "experiment")
        graphs = f"{used.graphs} graphs a point, " if experiment.run else ""
        note(f"Run with {graphs}N = {used.samples:,} and seed {used.seed}.")
        table(paper.wide_rows(experiment, points), "The figures")
        data = write_csv(paper.long_rows(experiment, points))
        st.download_button("Figures (CSV)", data, f"{key}.csv", "text/csv", on_click="ignore")
