"""Result files, from their upload until they are recorded or put away."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from pages.panels import review
from pages.shared import state
from pages.shared.controls import bound, choose
from pages.shared.navigation import lead
from pages.shared.text import note, plain, points
from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Delivery, Labelling, Samples
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_results
from ragrid_core.evidence.review import Review
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import check_usable, recorded, reviewed, seconds_to_record
from ragrid_core.projects.round_text import review_sentence

SLOT = "results"
_HELP = (
    "Samples with a column of perturbations (text, workbook or AnnData), one file a condition, a "
    "screen with one row a target, a table from DESeq2, edgeR, limma, Seurat or scanpy, or a "
    "bench sheet filled in. You see how they were read before anything changes."
)
_AUTOMATIC = {"": "Work it out"}
_LAYOUTS = _AUTOMATIC | {"rows": "In rows", "columns": "In columns"}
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
    held = state.held(SLOT) or state.Held(())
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
    delivery, found = review.corrected(read, SLOT), None
    try:
        if not good:
            raise RagridError("No results could be read, so nothing has changed.")
        found = _reviewed(project, delivery, held)
        (answer.info if found.fresh else answer.warning)(plain(review_sentence(found)))
    except RagridError as error:
        answer.error(plain(error))
    with onward, st.container(horizontal=True):
        asked = st.button(
            "Record these results", type="primary", disabled=not _ready(project, found)
        )
        st.button("Discard", on_click=_let_go, args=(list(readings),))
    with left:
        for name, reading in readings.items():
            if isinstance(reading, str):
                st.error(plain(reading))
                st.button(plain(f"Remove {name}"), on_click=_let_go, args=([name],))
        review.conditions_panel(delivery, found, genes, SLOT)
        with st.expander("How the files were read", expanded=len(good) < len(readings)):
            points(found.notes if found else delivery.notes)
            _settings(project, held.settings, _tables(delivery))
        upload_box("Add more files")
    if found is None:
        return
    with right:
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


def _options(settings: Mapping[str, Any]) -> TableOptions:
    return TableOptions(
        settings.get("sheet") or None,
        settings.get("encoding") or None,
        {"rows": True, "columns": False}.get(settings.get("genes", "")),
        bool(settings.get("log")),
        bool(settings.get("normalise")),
        tuple(settings.get("adjust_for", ())),
    )


def _readings(held: state.Held, genes: Sequence[str]) -> dict[str, Delivery | str]:
    """Each file by itself, so that a bad one holds no other up. Text says why it was refused."""
    options = replace(_options(held.settings), log=False, normalise=False, adjust_for=())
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
        last = (project, held, reviewed(project, delivery, _options(held.settings)))
        st.session_state["result-review"] = last
    found: Review = last[2]
    return found


def _tables(delivery: Delivery) -> list[Measurements]:
    data = (condition.data for condition in delivery.conditions)
    return list(dict.fromkeys(each.table for each in data if isinstance(each, Samples)))


def _settings(
    project: Project, settings: Mapping[str, Any], tables: Sequence[Measurements]
) -> None:
    def setting(name: str, default: Any) -> dict[str, Any]:
        def store(value: Any) -> None:
            if held := state.held(SLOT):
                state.hold(SLOT, replace(held, settings={**held.settings, name: value}))

        return bound(f"result-setting-{name}", settings.get(name, default), store)

    headings = sorted({heading for table in tables for heading in table.labels if heading})
    columns = {name: name for name in (*headings, settings.get("column")) if name}
    with st.container(horizontal=True):
        choose("Column of conditions", _AUTOMATIC | columns, **setting("column", ""))
        choose("The genes are", _LAYOUTS, **setting("genes", ""))
    with st.container(horizontal=True):
        sheets = ", ".join(dict.fromkeys(sheet for table in tables for sheet in table.sheets))
        st.text_input("Sheet or layer", placeholder=sheets, **setting("sheet", ""))
        st.text_input("Text encoding", placeholder="such as cp1252", **setting("encoding", ""))
    if adjustable := sorted({*headings, *settings.get("adjust_for", ())}):
        st.multiselect("Adjust for", adjustable, select_all=False, **setting("adjust_for", []))
    if project.study is not None:
        note("Samples are put on the scale of the project's measurements, logs included.")
    else:
        st.checkbox("Take logs", **setting("log", False))
        st.checkbox("These are counts: normalise by library size", **setting("normalise", False))
