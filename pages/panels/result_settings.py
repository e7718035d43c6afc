"""How the result files are read: their layout, their scale, and their names for the genes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound, choose
from pages.shared.paging import part_of
from pages.shared.text import note, plain
from ragrid_core.evidence.conditions import Delivery, Samples
from ragrid_core.evidence.renaming import Aliases, likely_aliases, unpaired
from ragrid_core.evidence.result_files import TableOptions
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.projects.project import Project
from ragrid_core.wording import listed

SLOT = "results"
_AUTOMATIC = {"": "Work it out"}
_LAYOUTS = _AUTOMATIC | {"rows": "In rows", "columns": "In columns"}
_GENES_AT_ONCE, _MOST_NAMES_LISTED = 6, 300


def table_options(settings: Mapping[str, Any]) -> TableOptions:
    return TableOptions(
        settings.get("sheet") or None,
        settings.get("encoding") or None,
        {"rows": True, "columns": False}.get(settings.get("genes", "")),
        bool(settings.get("log")),
        bool(settings.get("normalise")),
        tuple(settings.get("adjust_for", ())),
    )


def first_settings() -> dict[str, Any]:
    """A lab names its genes alike in every round."""
    key, aliases = st.session_state.get("result-aliases", (None, {}))
    return {"aliases": aliases} if key == state.tab().key else {}


def scale_panel(project: Project, delivery: Delivery) -> None:
    tables, settings = _tables(delivery), _settings()
    if project.study is None and (tables or settings.get("log") or settings.get("normalise")):
        counts = any(table.looks_like_counts for table in tables)
        skewed = not counts and any(table.looks_skewed for table in tables)
        st.checkbox("Take logs" + " (advised: these values are skewed)" * skewed, **_bound("log"))
        if counts or settings.get("normalise"):
            st.checkbox("These are counts: normalise by library size", **_bound("normalise"))
    headings, chosen = _headings(tables), settings.get("adjust_for", ())
    # A lone column of labels holds the conditions.
    if len(headings) > 1 or chosen:
        st.multiselect(
            "Adjust for",
            sorted({*headings, *chosen}),
            placeholder="A column such as batch or cell type",
            select_all=False,
            **_bound("adjust_for", []),
        )


def layout_panel(project: Project, delivery: Delivery, *, expanded: bool) -> None:
    tables = _tables(delivery)
    columns = {name: name for name in (*_headings(tables), _settings().get("column")) if name}
    with st.expander("Read the files another way", expanded=expanded):
        with st.container(horizontal=True):
            choose("Column of conditions", _AUTOMATIC | columns, **_bound("column", ""))
            choose("The genes are", _LAYOUTS, **_bound("genes", ""))
        with st.container(horizontal=True):
            sheets = ", ".join(dict.fromkeys(sheet for table in tables for sheet in table.sheets))
            st.text_input("Sheet or layer", placeholder=sheets, **_bound("sheet", ""))
            st.text_input("Text encoding", placeholder="such as cp1252", **_bound("encoding", ""))
        if project.study is not None:
            note("Samples are put on the scale of the project's measurements, logs included.")


def aliases_panel(read: Delivery, genes: Sequence[str]) -> None:
    """`read` still has the files' own names."""
    missing, spare = unpaired(read, genes)
    if not missing:
        return
    aliases: Aliases = _settings().get("aliases", {})
    taken = set(aliases.values())
    free = [name for name in spare if name not in taken]
    label = f"Match gene names ({len(missing):,} not found in the files)"
    wanted = len(missing) == len(genes) or bool(likely_aliases(missing[:_GENES_AT_ONCE], spare))
    with st.expander(label, expanded=wanted):
        places = part_of("Genes to match", missing, _GENES_AT_ONCE, "aliases")
        shown = [missing[index] for index in places]
        asked = missing[:_MOST_NAMES_LISTED] if len(spare) <= _MOST_NAMES_LISTED else shown
        if likely := likely_aliases((gene for gene in asked if gene not in aliases), free):
            pairs = listed((f"{name} as {gene}" for gene, name in likely.items()), _GENES_AT_ONCE)
            st.button(plain(f"Read {pairs}"), on_click=_match, args=(likely,))
        with st.container(horizontal=True):
            for gene in shown:
                now = aliases.get(gene)
                st.selectbox(
                    plain(f"{gene} in the files"),
                    [*filter(None, [now]), *free[:_MOST_NAMES_LISTED]],
                    index=None,
                    placeholder="Not measured",
                    accept_new_options=len(free) > _MOST_NAMES_LISTED,
                    width=190,
                    **bound(f"alias-{gene}", now, partial(_match_one, gene, genes)),
                )


def _tables(delivery: Delivery) -> list[Measurements]:
    data = (condition.data for condition in delivery.conditions)
    return list(dict.fromkeys(each.table for each in data if isinstance(each, Samples)))


def _headings(tables: Sequence[Measurements]) -> list[str]:
    return sorted({heading for table in tables for heading in table.labels if heading})


def _match_one(gene: str, genes: Sequence[str], name: str | None) -> None:
    # A typed name may be another gene's, whose column must stay its own.
    _match({gene: None if name in genes else name})


def _match(more: Mapping[str, str | None]) -> None:
    earlier = _settings().get("aliases", {}).items()
    merged = {gene: name for gene, name in earlier if name not in more.values()} | dict(more)
    aliases = {gene: name for gene, name in merged.items() if name}
    st.session_state["result-aliases"] = state.tab().key, aliases
    _store("aliases", aliases)


def _settings() -> Mapping[str, Any]:
    held = state.held(SLOT)
    return held.settings if held else {}


def _store(name: str, value: Any) -> None:
    if held := state.held(SLOT):
        state.hold(SLOT, replace(held, settings={**held.settings, name: value}))


def _bound(name: str, default: Any = False) -> dict[str, Any]:
    return bound(f"result-setting-{name}", _settings().get(name, default), partial(_store, name))
