"""This tab's work. Whatever is put here is kept, and can be undone.

`offer` starts a new project, and leaves the one before among the recent ones. Everything else
changes the project that is open.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from pages.shared.server import token_in
from ragrid_core.errors import RagridError
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.store.policy import policy_for
from ragrid_core.projects.store.shelf import Shelf
from ragrid_core.projects.store.tab import Tab
from ragrid_core.projects.store.work import Held as Held
from ragrid_core.projects.store.work import Source as Source
from ragrid_core.projects.store.work import Work as Work

# A run of these, such as a slider being dragged about, is undone in one step.
_TUNING = {
    "budget": "budget change",
    "estimation": "method change",
    "algorithm": "method change",
    "positions": "move",
}


def tab() -> Tab:
    if "tab" not in st.session_state:
        st.session_state.tab = _new_tab()
    current: Tab = st.session_state.tab
    return current


def work() -> Work:
    return tab().work


def project() -> Project:
    return work().project


def is_new() -> bool:
    """Whether the visitor has only the untouched example."""
    return tab().is_new


def put(new: Work, action: str = "") -> None:
    """An `action` is named on the Undo button."""
    tab().put(new, action, continues=action in _TUNING.values())


def use(new: Project, action: str) -> None:
    put(replace(work(), project=new), action)


def change(**changes: Any) -> None:
    use(project().changed(**changes), _TUNING.get(next(iter(changes)), "change"))


def constrain(**changes: Any) -> None:
    change(constraints=replace(project().constraints, **changes))


def estimate(**changes: Any) -> None:
    change(estimation=replace(project().estimation, **changes))


def offer(new: Project, action: str, source: Source | None = None) -> None:
    """Starts a new project. One that is not ready waits as a draft beside the one in use."""
    now = work()
    offered = replace(now, draft=new, source=source, draft_is_new=True)
    if source is not None and now.is_untouched_reading_of(source):
        _settle(replace(offered, draft_is_new=now.draft_is_new), action)
    elif not offered.waits:
        tab().start(Work(new, source=source), action)
    elif now.draft is None:
        put(offered, action)
    else:
        tab().start(offered, action)


def refuse(source: Source) -> None:
    """Shows why a file cannot be read. A draft from another file stays among the projects."""
    now = work()
    refused = replace(now.without_draft, source=source)
    if now.draft is None or now.is_untouched_reading_of(source):
        put(refused)
    else:
        tab().start(refused, "upload")


def revise(new: Network | Project, action: str) -> None:
    """Changes the graph that is shown. If that leaves a fault, it waits as a draft."""
    now = work()
    draft = now.shown.with_network(new) if isinstance(new, Network) else new
    _settle(replace(now, draft=draft), action)


def discard() -> None:
    put(work().without_draft, "discard")


def held(slot: str) -> Held | None:
    return work().held.get(slot)


def hold(slot: str, upload: Held | None) -> None:
    """Keeps uploads with the work until they are used. None lets them go."""
    others = {name: each for name, each in work().held.items() if name != slot}
    put(replace(work(), held=others if upload is None else others | {slot: upload}))


def last_action() -> str:
    return tab().last_action


def undo() -> None:
    tab().undo()


def _settle(drafted: Work, action: str) -> None:
    if drafted.waits:
        put(drafted, action)
    elif drafted.draft_is_new:
        tab().start(Work(drafted.shown, source=drafted.source), action, drafted.without_draft)
    else:
        put(replace(drafted, project=drafted.shown, draft=None), action)


def _new_tab() -> Tab:
    try:
        policy = policy_for(st.get_option("server.address"))
    except RagridError as error:
        return Tab(None, str(error))
    # With no headers there is no browser: a script is running the page.
    if policy is None or not st.context.headers:
        return Tab(None)
    if (token := token_in(st.context.cookies)) is None:
        return Tab(None, "This browser refuses the cookie that marks it. Allow it, and reload.")
    return Tab(Shelf.of(policy, token))
