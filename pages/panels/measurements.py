"""From tables of measurements to a learned network."""

from __future__ import annotations

from dataclasses import replace
from math import isnan

import streamlit as st

from pages.panels.learning_choices import SLOT, Choices, Upload, more_settings, scale_settings
from pages.shared import state
from pages.shared.controls import bound
from pages.shared.text import note, plain, table
from ragrid_core.discovery import learning
from ragrid_core.discovery.preparation import TooManyGenesError, UnusableColumnsError
from ragrid_core.discovery.simulation import simulate_table
from ragrid_core.discovery.sizes import time_warning
from ragrid_core.errors import RagridError
from ragrid_core.formats.measurements.samples import Measurements, OrientationError
from ragrid_core.graphs.examples import EXAMPLES
from ragrid_core.projects.learning import Intake, learned_project
from ragrid_core.projects.results_text import review_table
from ragrid_core.wording import counted, listed

_LEARNED = "learned-from"
_USUAL_GENES = 100


def take(data: bytes, name: str) -> None:
    state.hold(SLOT, state.Held(((name, data),)))


def awaits_learning() -> bool:
    return state.held(SLOT) is not None


def measurements_panel() -> None:
    if (upload := Upload.current()) is None:
        _bring_tables()
        return
    try:
        _learn_from(upload)
    finally:
        with st.expander("Add files of other conditions"):
            _uploader("One file for each condition", upload.held)
        st.button("Use another table", on_click=state.hold, args=(SLOT, None))


def preview() -> None:
    """What was read, beside the controls. They have explained any fault."""
    upload = Upload.current()
    if upload is None or upload.last_tables is None:
        return
    intake = upload.last_intake
    if intake and intake.review:
        st.header("The conditions, as they were read", anchor=False)
        table(review_table(intake.review), "The conditions")
    read = upload.last_tables[0][1]
    st.header("The first rows of your table", anchor=False)
    first = read.preview()
    rows = [list(first.columns), *(list(map(_cell, row)) for row in first.to_numpy().tolist())]
    if read.sample_names:
        names = ("Sample", *read.sample_names)
        rows = [[name, *row] for name, row in zip(names, rows, strict=False)]
    table(rows, "The first rows of your table")
    note(*read.notes, *(intake.notes if intake else ()))
    st.info(plain(learning.ASSUMPTIONS))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "missing" if isnan(value) else f"{value:.7g}"
    return "missing" if value is None else str(value)


def _bring_tables() -> None:
    key, held = st.session_state.get(_LEARNED, (None, None))
    if key == state.tab().key:
        st.button("Change the settings, and learn again", on_click=state.hold, args=(SLOT, held))
    _uploader("A table of measurements, or one for each condition", state.Held(()))
    if st.button("Try a simulated table", help="Made-up measurements from the Asia network."):
        take(simulate_table(EXAMPLES["Asia chest clinic"].graph), "Simulated measurements")
        st.rerun()


def _uploader(label: str, held: state.Held) -> None:
    used = st.session_state.get("tables-used", 0)
    files = st.file_uploader(
        label,
        accept_multiple_files=True,
        key=f"tables-{used}",
        help="Text, Excel or AnnData. A column named perturbation says what was done to each "
        "sample.",
    )
    if files:
        st.session_state["tables-used"] = used + 1
        merged = dict(held.files) | {file.name: file.getvalue() for file in files}
        state.hold(SLOT, replace(held, files=tuple(sorted(merged.items()))))
        st.rerun()


def _learn_from(upload: Upload) -> None:
    choices = upload.choices
    try:
        tables = [read for _, read in upload.tables()]
    except OrientationError as error:
        st.warning(plain(error.question))
        with st.container(horizontal=True):
            for label, in_rows in (("The rows", True), ("The columns", False)):
                st.button(f"{label} are genes", on_click=upload.turn, args=(in_rows,))
        return
    read = tables[0]
    st.markdown(
        f"**{plain(upload.name)}** holds measurements: {counted(len(read.names), 'variable')} in "
        f"{counted(sum(each.samples for each in tables), 'sample')}. First we learn which "
        "variables are linked."
    )
    if read.looks_transposed and choices.genes_in_rows is None:
        st.warning("The shape of this table suggests that each row is a gene. If so, say so below.")
    st.toggle(
        "Each row is a gene, not a sample",
        **bound("genes-in-rows", read.genes_in_rows, upload.turn),
    )
    scale_settings(upload, read)
    advice, start = st.container(), st.container()
    more_settings(upload, read)
    with advice:
        if (intake := _intake(upload, read)) is None:
            return
        note(choices.drop and f"Left out: {listed(choices.drop)}.")
        _offer_adjustment(upload, choices)
        note(time_warning(intake.study, choices.recipe))
    with start:
        if st.button("Learn the network", type="primary"):
            # Any click starts a new run of the page, which ends this one and its search.
            st.button("Stop learning")
            _learn(upload, intake)


def _learn(upload: Upload, intake: Intake) -> None:
    if not upload.choices.adjust_for_factor and (factor := upload.shared_factor()):
        intake = replace(intake, notes=(*intake.notes, factor.sentence))
    project = learned_project(upload.name, intake, upload.choices.recipe)
    state.hold(SLOT, None)
    state.offer(project.with_settings_of(state.project()), "learning")
    st.session_state[_LEARNED] = state.tab().key, upload.held
    upload.release()
    st.rerun()


def _offer_adjustment(upload: Upload, choices: Choices) -> None:
    factor = upload.shared_factor()
    if factor and not choices.adjust_for_factor:
        st.warning(plain(factor.sentence))
    if factor or choices.adjust_for_factor:
        st.toggle(
            "Adjust for the shared factor",
            help="It is estimated from the genes themselves, so a real master regulator may be "
            "taken out with it. If a column records it, adjust for that column instead.",
            **upload.bound("adjust_for_factor"),
        )


def _intake(upload: Upload, read: Measurements) -> Intake | None:
    try:
        intake = upload.intake()
        learning.check(intake.study, upload.choices.recipe)
    except UnusableColumnsError as error:
        st.error(plain(error))
        drop = (*upload.choices.drop, *error.columns)
        st.button("Leave them out", type="primary", on_click=upload.set, kwargs={"drop": drop})
    except TooManyGenesError as error:
        st.error(plain(error))
        if (most := min(error.most, len(read.names))) >= 2:
            label = "How many of the most variable genes?"
            st.number_input(label, 2, most, min(most, _USUAL_GENES), key="offered-genes")
            st.button(
                "Use the most variable genes",
                type="primary",
                on_click=lambda: upload.set(
                    most_variable=st.session_state["offered-genes"], columns=()
                ),
            )
    except RagridError as error:
        st.error(plain(error))
    else:
        return intake
    return None
