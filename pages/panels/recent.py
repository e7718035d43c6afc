"""The projects that are kept for this browser, and what the user must be told about them."""

from __future__ import annotations

import time
from collections.abc import Callable

import streamlit as st

from pages.shared import state
from pages.shared.text import note, plain
from ragrid_core.errors import RagridError
from ragrid_core.projects.store.shelf import Listing
from ragrid_core.projects.store.work import MOST_HELD_MEGABYTES
from ragrid_core.wording import counted

_MENU = "projects"
_FIRST_SHOWN = 8
_SAVE_ADVICE = "Press Save project to keep your work in a file, which you can upload later."
_SPANS = (("day", 86_400), ("hour", 3_600), ("minute", 60))


def projects_menu() -> None:
    menu = st.popover("Projects", key=_MENU, on_change="rerun")
    if menu.open:
        with menu:
            _recent_projects()


def _recent_projects() -> None:
    tab = state.tab()
    with st.container(key="recent-menu"):
        st.markdown("**Your recent projects**")
        if tab.shelf is None:
            note(
                tab.trouble or "This server keeps nothing: a reload clears your work.", _SAVE_ADVICE
            )
            return
        try:
            listings = tab.recent()
        except RagridError as error:
            note("No projects are kept.", error, _SAVE_ADVICE)
            return
        if failure := st.session_state.pop("recent-failure", None):
            st.error(plain(failure))
        if not listings:
            st.markdown("Nothing yet. Whatever you load or change will be listed here.")
            note(tab.shelf.policy.way_back)
        everything = st.session_state.get("recent-all")
        for listing in listings if everything else listings[:_FIRST_SHOWN]:
            _row(listing, f"menu-{listing.key}")
        if len(listings) > _FIRST_SHOWN:
            st.toggle(f"Show all {len(listings)}", key="recent-all")
        note(tab.shelf.policy.promise, "To share a project or back it up, press Save project.")


def keeping_notices() -> None:
    tab = state.tab()
    if tab.trouble:
        st.warning(f"**Your work is not being saved.** {plain(tab.trouble)} {_SAVE_ADVICE}")
    if tab.shelf and any(held.too_large_to_keep for held in tab.work.held.values()):
        st.warning(
            f"An upload of over {MOST_HELD_MEGABYTES} MB is not kept while it waits, so a reload "
            "now would mean uploading it again. What you learn or record from it is kept."
        )
    if news := [*map(_set_aside_news, tab.set_aside), *filter(None, [tab.notice])]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.container().warning("\n\n".join(map(plain, news)))
            st.button("Got it", on_click=tab.dismiss, key="dismiss-news")


def _set_aside_news(file: str) -> str:
    aside = f"It was set aside unchanged, as {file}."
    if "-newer-" in file:
        return (
            f"The file of earlier projects was written by a newer Ran-GrID. {aside} To get them "
            "back, update Ran-GrID and see “Keeping your work” in the manual."
        )
    return (
        f"The file of earlier projects is damaged. {aside} Whatever could still be read is under "
        "Projects, and projects that you saved as files can be uploaded."
    )


def _row(listing: Listing, row: str) -> None:
    tab, key, name = state.tab(), listing.key, plain(listing.name)
    asked = st.session_state.get("recent-asked")

    def button(label: str, action: Callable[[], None] | None = None, then: str = "") -> None:
        arguments = (action, (row, then) if then else None)
        st.button(label, f"{label}-{row}", on_click=_act, args=arguments, type="tertiary")

    def reopen() -> None:
        tab.open(key)
        st.session_state[_MENU] = False

    with st.container(horizontal=True, vertical_alignment="center", key=f"recent-row-{row}"):
        if asked == (row, "rename"):
            _name_form(listing, row)
        elif asked == (row, "delete"):
            st.markdown(f"Delete **{name}**? This cannot be undone.", width="stretch")
            button("Delete for good", lambda: tab.delete(key))
            button("Cancel")
        else:
            when = "in use" if key == tab.key else _ago(listing.used)
            st.markdown(f"**{name}**  \n:small[{plain(listing.about)} · {when}]", width="stretch")
            with st.container(horizontal=True, width="content"):
                if key != tab.key:
                    button("Open", reopen)
                button("Rename", then="rename")
                button("Copy", lambda: tab.copy(key))
                button("Delete", then="delete")


def _name_form(listing: Listing, row: str) -> None:
    def rename() -> None:
        state.tab().rename(listing.key, st.session_state[f"name-{row}"])

    with (
        st.form(f"rename-{row}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("New name", listing.name, max_chars=200, key=f"name-{row}")
        st.form_submit_button("Keep this name", on_click=_act, args=(rename, None))
        st.form_submit_button("Cancel", on_click=_act, args=(None, None))


def _act(action: Callable[[], None] | None, asked: tuple[str, str] | None) -> None:
    st.session_state["recent-asked"] = asked
    try:
        if action is not None:
            action()
    except RagridError as error:
        st.session_state["recent-failure"] = str(error)


def _ago(moment: float) -> str:
    seconds = time.time() - moment
    spans = (counted(int(seconds // size), unit) for unit, size in _SPANS if seconds >= size)
    return next((f"{span} ago" for span in spans), "just now")
