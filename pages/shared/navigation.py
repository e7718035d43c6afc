"""The pages, and the way into them."""

from __future__ import annotations

from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

# No icons: Streamlit fetches its own from an outside host, and the font for emoji may be absent.
_PAGES = {
    "graph": "Graph",
    "design": "Design",
    "outcome": "Outcome",
    "what_if": "What if",
    "results": "Results",
    "learn": "Learn",
}
_TAB_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" fill="#009E73">'
    '<path d="M6 25 16 8 26 25" fill="none" stroke="#009E73" stroke-width="3"/>'
    '<circle cx="6" cy="25" r="5"/><circle cx="26" cy="25" r="5"/>'
    '<circle cx="16" cy="8" r="7" fill="#D55E00"/></svg>'
)

_navigated = ContextVar("navigated", default=False)


def path_of(page: str) -> Path:
    return Path(__file__).parents[1] / f"{page}.py"


def run_current_page() -> None:
    token = _navigated.set(True)
    try:
        _navigation().run()
    finally:
        _navigated.reset(token)


def ensure_navigation() -> None:
    """On a cold start Streamlit runs a deep link's page without app.py, because of `pages/`."""
    if not _navigated.get():
        _navigation()
        st.rerun()


def _navigation() -> st.Page:
    st.set_page_config(page_title="Ran-GrID", page_icon=_TAB_ICON, layout="wide")
    pages = [st.Page(path_of(name), title=title) for name, title in _PAGES.items()]
    return st.navigation(pages, position="top")


def next_step(label: str, page: str, *, primary: bool = True) -> None:
    if st.button(label, type="primary" if primary else "secondary", key=f"to-{page}-{label}"):
        st.switch_page(path_of(page))


def lead() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Places for a page's answer and for its main button, which the keyboard then reaches first."""
    with st.container(horizontal=True, key="lead"):
        return st.container(key="answer"), st.container(key="onward", width="content")
