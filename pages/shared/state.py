"""One user's work. It is one immutable value, so undoing is putting an earlier one back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from ragrid_core.formats.networks.reading import Reading
from ragrid_core.graphs.network import Network
from ragrid_core.projects.opening import example_project, unanswered
from ragrid_core.projects.project import Project

_MOST_UNDOS = 30
# A run of these, such as a slider being dragged about, is undone in one step.
_TUNING = {"budget": "budget change", "estimation": "method change", "algorithm": "method change"}


@dataclass(frozen=True)
class Source:
    """The file behind the graph, kept so that it can be read another way."""

    data: bytes
    name: str
    options: Mapping[str, str]
    reading: Reading | None = None
    error: str = ""


@dataclass(frozen=True)
class Work:
    project: Project
    """Always one that some DAG fits."""
    draft: Project | None = None
    """A graph that waits for an answer or a repair. Until then `project` stays in use."""
    source: Source | None = None

    @property
    def shown(self) -> Project:
        return self.draft or self.project

    @property
    def unanswered(self) -> bool:
        return self.source is not None and bool(unanswered(self.source.reading))


def work() -> Work:
    if "work" not in st.session_state:
        st.session_state.work = Work(example_project())
    current: Work = st.session_state.work
    return current


def project() -> Project:
    return work().project


def put(new: Work, action: str = "") -> None:
    """An `action` is named on the Undo button."""
    if new != work() and action and not (action == last_action() and action in _TUNING.values()):
        history = [*st.session_state.get("history", []), (action, work())]
        st.session_state.history = history[-_MOST_UNDOS:]
    st.session_state.work = new


def use(new: Project, action: str) -> None:
    put(replace(work(), project=new), action)


def change(**changes: Any) -> None:
    use(project().changed(**changes), _TUNING.get(next(iter(changes)), "change"))


def constrain(**changes: Any) -> None:
    change(constraints=replace(project().constraints, **changes))


def estimate(**changes: Any) -> None:
    change(estimation=replace(project().estimation, **changes))


def offer(new: Project, action: str, source: Source | None = None) -> None:
    """Puts a graph to use, or holds it as a draft if it is not ready."""
    held = Work(project(), new, source)
    put(held if held.unanswered or new.network.problems else Work(new, None, source), action)


def revise(network: Network, action: str) -> None:
    offer(work().shown.with_network(network), action, work().source)


def last_action() -> str:
    history = st.session_state.get("history")
    return history[-1][0] if history else ""


def undo() -> None:
    if st.session_state.get("history"):
        st.session_state.work = st.session_state.history.pop()[1]
