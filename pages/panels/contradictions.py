"""Results that cannot all hold: drawn, explained, and with the ways out."""

from __future__ import annotations

import streamlit as st

from pages.shared import state
from pages.shared.pictures import show_scene
from pages.shared.text import note, plain
from ragrid_core.figures.scenes import conflict_scene
from ragrid_core.projects.contradictions import contradiction_of
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import believing, set_aside


def contradictions_panel(project: Project) -> None:
    conflicts = project.knowledge.conflicts
    chosen = 0
    if len(conflicts) > 1:
        chosen = st.selectbox(
            f"{len(conflicts):,} contradictions",
            range(len(conflicts)),
            format_func=lambda index: "; ".join(map(str, conflicts[index])),
        )
    found = contradiction_of(project, conflicts[chosen])
    st.markdown(plain(found.explanation))
    show_scene(conflict_scene(project.knowledge.essential, found.claims), key="clash", height=260)
    changed = None
    with st.container(horizontal=True):
        for number, entry in enumerate(found.entries):
            if st.button(plain(f"Mark as unclear: {entry}"), key=f"set-aside-{number}"):
                changed = set_aside(project, entry)
        if found.mutual and st.button("Remove this link from the network"):
            network = project.network.edited("remove", *found.entries[0].pair)
            changed = project.with_network(network.repaired())
        if not found.mutual and st.button("Trust the lab, and change the network"):
            changed = believing(project, found.entries)
    note("Until you choose, these results are kept but not used. All the others are.")
    if changed is not None:
        state.use(changed, "choice")
        st.rerun()
