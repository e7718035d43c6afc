"""From a table of measurements to a graph."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound, choose, kept, new_upload
from pages.shared.text import note, plain, table
from ragrid_core.discovery import learning
from ragrid_core.discovery.preparation import (
    MOST_VARIABLES,
    Observations,
    TooManyGenesError,
    UnusableColumnsError,
    prepare,
)
from ragrid_core.discovery.simulation import simulate_table
from ragrid_core.formats.measurements.samples import Measurements, read_measurements
from ragrid_core.graphs.examples import EXAMPLES
from ragrid_core.projects.opening import learned_project
from ragrid_core.wording import counted, listed

_KINDS = {"": "Judge from the table", "amounts": "Amounts", "categories": "Categories"}


@dataclass
class _Table:
    data: bytes
    name: str
    sheet: str | None = None
    genes_in_rows: bool = False
    columns: list[str] = field(default_factory=list)
    """Empty for all."""
    dropped: list[str] = field(default_factory=list)
    log: bool = False
    kind: str = ""
    read: Measurements | None = None
    learned: bool = False

    def set(self, **changes: object) -> None:
        self.__dict__.update(changes, learned=False)
        if changes.keys() & {"sheet", "genes_in_rows"}:
            self.read, self.columns, self.dropped = None, [], []


def take(data: bytes, name: str) -> None:
    st.session_state.table = _Table(data, name)


def awaits_learning() -> bool:
    """Whether the page is about a table, so that no other network's picture should be beside it."""
    held = st.session_state.get("table")
    return st.session_state.get("way") == "From data" and held is not None and not held.learned


def measurements_panel() -> None:
    held: _Table | None = st.session_state.get("table")
    if held is None:
        _bring_table()
    elif held.learned:
        st.button("Change the settings, or the table", on_click=held.set)
    else:
        try:
            _learn_from(held)
        finally:
            st.button("Use another table", on_click=st.session_state.pop, args=("table",))


def preview() -> None:
    held: _Table = st.session_state.table
    if held.read is not None:
        st.header("The first rows of your table", anchor=False)
        rows = held.read.preview()
        cells = rows.astype(object).where(rows.notna(), "missing").to_numpy().tolist()
        table([list(rows.columns), *cells], "The first rows of your table")
        note(*held.read.notes)
    st.info(plain(learning.ASSUMPTIONS))


def _bring_table() -> None:
    if file := new_upload("A table of measurements: CSV, TSV or Excel", "table-upload"):
        take(file.getvalue(), file.name)
        st.rerun()
    if st.button("Try a simulated table", help="Made-up measurements from the Asia network."):
        take(simulate_table(EXAMPLES["Asia chest clinic"].graph), "Simulated measurements")
        st.rerun()


def _learn_from(held: _Table) -> None:
    about = st.container()
    st.toggle(
        "Each row is a gene, not a sample",
        **bound("genes-in-rows", held.genes_in_rows, lambda on: held.set(genes_in_rows=on)),
    )
    if held.read is None:
        held.read = read_measurements(held.data, sheet=held.sheet, genes_in_rows=held.genes_in_rows)
    read = held.read
    about.markdown(
        f"**{plain(held.name)}** holds measurements: {counted(len(read.names), 'variable')} in "
        f"{counted(read.samples, 'sample')}. First we learn which variables are linked."
    )
    if read.looks_transposed:
        about.warning(
            "The shape of this table suggests that each row is a gene. If so, switch this on."
        )
    if len(read.sheets) > 1:
        st.selectbox(
            "Sheet", read.sheets, **bound("sheet", read.sheet, lambda s: held.set(sheet=s))
        )
    advice = " (advised: these values are skewed)" if read.looks_skewed else ""
    st.toggle(f"Take logs{advice}", **bound("log", held.log, lambda on: held.set(log=on)))
    with st.expander("Choose genes and method"):
        st.multiselect(
            "Genes to use",
            read.names,
            placeholder="All",
            **bound("columns", held.columns, lambda names: held.set(columns=names)),
        )
        if st.session_state.get("method") is None:
            st.session_state.method = learning.DEFAULT_METHOD
        method = choose("Method", learning.METHODS, **kept("method"))
        alpha = st.number_input(
            "Significance level",
            0.0001,
            0.5,
            0.05,
            0.01,
            "%g",
            disabled=method != "pc",
            **kept("alpha"),
        )
        choose("The values are", _KINDS, **bound("kind", held.kind, lambda k: held.set(kind=k)))
    if (observations := _prepared(held, read)) is None:
        return
    note(*observations.notes, held.dropped and f"Left out: {listed(held.dropped)}.")
    if st.button("Learn the network", type="primary"):
        # Any click starts a new run of the page, which ends this one and its search.
        st.button("Stop learning")
        project = learned_project(held.name, observations, method, alpha, 0)
        held.learned = True
        state.offer(project.with_settings_of(state.project()), "learning")
        st.rerun()


def _prepared(held: _Table, read: Measurements) -> Observations | None:
    columns = [name for name in held.columns or read.names if name not in held.dropped]
    categorical = held.kind == "categories" if held.kind else None
    try:
        return prepare(read, columns=columns, log=held.log, categorical=categorical)
    except UnusableColumnsError as error:
        st.error(plain(error))
        dropped = [*held.dropped, *error.columns]
        st.button("Leave them out", type="primary", on_click=lambda: held.set(dropped=dropped))
    except TooManyGenesError as error:
        st.error(plain(error))
        most = min(error.most, MOST_VARIABLES)
        count = st.number_input("How many of the most variable genes?", 2, most, min(most, 30))
        st.button(
            "Use the most variable genes",
            type="primary",
            on_click=lambda: held.set(columns=list(read.most_variable(count))),
        )
    return None
