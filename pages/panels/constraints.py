"""What the lab can do, what it pays, and what it cares about."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound, choose, names, new_upload
from pages.shared.frame import explained
from pages.shared.text import note
from ragrid_core.equivalence.sampling import MOST_SAMPLES, SAMPLERS
from ragrid_core.errors import RagridError
from ragrid_core.formats.costs import read_costs
from ragrid_core.planning.design import ALGORITHMS
from ragrid_core.projects.explaining import testable_edges, testable_genes
from ragrid_core.projects.project import OBJECTIVES, Project

_GREEDY = {name: label for name, label in ALGORITHMS.items() if name != "optimal"}
_MOST_EDGES_OFFERED = 5_000


def settings_panel() -> None:
    project = state.project()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _budget(project)
        names(
            "Cannot be perturbed",
            [name for name in testable_genes(project) if name not in project.constraints.require],
            project.constraints.exclude,
            lambda chosen: state.constrain(exclude=chosen),
        )
    with st.container(horizontal=True):
        for label, panel in (("Priorities", _priorities), ("Costs", _costs), ("Method", _method)):
            menu = st.popover(label, key=f"menu-{label}", on_change="rerun", width="stretch")
            if menu.open:
                with menu, explained():
                    panel()
    objective_switch(project, "objective", lambda objective: state.change(objective=objective))


def objective_switch(project: Project, key: str, store: Callable[[str], None]) -> None:
    """Each page needs its own `key`, or the switch arrives on the next one turned off."""
    if project.has_support:
        st.toggle(
            OBJECTIVES["paper"],
            help="Off, the plan also values checking learned arrows that the data leave in doubt.",
            **bound(
                key,
                project.objective == "paper",
                lambda on: store("paper" if on else "doubts"),
            ),
        )


def _budget(project: Project) -> None:
    priced = project.constraints.priced
    budget = min(project.budget, 1e15)
    st.number_input(
        "Budget (total cost)" if priced else "Budget (experiments)",
        min_value=0.0 if priced else 0,
        step=1.0 if priced else 1,
        help="An experiment perturbs one gene, say by knocking it out.",
        **bound(
            f"budget-{priced}",
            float(budget) if priced else int(budget),
            lambda value: state.change(budget=value),
        ),
    )


def _priorities() -> None:
    project = state.project()
    rules, genes = project.constraints, testable_genes(project)
    allowed = [name for name in genes if name not in rules.exclude]
    names(
        "Must be included", allowed, rules.require, lambda chosen: state.constrain(require=chosen)
    )
    names(
        "Count only the edges around these genes",
        genes,
        rules.focus_genes,
        lambda chosen: state.constrain(focus_genes=chosen),
    )
    edges = testable_edges(project)
    if len(edges) > _MOST_EDGES_OFFERED:
        if gene := st.selectbox("Offer single edges at", genes, index=None):
            edges = tuple(pair for pair in edges if gene in pair)
        else:
            edges = ()
    st.multiselect(
        "Count only these edges",
        sorted({*edges, *rules.focus_edges}),
        format_func=" — ".join,
        select_all=False,
        **bound(
            "focus-edges", list(rules.focus_edges), lambda e: state.constrain(focus_edges=tuple(e))
        ),
    )
    note("With both left empty, every edge counts. With both filled, both count.")


def _costs() -> None:
    project = state.project()
    costs = dict(project.constraints.costs)
    genes = sorted({*testable_genes(project), *project.constraints.require})
    note("Once costs differ from 1, the budget is a total cost. Double-click a cost to change it.")
    # The editor replays its own edits, so it is replaced whenever the costs change.
    key = f"costs-{hash((project.constraints.costs, project.network.given))}"

    def store() -> None:
        for row, cells in st.session_state[key]["edited_rows"].items():
            costs[genes[int(row)]] = 1.0 if cells["Cost"] is None else float(cells["Cost"])
        state.constrain(costs=tuple(sorted(costs.items())))

    st.data_editor(
        {"Target": genes, "Cost": [costs.get(name, 1.0) for name in genes]},
        column_config={"Cost": st.column_config.NumberColumn(min_value=0.0)},
        disabled=["Target"],
        hide_index=True,
        height=230,
        key=key,
        on_change=store,
        alt="The cost of each target",
    )
    if file := new_upload("Or upload rows of name and cost", "costs-upload"):
        uploaded = read_costs(file.getvalue())
        project.network.graph.check_names(uploaded)
        rules = replace(project.constraints, costs=tuple(sorted(uploaded.items())))
        state.use(project.changed(constraints=rules), "costs")
        st.rerun()
    if costs:
        cleared = project.changed(constraints=replace(project.constraints, costs=()))
        st.button("Clear the costs", on_click=state.use, args=(cleared, "clearing costs"))


def _method() -> None:
    project = state.project()
    how = project.estimation
    choose(
        "Sampler",
        SAMPLERS,
        help="How the possible DAGs are gone through. The default suits nearly everyone.",
        **bound("sampler", how.sampler, lambda name: state.estimate(sampler=name)),
    )
    st.number_input(
        "Samples (N)",
        2,
        MOST_SAMPLES,
        step=500,
        help="Used where the DAGs are too many to list. Four times as many halves the error.",
        **bound("samples", how.samples, lambda count: state.estimate(samples=count)),
    )
    # The page itself shows why a sampler is refused, and the menu must stay whole to change it.
    with suppress(RagridError):
        _when_nothing_is_sampled(project)
    choose(
        "Algorithm",
        _GREEDY,
        help="Both pick the same targets. The lazy one looks at fewer gains.",
        **bound("algorithm", project.algorithm, lambda name: state.change(algorithm=name)),
    )
    st.number_input(
        "Seed",
        0,
        help="The same seed gives the same samples, and so the same plan.",
        **bound("seed", min(how.seed, 2**53 - 1), lambda seed: state.estimate(seed=seed)),
    )


def _when_nothing_is_sampled(project: Project) -> None:
    question = project.question
    if not question.essential.undirected:
        note("N has no effect here: no edge is undirected, so there is nothing to sample.")
    elif question.ensemble.exact:
        with st.container(horizontal=True, vertical_alignment="center"):
            note("N has no effect here: every DAG is listed, so the plan is exact.")
            st.button("Sample anyway", on_click=state.estimate, kwargs={"sampler": "uniform"})
