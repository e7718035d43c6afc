"""What do I know already, and how firmly?"""

from __future__ import annotations

import streamlit as st

from pages.panels import measurements
from pages.panels.downloads import graph_downloads
from pages.panels.edges import edges_panel
from pages.panels.mending import editable_picture, editor_panel, faults_panel, repairs_panel
from pages.panels.reading import reading_panel
from pages.panels.sources import about_a_table, source_panel
from pages.shared import frame, state
from pages.shared.controls import bound
from pages.shared.navigation import lead, next_step
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain, table
from ragrid_core.figures.scenes import preview_scene
from ragrid_core.graphs.network import Network
from ragrid_core.projects.comparisons import open_sentence
from ragrid_core.projects.explaining import testable_edges
from ragrid_core.projects.project import Project
from ragrid_core.projects.summary import MOST_IMPLIED_NAMED, Counts, meaning
from ragrid_core.projects.trust import SUPPORT, firmness
from ragrid_core.wording import big_number, counted

PURPOSE = (
    "Ran-GrID finds the few experiments, such as knockouts, that tell you most about which gene "
    "drives which."
)
ARROW_CHOICES = {
    "truth": (
        "No, plan how to find them",
        "To confirm a published network, or to teach. The hidden arrows are the answer key.",
    ),
    "known": (
        "Yes, I trust them all",
        "Every arrow stays. Only links that you then add, or mark as open, need experiments.",
    ),
}
DAGS = (
    "An undirected edge joins two genes where observation cannot tell which is the cause. A DAG is "
    "one complete set of directions, with no loop; the count of those that fit is exact"
)


def asks_about_arrows(network: Network) -> bool:
    return network.only_arrows and network.learned is None


def show_network(project: Project) -> None:
    editable_picture()
    if asks_about_arrows(project.network):
        show_arrows_question(project.network)
    repairs_panel(project.network)
    counts = Counts.of(project.network, project.knowledge.essential)
    with st.container(horizontal=True, key="counts"):
        st.metric("Genes or variables", f"{counts.vertices:,}")
        st.metric("Directed edges", f"{counts.directed:,}")
        st.metric("Undirected edges", f"{counts.undirected:,}")
        st.metric("Possible DAGs", big_number(counts.class_size))
    proviso = ", if the learned network is right" * (project.network.learned is not None)
    note(project.has_support and SUPPORT, f"{DAGS}{proviso}.")
    edges_panel(project)


def show_meaning(project: Project) -> None:
    network = project.network
    explained = bool(network.graph.edge_count) and not asks_about_arrows(network)
    if explained or project.notes:
        st.header("About this network", anchor=False)
    note(*project.notes, explained and meaning(network))
    if len(network.implied) > MOST_IMPLIED_NAMED:
        with st.expander("Every arrow that Meek's rules add"):
            rows = [[" → ".join(step.arc), step.reason] for step in network.implied]
            table([["Arrow", "Why"], *rows], "Arrows added by Meek's rules")
    if project.results:
        note(f"The results of {counted(len(project.done), 'experiment')} are included.")


def show_arrows_question(network: Network) -> None:
    st.radio(
        "**Every link was given an arrow. Are you sure of those directions?**",
        list(ARROW_CHOICES),
        format_func=lambda how: ARROW_CHOICES[how][0],
        captions=[use for _, use in ARROW_CHOICES.values()],
        width="stretch",
        **bound(
            "arrows",
            "known" if network.arrows_known else "truth",
            lambda how: state.revise(network.with_arrows_known(how == "known"), "reading"),
        ),
    )


with frame.page("What do I know already, and how firmly?", plans=False):
    st.markdown(PURPOSE)
    answer, onward = lead()
    controls, picture = frame.side_by_side()
    work = state.work()
    with controls:
        with frame.explained():
            source_panel()
        about_table = about_a_table()
        if not about_table:
            reading_panel()
    if not about_table:
        with frame.after_picture(controls):
            if work.draft is None:
                show_meaning(work.project)
            if not work.unanswered:
                with frame.explained():
                    editor_panel(work.shown.network)
            if work.draft is None and work.project.network.graph.vertices:
                graph_downloads(work.project)
    with picture:
        if about_table:
            measurements.preview()
        elif work.draft is None:
            answer.info(plain(firmness(work.project) or open_sentence(work.project)))
            if testable_edges(work.project):
                with onward:
                    next_step("Plan experiments", "design")
            show_network(work.project)
        elif work.unanswered:
            answer.warning("This is a preview. Answer the question about your file to use it.")
            show_scene(preview_scene(work.draft.network.graph), key="preview")
        else:
            faults_panel(work.draft.network, answer, onward)
