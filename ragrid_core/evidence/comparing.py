"""What each condition is compared with: its own controls, the project's, or the other rows."""

from __future__ import annotations

import shlex
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ragrid_core.discovery.block import Block
from ragrid_core.discovery.study import Group, Study
from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Answers, Condition, Differential, Samples
from ragrid_core.evidence.imbalance import unlike_columns
from ragrid_core.evidence.readouts import DifferentialReadout, SampleReadout, Slopes
from ragrid_core.evidence.responses import Evidence
from ragrid_core.evidence.result_files import FEWEST_TO_LEARN_FROM, TableOptions
from ragrid_core.evidence.shifts import Controls, Floats, Shifts, against_the_rest
from ragrid_core.evidence.values import HeldSamples, on_own_scale, on_study_scale
from ragrid_core.graphs.mixed import Edge, MixedGraph
from ragrid_core.lazy import cached_property
from ragrid_core.wording import counted, listed, near_matches

_FEWEST_IN_A_SCREEN = 5
_FEWEST_CONTROLS = 2


class NoControlsError(RagridError):
    """There is nothing to compare perturbed samples with."""


@dataclass(frozen=True, eq=False)
class Background:
    """What the project knows when results arrive."""

    graph: MixedGraph
    given_arrows: frozenset[Edge] = frozenset()
    study: Study | None = None
    """For its genes and its scale."""
    groups: tuple[Group, ...] = ()
    """All the samples that were learned from."""
    fingerprints: frozenset[str] = frozenset()
    learns: bool = False
    """Whether new samples can be learned from."""


class Comparisons:
    def __init__(
        self, conditions: Mapping[int, Condition], background: Background, options: TableOptions
    ) -> None:
        self._conditions, self._background = conditions, background
        self._by_source: dict[str, Controls | None] = {}
        self._notes: dict[str, None] = {}
        samples = {i: c.data for i, c in conditions.items() if isinstance(c.data, Samples)}
        study, values = background.study, list[Floats]()
        genes = list(study.names) if study else []
        self._check_names()
        self._check_balance(
            samples, {*options.adjust_for, *(study.scale.adjusted_for if study else ())}
        )
        if samples and study:
            values = on_study_scale(study, list(samples.values()), options)
        elif samples:
            wanted = {name for index in samples for name in self._involved(index)}
            genes, values = on_own_scale(wanted, list(samples.values()), options)
        elif options.log or options.normalise or options.adjust_for:
            raise RagridError(
                "Logs, normalising and adjusting apply to tables of samples, and these files hold "
                "results that were worked out already. Leave those settings off."
            )
        self._place = {name: index for index, name in enumerate(genes)}
        self._values = dict(zip(samples, values, strict=True))
        held = HeldSamples([group.block for group in background.groups] if samples else [])
        self._new = {index: held.new_among(own) for index, own in self._values.items()}

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self._notes)

    def all_held(self, index: int) -> bool:
        return index in self._new and 10 * len(self._new[index]) <= len(self._values[index])

    def learnable(self, index: int) -> Block | None:
        if not self._background.learns or index not in self._new:
            return None
        values = self._new[index]
        complete = values[(np.abs(values) < 1e30).all(axis=1)]
        if len(complete) >= FEWEST_TO_LEARN_FROM:
            return Block.of(complete[np.lexsort(complete.T[:20])])
        if not self._conditions[index].meaning.control:
            self._notes[
                f"A condition is learned from only if it has {FEWEST_TO_LEARN_FROM} samples with "
                "every gene of the project measured. In the others, responses direct the edges."
            ] = None
        return None

    def evidence(self, index: int) -> Evidence | None:
        condition = self._conditions[index]
        if isinstance(condition.data, Answers) or not condition.meaning.targets:
            return None
        if isinstance(condition.data, Differential):
            return DifferentialReadout(condition.data, self._slopes_in_logs)
        values, controls = self._values[index], self._controls(condition.source)
        if controls is None:
            rest = np.vstack([other for i, other in self._values.items() if i != index])
            return SampleReadout(values, rest, self._screen[index], Slopes(self._place))
        involved = [self._place[name] for name in self._involved(index) if name in self._place]
        study = self._background.study
        slopes = Slopes(self._place, None if study and study.categorical else controls)
        shifts = controls.shifts(values, involved)
        if shifts.broad:
            self._notes[
                f"Most genes moved a long way in {condition.label}. That is taken as real; if it "
                "was measured apart from its controls, it may be a batch effect instead."
            ] = None
        return SampleReadout(values, controls.reference, shifts, slopes)

    def _involved(self, index: int) -> set[str]:
        targets = self._conditions[index].meaning.targets
        return {name for t in targets for name in (t, *self._adjacent.get(t, ()))}

    @cached_property
    def _adjacent(self) -> dict[str, list[str]]:
        return self._background.graph.skeleton().neighbours

    @cached_property
    def _project_controls(self) -> list[Floats]:
        return [g.block.values.astype(float) for g in self._background.groups if g.control]

    def _controls(self, source: str) -> Controls | None:
        own = [i for i in self._values if self._conditions[i].meaning.control]
        near = [index for index in own if self._conditions[index].source == source]
        key = source if near else ""
        if key not in self._by_source:
            self._by_source[key] = self._chosen_controls(own, near or own)
        return self._by_source[key]

    def _chosen_controls(self, own: list[int], near: list[int]) -> Controls | None:
        batches = [*self._project_controls, *(self._new[i] for i in own if len(self._new[i]))]
        if sum(len(batch) - 1 for batch in batches) < _FEWEST_CONTROLS - 1:
            if len(self._values) < _FEWEST_IN_A_SCREEN:
                raise NoControlsError(
                    "There are no controls to compare these samples with. Add two or more samples "
                    "labelled control, or say which label marks them (--control)."
                )
            self._notes[
                f"There are too few controls, so each of the {len(self._values):,} conditions is "
                "compared with the others."
            ] = None
            return None
        if not near:
            self._notes[
                "These results have no controls, so they are compared with the project's own."
            ] = None
        reference = [self._values[index] for index in near] or self._project_controls
        return Controls(np.vstack(reference), batches)

    @cached_property
    def _screen(self) -> dict[int, Shifts]:
        return dict(zip(self._values, against_the_rest(list(self._values.values())), strict=True))

    @cached_property
    def _slopes_in_logs(self) -> Slopes:
        study, batches = self._background.study, self._project_controls
        if study is None or study.scale.log_offsets is None or not batches:
            return Slopes({})
        place = {name: index for index, name in enumerate(study.names)}
        return Slopes(place, Controls(batches[0], batches), study.scale.spreads)

    def _check_names(self) -> None:
        genes = self._background.graph.vertices
        by_source: dict[str, set[str]] = {}
        for index, condition in self._conditions.items():
            data = condition.data
            if isinstance(data, Answers):
                self._note_strangers(index, data)
            elif isinstance(data, Differential):
                by_source.setdefault(condition.source, set()).update(data.comparison.genes)
            elif condition.source not in by_source:
                by_source[condition.source] = set(data.table.names)
        for source, names in by_source.items():
            missing = [name for name in genes if name not in names]
            hints = near_matches(missing, names.difference(genes))
            if missing and len(missing) == len(genes):
                raise RagridError(
                    f"{source} has none of the network's genes: it has {listed(sorted(names), 3)}, "
                    f"and the network has {listed(genes, 3)}.{hints} Use the same names in both."
                )
            if missing:
                lacks = counted(len(missing), "gene")
                self._notes[
                    f"{source} lacks {lacks} of the network: {listed(missing, 5)}.{hints}"
                ] = None

    def _check_balance(self, samples: Mapping[int, Samples], adjusted: set[str]) -> None:
        conditions = self._conditions
        controls = [data for index, data in samples.items() if conditions[index].meaning.control]
        unlike = {
            conditions[index].label: columns
            for index, data in samples.items()
            if conditions[index].meaning.targets
            and (columns := unlike_columns(data, controls, adjusted))
        }
        if columns := list(dict.fromkeys(name for each in unlike.values() for name in each)):
            self._notes[
                f"The samples of {listed(unlike, 3)} differ from the controls in "
                f"{listed(columns, 3)}, which can pass for a response. Adjust for that "
                f"(--adjust-for {shlex.join(columns)})."
            ] = None

    def _note_strangers(self, index: int, answers: Answers) -> None:
        involved, condition = self._involved(index), self._conditions[index]
        strangers = [gene for gene, _ in answers.responses if gene not in involved]
        if strangers and condition.meaning.targets:
            self._notes[
                f"Not used, as the network does not link them to {condition.label}: "
                f"{listed(strangers)}.{near_matches(strangers, involved)}"
            ] = None
