"""Uploaded measurements that wait to be learned from, and the choices made about them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from typing import Any, TypeVar

import streamlit as st

from pages.shared import state
from pages.shared.controls import bound, choose
from ragrid_core.discovery import learning
from ragrid_core.discovery.factors import SharedFactor, shared_factor
from ragrid_core.discovery.study import Recipe
from ragrid_core.errors import ReadError
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_samples
from ragrid_core.formats.measurements.samples import Measurements, OrientationError
from ragrid_core.projects.learning import GeneChoice, Intake, conditions_in, intake_of
from ragrid_core.projects.trust import STRENGTH, SUPPORT
from ragrid_core.wording import counted

SLOT = "measurements"
_KINDS = {"": "Judge from the table", "amounts": "Amounts", "categories": "Categories"}
_MOST_NAMES_LISTED = 5000
_Value = TypeVar("_Value")
Tables = list[tuple[LabFile, Measurements]]


@dataclass(frozen=True)
class Choices:
    sheet: str | None = None
    genes_in_rows: bool | None = None
    log: bool = False
    normalise: bool = False
    adjust_for: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    drop: tuple[str, ...] = ()
    most_variable: int | None = None
    kind: str = ""
    method: str = Recipe.method
    alpha: float = Recipe.alpha
    seed: int = Recipe.seed
    resamples: int = Recipe.resamples
    least_strength: float = Recipe.least_strength
    adjust_for_factor: bool = Recipe.adjust_for_factor

    @property
    def recipe(self) -> Recipe:
        return Recipe(**{each.name: getattr(self, each.name) for each in fields(Recipe)})

    @property
    def options(self) -> TableOptions:
        return TableOptions(
            self.sheet, None, self.genes_in_rows, self.log, self.normalise, self.adjust_for
        )

    @property
    def genes(self) -> GeneChoice:
        categorical = self.kind == "categories" if self.kind else None
        return GeneChoice(self.columns, self.drop, self.most_variable, categorical)


class Upload:
    """The files and choices are kept with the work. What is made from them lasts for the visit."""

    def __init__(self, held: state.Held) -> None:
        self.held = held
        given: dict[str, Any] = {
            each.name: tuple(value) if isinstance(value, list) else value
            for each in fields(Choices)
            if (value := held.settings.get(each.name)) is not None
        }
        self.choices = Choices(**given)
        self._made: dict[str, tuple[object, Any]] = st.session_state.setdefault("made", {})

    @classmethod
    def current(cls) -> Upload | None:
        held = state.held(SLOT)
        return None if held is None else cls(held)

    @property
    def name(self) -> str:
        first, others = self.held.files[0][0], len(self.held.files) - 1
        return f"{first} and {counted(others, 'other file')}" if others else first

    def set(self, **changes: Any) -> None:
        """From the choices as they stand, since several widgets may change in one run."""
        if (now := Upload.current()) is not None:
            changed = asdict(replace(now.choices, **changes))
            plain = {k: list(v) if isinstance(v, tuple) else v for k, v in changed.items()}
            state.hold(SLOT, replace(now.held, settings={**now.held.settings, **plain}))

    def turn(self, genes_in_rows: bool) -> None:
        self.reread(genes_in_rows=genes_in_rows)

    def reread(self, **changes: Any) -> None:
        self.set(**changes, columns=(), drop=(), adjust_for=(), most_variable=None)

    def bound(self, choice: str) -> dict[str, Any]:
        value = getattr(self.choices, choice)
        shown = list(value) if isinstance(value, tuple) else value
        return bound(f"learning-{choice}", shown, lambda new: self.set(**{choice: new}))

    def tables(self) -> Tables:
        def read() -> Tables:
            tables: Tables = []
            for file in (LabFile(*each) for each in self.held.files):
                known = tables[0][1].names if tables else ()
                try:
                    tables.append((file, read_samples(file, Labelling(), options, known)))
                except ReadError as error:
                    if isinstance(error, OrientationError) or len(self.held.files) == 1:
                        raise
                    raise ReadError(f"{file.name}: {error}") from None
            return tables

        options = TableOptions(self.choices.sheet, None, self.choices.genes_in_rows)
        return self._once("tables", (self.held.files, options), read)

    def intake(self) -> Intake:
        choices, tables = self.choices, self.tables()
        settings = choices.genes, choices.options, choices.method
        return self._once(
            "intake",
            (tables, settings),
            lambda: intake_of(conditions_in(tables, Labelling()), *settings),
        )

    def shared_factor(self) -> SharedFactor | None:
        intake = self.intake()
        return self._once("factor", intake, lambda: shared_factor(intake.study))

    @property
    def last_tables(self) -> Tables | None:
        tables: Tables | None = self._made.get("tables", (None, None))[1]
        return tables

    @property
    def last_intake(self) -> Intake | None:
        intake: Intake | None = self._made.get("intake", (None, None))[1]
        return intake

    def release(self) -> None:
        self._made.clear()

    def _once(self, step: str, inputs: object, make: Callable[[], _Value]) -> _Value:
        if step not in self._made or self._made[step][0] != inputs:
            self._made.pop(step, None)
            self._made[step] = inputs, make()
        value: _Value = self._made[step][1]
        return value


def scale_settings(upload: Upload, read: Measurements) -> None:
    choices = upload.choices
    if len(read.sheets) > 1:
        sheet = bound("sheet", read.sheet, lambda name: upload.reread(sheet=name))
        st.selectbox("Sheet or layer", read.sheets, **sheet)
    if read.looks_like_counts or choices.normalise:
        st.toggle(
            "Normalise counts (advised: these look like counts)",
            help="Scales every sample to the same total, and takes logs. Otherwise, samples that "
            "were sequenced more deeply make all genes seem linked.",
            **upload.bound("normalise"),
        )
    if not choices.normalise:
        advised = read.looks_skewed and not read.looks_like_counts
        advice = " (advised: these values are skewed)" * advised
        st.toggle(f"Take logs{advice}", **upload.bound("log"))


def more_settings(upload: Upload, read: Measurements) -> None:
    choices = upload.choices
    names = read.names
    if len(names) > _MOST_NAMES_LISTED:
        names = read.most_variable(_MOST_NAMES_LISTED)
    with st.expander("Choose genes, adjustments and method"):
        st.number_input(
            "Only this many of the most variable genes",
            min_value=2,
            value=None,
            placeholder="All",
            **upload.bound("most_variable"),
        )
        for label, choice, offered, empty in (
            ("Genes to use", "columns", names, "All"),
            ("Genes to leave out", "drop", names, "None"),
            ("Adjust for columns, such as batch", "adjust_for", (*read.labels, *names), "None"),
        ):
            st.multiselect(
                label,
                list(dict.fromkeys((*filter(None, offered), *getattr(choices, choice)))),
                placeholder=empty,
                select_all=False,
                accept_new_options=len(names) < len(read.names),
                disabled=choice == "columns" and choices.most_variable is not None,
                **upload.bound(choice),
            )
        st.number_input(
            "Least strength of a link",
            0.0,
            0.99,
            step=0.01,
            format="%g",
            help=f"{STRENGTH} With thousands of samples, 0.02 removes most false links.",
            **upload.bound("least_strength"),
        )
        st.number_input(
            "Resamples",
            0,
            learning.MOST_RESAMPLES,
            step=10,
            help=SUPPORT,
            **upload.bound("resamples"),
        )
        choose("Method", learning.METHODS, **upload.bound("method"))
        if choices.method == "pc":
            st.number_input(
                "Significance level", 0.0001, 0.5, step=0.01, format="%g", **upload.bound("alpha")
            )
        choose("The values are", _KINDS, **upload.bound("kind"))
        st.number_input("Seed", 0, 2**31, **upload.bound("seed"))
