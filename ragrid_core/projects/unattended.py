"""Learning and recording in one go, for the command and for Python, which cannot be asked."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from ragrid_core.discovery import learning
from ragrid_core.discovery.factors import shared_factor
from ragrid_core.discovery.preparation import UnusableColumnsError
from ragrid_core.discovery.sizes import TooManyGenesError
from ragrid_core.discovery.study import Recipe
from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.renaming import likely_aliases, renamed, unpaired
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_results, read_samples
from ragrid_core.evidence.review import Review
from ragrid_core.formats.measurements.samples import Measurements
from ragrid_core.projects import recording
from ragrid_core.projects.learning import GeneChoice, conditions_in, intake_of, learned_project
from ragrid_core.projects.project import Project
from ragrid_core.projects.results_text import perturbation_notes
from ragrid_core.projects.trust import SUPPORT

_LONG_SECONDS = 10
_MOST_GUESSES = 12


@dataclass(frozen=True, eq=False)
class Done:
    project: Project
    notes: tuple[str, ...]
    review: Review | None
    shared_factor: bool = False


def learn_from_files(
    files: Sequence[LabFile],
    how: Labelling,
    options: TableOptions,
    choice: GeneChoice,
    recipe: Recipe,
    tell: Callable[[str], None],
) -> Done:
    """`tell` gets what should be known before the wait."""
    tables = _tables(files, how, options, choice)
    first = tables[0][1]
    turn = " If each row is a gene, add --genes-in-rows." * first.looks_transposed
    try:
        intake = intake_of(conditions_in(tables, how), choice, options, recipe.method)
        learning.check(intake.study, recipe)
    except UnusableColumnsError as error:
        raise RagridError(f"{error} Use --drop to leave genes out.{turn}") from None
    except TooManyGenesError as error:
        raise RagridError(
            f"{error} Use --columns, or --most-variable {error.most}.{turn}"
        ) from None
    if first.looks_like_counts and not options.normalise and not intake.study.categorical:
        tell("These look like raw counts. To scale them by library size, add --normalise.")
    factor = None if recipe.adjust_for_factor else shared_factor(intake.study)
    if factor is not None:
        tell(
            f"{factor.sentence} Name the column that measures it (--adjust-for), or else use "
            "--adjust-for-factor."
        )
    skip = " --resamples 0 is quicker, but gives no support." * bool(recipe.resamples)
    _tell_time(learning.seconds_for(intake.study, recipe), skip, tell)
    project = learned_project(files[0].name, intake, recipe)
    read = (
        f"{file.name}: {note}" if len(files) > 1 else note
        for file, table in tables
        for note in table.notes
    )
    notes = (*read, *project.notes, learning.ASSUMPTIONS + turn, SUPPORT * bool(recipe.resamples))
    if factor is not None:
        project = replace(project, notes=(*project.notes, factor.sentence))
    return Done(project, notes, intake.review, factor is not None)


def record_files(
    project: Project,
    files: Sequence[LabFile],
    how: Labelling,
    options: TableOptions,
    renames: Mapping[str, str],
    tell: Callable[[str], None],
) -> Done:
    """The round is left open. `renames` go from the files' names to the network's."""
    genes = project.network.given.vertices
    project.network.given.check_names(renames.values())
    delivery = read_results(files, set(genes), how, options)
    delivery = renamed(delivery, {gene: name for name, gene in renames.items()})
    if guesses := likely_aliases(*unpaired(delivery, genes)):
        flags = shlex.join(f"{name}={gene}" for gene, name in list(guesses.items())[:_MOST_GUESSES])
        tell(f"The files seem to have other names for some genes. If so, add --rename {flags}")
    found = recording.reviewed(project, delivery, options)
    recording.check_usable(project, found)
    _tell_time(recording.seconds_to_record(project, found), "", tell)
    notes = (*found.notes, *perturbation_notes(found, genes))
    return Done(recording.recorded(project, found), notes, found)


def _tables(
    files: Sequence[LabFile], how: Labelling, options: TableOptions, choice: GeneChoice
) -> list[tuple[LabFile, Measurements]]:
    tables: list[tuple[LabFile, Measurements]] = []
    for file in files:
        # The first table shows which way up the others lie.
        known = tables[0][1].names if tables else choice.columns
        try:
            tables.append((file, read_samples(file, how, options, known, choice.most_variable)))
        except RagridError as error:
            if len(files) == 1:
                raise
            raise RagridError(f"{file.name}: {error}") from None
    return tables


def _tell_time(seconds: float, advice: str, tell: Callable[[str], None]) -> None:
    if seconds >= _LONG_SECONDS:
        wait = (
            f"{seconds / 60:.0f} minutes" if seconds > 90 else f"{round(seconds, -1):.0f} seconds"
        )
        tell(f"Learning will take roughly {wait}.{advice}")
