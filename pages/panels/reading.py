"""How a file was read, with a way to correct each decision."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.panels.sources import read
from pages.shared import state
from pages.shared.controls import bound
from pages.shared.text import note, plain
from ragrid_core.formats.networks.door import FORMATS
from ragrid_core.formats.networks.reading import Choice
from ragrid_core.wording import listed

# A new answer to one of these makes the others' answers meaningless.
_STARTS_AFRESH = ("format", "sheet")
_ABOUT_VALUES = ("zero-rows", "keep", "threshold", "undirected-relations")
_OUTDATES = {
    "header": ("kind-column", *_ABOUT_VALUES),
    "source-column": ("kind-column", *_ABOUT_VALUES),
    "target-column": ("kind-column", *_ABOUT_VALUES),
    "kind-column": _ABOUT_VALUES,
    "keep": ("threshold",),
    "undirected-relations": ("edges",),
}


def reading_panel() -> None:
    if (source := state.work().source) is None:
        return
    if (options := st.session_state.pop("read-again", None)) is not None:
        read(source.data, source.name, options, "reading")
    if source.reading is None:
        _failure(source)
        return
    reading = source.reading
    with st.container(border=True):
        first = f"First edges: {listed(reading.first_edges)}." if reading.first_edges else ""
        st.markdown(f"**Read as: {plain(reading.format)}.** {plain(first)}")
        note(*reading.notes)
        for choice in sorted(reading.choices, key=lambda choice: choice.urgency != "required"):
            if choice.urgency != "quiet":
                (st.warning if choice.urgency == "required" else st.info)(
                    plain(choice.note or choice.question)
                )
                _question(source, choice)
        if quiet := [choice for choice in reading.choices if choice.urgency == "quiet"]:
            with st.expander("Read it another way"):
                for choice in quiet:
                    _question(source, choice)


def _failure(source: state.Source) -> None:
    st.error(plain(f"{source.name} could not be read. {source.error}"))
    st.selectbox(
        "Try reading it as",
        list(FORMATS),
        format_func=FORMATS.__getitem__,
        index=None,
        **bound("retry", source.options.get("format"), partial(_answer, source, "format")),
    )
    with st.container(horizontal=True):
        if source.options:
            st.button("Forget my answers", on_click=_read_again, args=({},))
        st.button("Dismiss", on_click=state.put, args=(replace(state.work(), source=None),))


def _question(source: state.Source, choice: Choice) -> None:
    store = partial(_answer, source, choice.option)
    # The browser knows an answer by its label, so new labels need a new widget.
    key = f"read-{choice.option}-{hash((source.name, choice.question, choice.answers))}"
    label, labels = plain(choice.question), dict(choice.answers)
    waiting = choice.urgency == "required"
    if choice.kind == "number":
        number = st.number_input(
            label, format="%g", step=0.05, **bound(key, float(choice.chosen), store)
        )
        if waiting:
            st.button("Use this threshold", type="primary", on_click=store, args=(number,))
    elif choice.kind == "many":
        chosen = [value for value in choice.chosen.split("\t") if value in labels]
        st.multiselect(
            label, list(labels), format_func=labels.__getitem__, **bound(key, chosen, store)
        )
    else:
        arguments = bound(key, None if waiting else choice.chosen, store)
        if len(labels) <= 3:
            st.radio(label, list(labels), None, lambda value: plain(labels[value]), **arguments)
        else:
            st.selectbox(label, list(labels), None, labels.__getitem__, **arguments)


def _answer(source: state.Source, option: str, value: object) -> None:
    options = dict(source.options)
    if option in _STARTS_AFRESH:
        options = {key: options[key] for key in options.keys() & {"encoding"}}
    for outdated in (option, *_OUTDATES.get(option, ())):
        options.pop(outdated, None)
    if value is not None:
        options[option] = "\t".join(value) if isinstance(value, list) else str(value)
    _read_again(options)


def _read_again(options: dict[str, str]) -> None:
    # Left for the page's own run, where long reading can show progress.
    st.session_state["read-again"] = options
