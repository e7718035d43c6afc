"""How the conditions in the lab's files were read, and what responded in each.

The files wait in a slot of `state.held`, whose settings keep the user's corrections.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.shared import state
from pages.shared.charts import plot
from pages.shared.controls import bound, choose
from pages.shared.paging import part_of
from pages.shared.text import note, plain, table
from ragrid_core.evidence.conditions import PERTURBATIONS, Condition, Delivery
from ragrid_core.evidence.corrections import CONTROL, LEFT_OUT, key_of, role_of, with_corrections
from ragrid_core.evidence.review import Review
from ragrid_core.evidence.trials import Trial
from ragrid_core.figures.charts.results import MOST_GENES, plottable, response_chart
from ragrid_core.projects.results_text import findings_table, review_table, verdict_text
from ragrid_core.wording import counted, listed, near_matches

_MOST_ROWS = 8
_ROLES = {
    "knockout": "Knockout or inhibitor",
    "knockdown": "Knockdown",
    CONTROL: "Control",
    LEFT_OUT: "Leave out",
}
_WORKED = {"data": "Check if it worked", "yes": "It worked", "no": "It failed"}
_VERDICTS = {"data": None, "yes": True, "no": False}


def corrected(delivery: Delivery, slot: str) -> Delivery:
    held = state.held(slot)
    return with_corrections(delivery, held.settings.get("corrections", {}) if held else {})


def conditions_panel(
    delivery: Delivery, found: Review | None, genes: Sequence[str], slot: str
) -> None:
    """`delivery` is `corrected` already. `found` is None where it could not be reviewed."""
    conditions = delivery.conditions
    _kind_of_all(conditions, slot)
    shown = part_of("Conditions", [each.label for each in conditions], _MOST_ROWS, slot)
    for index in shown:
        _row(conditions[index], _status(conditions[index], found, index, genes), genes, slot)
    if found and len(shown) < len(conditions):
        with st.expander(f"All {len(conditions):,} conditions at a glance"):
            table(review_table(found), "How each condition was read")


def responses_panel(trials: Sequence[Trial], key: str) -> Trial | None:
    """Of one condition, which the user chooses and which is returned."""
    aimed = [trial for trial in trials if trial.targets]
    if not aimed:
        return None
    sources = len({trial.source for trial in aimed})
    aimed.sort(key=lambda trial: not trial.responses)
    labels = {trial.fingerprint: _title(trial, sources > 1) for trial in aimed}
    chosen = choose("Responses to", labels, key=f"{key}-condition") if aimed[1:] else None
    trial = next((trial for trial in aimed if trial.fingerprint == chosen), aimed[0])
    if findings := plottable(trial):
        shown = part_of("Genes to plot", [each.gene for each in findings], MOST_GENES, key)
        plot(response_chart(trial, [findings[index] for index in shown]), f"{key}-chart")
    if (rows := findings_table(trial))[1:]:
        table(rows, "Responses")
    elif trial.verdict == "failed":
        note("This perturbation failed, so it settles nothing.")
    note(
        any(finding.adjusted_p is not None for finding in findings)
        and "A response is a test at 5%, adjusted for the number of tests.",
        any(finding.perturbed for finding in findings)
        and "Effects are in standard deviations (SDs) of the controls, less any shift of the whole "
        "batch. Where samples are many, the dots are an even selection.",
        trial.group is not None
        and "The network is learned again from the samples themselves, so it may say more.",
    )
    return trial


def _title(trial: Trial, with_file: bool) -> str:
    targets = listed(trial.targets)
    label = targets if targets == trial.label else f"{targets} ({trial.label})"
    return f"{label}, in {trial.source}" if with_file and trial.label not in trial.source else label


def _correct(slot: str, conditions: Iterable[Condition], **said: Any) -> None:
    if (held := state.held(slot)) is None:
        return
    corrections = dict(held.settings.get("corrections", {}))
    corrections |= {key: corrections.get(key, {}) | said for key in map(key_of, conditions)}
    state.hold(slot, replace(held, settings={**held.settings, "corrections": corrections}))


def _kind_of_all(conditions: Sequence[Condition], slot: str) -> None:
    perturbed = [each for each in conditions if role_of(each) in PERTURBATIONS]
    if len(perturbed) < 2:
        return
    kinds = {each.perturbation for each in perturbed}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("The perturbations are all", width="content")
        st.segmented_control(
            "The perturbations are all",
            list(PERTURBATIONS),
            format_func=_ROLES.__getitem__,
            label_visibility="collapsed",
            **bound(
                f"{slot}-kind",
                kinds.pop() if len(kinds) == 1 else None,
                lambda kind: _correct(slot, perturbed if kind else (), role=kind),
            ),
        )


def _row(condition: Condition, status: str, genes: Sequence[str], slot: str) -> None:
    key, label, role = f"{slot}-{key_of(condition)!r}", plain(condition.label), role_of(condition)
    targets = condition.meaning.targets
    size = f" · {counted(condition.samples, 'sample')}" * bool(condition.samples)
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{label}**{size} · {plain(status)}")
        with st.container(horizontal=True):
            choose(
                f"Kind of {label}",
                _ROLES,
                label_visibility="collapsed",
                **bound(f"{key}-role", role, lambda new: _correct(slot, [condition], role=new)),
            )
            if role not in PERTURBATIONS:
                return
            st.multiselect(
                f"Target of {label}",
                sorted({*genes, *targets}),
                placeholder="Which gene?",
                width=230,
                select_all=False,
                label_visibility="collapsed",
                **bound(
                    f"{key}-targets",
                    list(targets),
                    lambda names: _correct(slot, [condition], targets=names),
                ),
            )
            choose(
                f"Verdict on {label}",
                _WORKED,
                disabled=not targets,
                label_visibility="collapsed",
                **bound(
                    f"{key}-worked",
                    next(word for word, said in _VERDICTS.items() if said is condition.worked),
                    lambda word: _correct(slot, [condition], worked=_VERDICTS[word]),
                ),
            )


def _status(condition: Condition, found: Review | None, index: int, genes: Sequence[str]) -> str:
    if condition.skipped:
        return "Left out"
    trial = found.trials[index] if found else None
    if found and trial is None:
        return "Recorded before, so not counted again"
    meaning = (found.delivery.conditions[index] if found else condition).meaning
    hint = near_matches(meaning.unmatched, genes)
    if not meaning.understood:
        return f"Its name matches no gene of the network.{hint}"
    outside = f". Not in the network: {listed(meaning.unmatched)}.{hint}" * bool(meaning.unmatched)
    return (verdict_text(trial) if trial else "Not checked yet") + outside
