"""From tables of measurements, perhaps of several conditions, to a project."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ragrid_core.discovery.learning import DEFAULT_METHOD, learn
from ragrid_core.discovery.preparation import prepare
from ragrid_core.discovery.study import Recipe, Study
from ragrid_core.errors import RagridError
from ragrid_core.evidence.comparing import Background, NoControlsError
from ragrid_core.evidence.conditions import Condition, Delivery, Labelling, Samples, labelled
from ragrid_core.evidence.labels import Meaning
from ragrid_core.evidence.result_files import (
    FEWEST_TO_LEARN_FROM,
    LabFile,
    TableOptions,
    conditions_of,
)
from ragrid_core.evidence.review import Review, review
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.projects.project import Project
from ragrid_core.projects.recording import recorded
from ragrid_core.projects.results_text import perturbation_notes
from ragrid_core.wording import counted, did_you_mean, listed

_CONTROL = Meaning(control=True)


@dataclass(frozen=True)
class GeneChoice:
    columns: tuple[str, ...] = ()
    """Empty for all."""
    drop: tuple[str, ...] = ()
    most_variable: int | None = None
    categorical: bool | None = None


@dataclass(frozen=True, eq=False)
class Intake:
    """What will be learned from."""

    study: Study
    notes: tuple[str, ...]
    review: Review | None = None
    """How the conditions were read, where some were perturbed."""
    options: TableOptions = TableOptions()  # noqa: RUF009
    screen: bool = False
    """Whether the rows were pooled, each being a condition of its own."""


def conditions_in(tables: Sequence[tuple[LabFile, Measurements]], how: Labelling) -> Delivery:
    """Conditions that name no gene, where none does, are taken as batches of controls."""
    genes = set(tables[0][1].names)
    conditions: list[Condition] = []
    notes: list[str] = []
    for file, table in tables:
        found, said = conditions_of(table, file, genes, how)
        conditions += found
        notes += said
    if len(conditions) == 1 and conditions[0].whole_file:
        # A lone file's name says nothing of what was done to it.
        conditions = [replace(conditions[0], meaning=Meaning() if how.perturbed else _CONTROL)]
    delivery = labelled(Delivery(tuple(conditions), tuple(notes)), how, genes)
    unknown = [i for i, each in enumerate(delivery.conditions) if not each.meaning.understood]
    understood = len(conditions) - len(unknown)
    lone_file = len(unknown) == 1 and conditions[unknown[0]].whole_file
    if lone_file and understood and not any(c.meaning.control for c in delivery.conditions):
        note = f"{conditions[unknown[0]].source} names no target, so it is taken as the controls."
    elif not understood:
        labels = listed((each.label for each in conditions), 5)
        note = (
            f"None of the conditions ({labels}) names a gene or a control, so none is taken as a "
            "perturbation. If some are, say which gene each aimed at (--perturbed LABEL=GENE)."
        )
    else:
        return delivery
    for index in unknown:
        delivery = delivery.corrected(index, meaning=_CONTROL)
    return replace(delivery, notes=(*delivery.notes, note))


def intake_of(
    delivery: Delivery, choice: GeneChoice, options: TableOptions, method: str = DEFAULT_METHOD
) -> Intake:
    used = [each for each in delivery.conditions if not each.skipped]
    if not used:
        raise RagridError("Every condition is left out. Use at least one.")
    first = max(used, key=lambda each: (each.meaning.control, each.samples))
    table = _samples(first).table
    apart = len(delivery.conditions) > 1 and max(c.samples for c in used) >= FEWEST_TO_LEARN_FROM
    labels = [""] * table.samples
    for index, each in enumerate(used):
        for row in _samples(each).rows.tolist() if _samples(each).table is table else ():
            labels[row] = str(index * apart)
    prepared = prepare(
        table,
        columns=_chosen(table, choice, options),
        required=choice.columns,
        log=options.log,
        categorical=choice.categorical,
        normalise=options.normalise,
        adjust_for=options.adjust_for,
        conditions=labels,
    )
    groups = dict(zip(prepared.labels, prepared.study.groups, strict=True))
    study = replace(prepared.study, groups=tuple(g for label, g in groups.items() if label))
    notes = [*delivery.notes, *prepared.notes]
    if not apart and any(_samples(each).table is not table for each in used):
        raise RagridError(
            f"No file has a condition of {FEWEST_TO_LEARN_FROM} samples, so they cannot be learned "
            "from apart. Put the samples in one table, with a column named perturbation."
        )
    if len(delivery.conditions) == 1 and first.meaning.control:
        return Intake(study, tuple(notes))
    if study.categorical:
        options = replace(options, log=False, normalise=False)
    if not apart:
        notes.append(
            f"No condition has {FEWEST_TO_LEARN_FROM} samples, so the links are learned from all "
            f"the rows of the {counted(len(used), 'condition')} together."
        )
        found = _review(delivery, Background(MixedGraph(study.names)), options, notes)
        return Intake(study, tuple(notes), found, options, screen=True)
    return _apart(delivery, study, options, method, notes)


def learned_project(name: str, intake: Intake, recipe: Recipe) -> Project:
    study, found = intake.study, intake.review
    level = f" at significance level {recipe.alpha:g}" if recipe.method == "pc" else ""
    origin = (
        f"Learned from {study.samples:,} samples by {recipe.method.upper()}{level}, assuming no "
        "hidden common causes and no feedback."
    )
    project = Project(
        name, learn(study, recipe), (origin, *intake.notes), study=study, recipe=recipe
    )
    if found is None or project.network.problems:
        return project
    # Conditions that could not be learned from still direct edges, by their responses.
    delivery, left = found.delivery, False
    for index, trial in enumerate(found.trials):
        if trial and trial.group and not trial.control:
            delivery = delivery.corrected(index, skipped=True)
        left |= bool(trial and trial.targets and not trial.group)
    if not left:
        return project
    graph = project.network.essential
    background = Background(graph, study=None if intake.screen else study)
    again = review(delivery, background, intake.options)
    tested = tuple(trial if trial and trial.targets else None for trial in again.trials)
    return recorded(project, replace(again, trials=tested)).with_round_finished()


def _apart(
    delivery: Delivery, study: Study, options: TableOptions, method: str, notes: list[str]
) -> Intake:
    found = _review(
        delivery, Background(MixedGraph(study.names), study=study, learns=True), options, notes
    )
    if found is None:
        raise NoControlsError(
            "There are no controls, so it cannot be checked that the perturbations worked. Add "
            "samples labelled control, or say which label marks them (--control)."
        )
    if study.categorical or method != DEFAULT_METHOD:
        trials = tuple(t and (t if t.control else replace(t, group=None)) for t in found.trials)
        if trials != found.trials:
            notes.append(
                "With categories, GES or PC, the network is learned from the controls alone, and "
                "the responses in the other conditions then direct its edges."
            )
        found = replace(found, trials=trials)
    groups = tuple(trial.group for trial in found.fresh if trial.group)
    if not groups:
        raise RagridError(
            f"There are not {FEWEST_TO_LEARN_FROM} complete control samples to learn from. Add "
            "some, or use the method BOSS on amounts, which learns from perturbed samples too."
        )
    if idle := [t.label for t in found.fresh if not t.group and not t.targets]:
        notes.append(f"Not learned from, for having too few samples: {listed(idle, 5)}.")
    notes.append(f"Each of the {counted(len(groups), 'condition')} keeps its own means.")
    return Intake(replace(study, groups=groups), tuple(notes), found, options)


def _review(
    delivery: Delivery, background: Background, options: TableOptions, notes: list[str]
) -> Review | None:
    try:
        found = review(replace(delivery, notes=()), background, options)
    except NoControlsError:
        return None
    notes += [*found.notes, *perturbation_notes(found, background.graph.vertices)]
    return found


def _chosen(table: Measurements, choice: GeneChoice, options: TableOptions) -> list[str]:
    known = [*table.names, *table.labels]
    for name in sorted(set(choice.drop).difference(known)):
        hint = did_you_mean(name, known) or " Check --drop."
        raise RagridError(f"The table has no measurements named {name}.{hint}")
    names = choice.columns or table.names
    if choice.most_variable is not None:
        ranked = table.most_variable(choice.most_variable + len(options.adjust_for))
        names = tuple(n for n in ranked if n not in options.adjust_for)[: choice.most_variable]
    return [name for name in names if name not in choice.drop]


def _samples(condition: Condition) -> Samples:
    assert isinstance(condition.data, Samples)
    return condition.data
