"""Result files, from their upload until they are recorded or put away."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from pages.panels import review
from pages.panels.result_settings import SLOT as SLOT
from pages.panels.result_settings import (
    aliases_panel,
    first_settings,
    layout_panel,
    scale_panel,
    table_options,
)
from pages.shared import state
from pages.shared.navigation import lead
from pages.shared.text import note, plain
from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Delivery, Labelling
from ragrid_core.evidence.renaming import renamed
from ragrid_core.evidence.result_files import LabFile, read_results
from ragrid_core.evidence.review import Review
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import check_usable, recorded, reviewed, seconds_to_record
from ragrid_core.projects.round_text import cautions, review_sentence, without_flags

_HELP = (
    "Samples with a column of perturbations (text, workbook or AnnData), one file a condition, a "
    "screen with one row a target, a table from DESeq2, edgeR, limma, Seurat or scanpy, or a "
    "bench sheet filled in. You see how they were read before anything changes."
)
_WORTH_A_WARNING = 10


def upload_box(label: str) -> None:
    used = st.session_state.get("result-files-used", 0)
    key = f"result-files-{state.tab().name}-{used}"
    if uploads := st.file_uploader(label, accept_multiple_files=True, key=key, help=_HELP):
        st.session_state["result-files-used"] = used + 1
        take([(file.name, file.getvalue()) for file in uploads])
        st.rerun()


def take(uploads: Sequence[tuple[str, bytes]]) -> None:
    """Beside those that wait already. Two files of one name are both kept."""
    held = state.held(SLOT) or state.Held((), first_settings())
    files = dict(held.files)
    for name, data in uploads:
        path, copy = PurePath(name), 1
        while files.setdefault(name, data) != data:
            copy += 1
            name = f"{path.stem} ({copy}){path.suffix}"
    state.hold(SLOT, replace(held, files=tuple(files.items())))


def waiting_panel(project: Project, held: state.Held) -> None:
    answer, onward = lead()
    left, right = st.columns([7, 6], gap="medium")
    genes = project.network.graph.vertices
    readings = _readings(held, genes)
    good = [each for each in readings.values() if isinstance(each, Delivery)]
    read = Delivery(
        tuple(condition for each in good for condition in each.conditions),
        tuple(dict.fromkeys(text for each in good for text in each.notes)),
    )
    delivery = review.corrected(renamed(read, held.settings.get("aliases", {})), SLOT)
    found = None
    try:
        if not good:
            raise RagridError("No results could be read, so nothing has changed.")
        found = _reviewed(project, delivery, held)
        sentence = review_sentence(found, ready=_ready(project, found))
        (answer.info if found.fresh else answer.warning)(plain(sentence))
    except RagridError as error:
        answer.error(plain(without_flags(str(error))))
    with onward, st.container(horizontal=True):
        asked = st.button(
            "Record these results", type="primary", disabled=not _ready(project, found)
        )
        st.button("Discard", on_click=_let_go, args=(list(readings),))
    with left:
        for name, reading in readings.items():
            if isinstance(reading, str):
                st.error(plain(without_flags(reading)))
                st.button(plain(f"Remove {name}"), on_click=_let_go, args=([name],))
        note(*map(without_flags, read.notes))
        review.conditions_panel(delivery, found, genes, SLOT)
        aliases_panel(read, genes)
        layout_panel(project, delivery, expanded=len(good) < len(readings))
        upload_box("Add more files")
    with right:
        scale_panel(project, delivery)
        if found is None:
            return
        for caution in cautions(found):
            note(without_flags(caution))
        review.responses_panel(found.fresh, "waiting")
        if (seconds := seconds_to_record(project, found)) > _WORTH_A_WARNING:
            note(f"Recording learns the network again, which takes about {seconds:,.0f} seconds.")
    if asked:
        done = recorded(project, found)
        state.put(replace(_without(list(readings)), project=done), "recording")
        st.session_state.pop("result-readings", None)
        st.session_state.pop("result-review", None)
        st.rerun()


def _ready(project: Project, found: Review | None) -> bool:
    if found is None or not found.fresh:
        return False
    try:
        check_usable(project, found)
    except RagridError:
        return False
    return True


def _without(names: Sequence[str]) -> state.Work:
    work = state.work()
    others = dict(work.held)
    held = others.pop(SLOT, state.Held(()))
    if files := tuple(file for file in held.files if file[0] not in names):
        others[SLOT] = replace(held, files=files)
    return replace(work, held=others)


def _let_go(names: Sequence[str]) -> None:
    state.put(_without(names), "discard")


def _readings(held: state.Held, genes: Sequence[str]) -> dict[str, Delivery | str]:
    """Each file by itself, so that a bad one holds no other up. Text says why it was refused."""
    options = replace(table_options(held.settings), log=False, normalise=False, adjust_for=())
    how = Labelling(held.settings.get("column") or None)
    before = st.session_state.get("result-readings", {})
    now: dict[object, Delivery | str] = {}
    for name, data in held.files:
        key = (name, data, genes, how, options)
        try:
            now[key] = before.get(key) or read_results([LabFile(name, data)], genes, how, options)
        except RagridError as error:
            now[key] = str(error)
    st.session_state["result-readings"] = now
    return {name: reading for (name, _), reading in zip(held.files, now.values(), strict=True)}


def _reviewed(project: Project, delivery: Delivery, held: state.Held) -> Review:
    last = st.session_state.get("result-review")
    if last is None or last[0] is not project or last[1] != held:
        last = (project, held, reviewed(project, delivery, table_options(held.settings)))
        st.session_state["result-review"] = last
    found: Review = last[2]
    return found
