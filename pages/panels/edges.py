"""Every edge, with the reason for it and how far to trust it."""

from __future__ import annotations

import streamlit as st

from pages.panels.downloads import edges_download
from pages.shared.text import note, table
from ragrid_core.projects import trust
from ragrid_core.projects.project import Project

_MOST_ROWS = 300


def edges_panel(project: Project) -> None:
    learned = project.network.learned is not None
    label = "Every edge, with its support and strength" if learned else "Every edge, as a table"
    panel = st.expander(label, key="edges", on_change="rerun")
    if not panel.open:
        return
    with panel:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            genes = project.knowledge.essential.vertices
            gene = st.selectbox("Only the edges of", genes, None, placeholder="Any gene")
            kinds = ["firm", "shaky", "faint"]
            kind = st.pills("Only those that are", kinds) if learned else None
            edges_download(project)
        facts = [
            fact
            for fact in trust.in_name_order(project)
            if gene in (None, *fact.ends) and (kind is None or kind in trust.standing(fact))
        ]
        if facts:
            table(trust.edges_table(project, facts[:_MOST_ROWS]), "Every edge")
        note(
            not facts and "There is no such edge.",
            len(facts) > _MOST_ROWS
            and f"These are the first {_MOST_ROWS} of {len(facts):,}; the CSV has them all.",
            project.has_support and trust.SUPPORT,
            learned and trust.STRENGTH,
        )
