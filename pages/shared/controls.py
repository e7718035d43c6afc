"""Widgets that show and change part of the project, which alone holds the truth."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.shared import state

_Key = TypeVar("_Key", bound=str)


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show `value` and pass changes to `store`."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def kept(key: str) -> dict[str, Any]:
    """Arguments for a widget whose choice is not saved, but survives a page switch."""
    return {"key": key, "persist_state": "session"}


def choose(label: str, labels: Mapping[_Key, str], **arguments: Any) -> _Key:
    chosen: _Key = st.selectbox(label, list(labels), format_func=labels.__getitem__, **arguments)
    return chosen


def names(
    label: str,
    options: Sequence[str],
    chosen: Sequence[str],
    store: Callable[[tuple[str, ...]], None],
    **arguments: Any,
) -> None:
    st.multiselect(
        label,
        sorted({*options, *chosen}),
        placeholder="Choose or type a name",
        select_all=False,
        **bound(f"names-{label}", list(chosen), lambda picked: store(tuple(picked))),
        **arguments,
    )


def stepper(label: str, last: int, key: str, start: int) -> int:
    """A slider from 0 to `last` with Back and Next. A new `key` starts it afresh."""
    if key not in st.session_state or st.session_state[key] > last:
        st.session_state[key] = start
    if last == 0:
        return 0

    def move(by: int) -> None:
        st.session_state[key] = min(max(st.session_state[key] + by, 0), last)

    now: int = st.session_state[key]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.slider(label, 0, last, **kept(key))
        st.button("Back", on_click=move, args=(-1,), disabled=now == 0, key=f"{key}-back")
        st.button("Next", on_click=move, args=(1,), disabled=now == last, key=f"{key}-next")
    return now


def lazy_tabs(parts: Mapping[str, Callable[..., None]], key: str, *arguments: Any) -> None:
    """Only the open tab's work is done."""
    tabs = st.tabs(list(parts), key=key, on_change="rerun")
    for tab, show in zip(tabs, parts.values(), strict=True):
        if tab.open:
            with tab:
                show(*arguments)


def new_upload(label: str, key: str, help: str | None = None) -> UploadedFile | None:
    """The file just uploaded, once. The box is then emptied, so it never names a stale file."""
    used = st.session_state.get(f"{key}-used", 0)
    file = st.file_uploader(label, key=f"{key}-{state.tab().name}-{used}", help=help)
    if file is not None:
        st.session_state[f"{key}-used"] = used + 1
    return file
