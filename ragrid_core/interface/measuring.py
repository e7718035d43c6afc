"""Learning from the lab's tables, and recording its results."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ragrid_core.discovery.study import Perturbation, Recipe
from ragrid_core.errors import RagridError
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.result_files import LabFile, TableOptions
from ragrid_core.interface.arguments import LOG, names_of, project_of, real, whole
from ragrid_core.projects.changes import changes_sentence
from ragrid_core.projects.learning import GeneChoice
from ragrid_core.projects.summary import conflict_notes
from ragrid_core.projects.trust import firmness
from ragrid_core.projects.unattended import learn_from_files, record_files


def learn(
    *tables: Any,
    method: str = Recipe.method,
    alpha: float = Recipe.alpha,
    seed: int = Recipe.seed,
    resamples: int = Recipe.resamples,
    least_strength: float = Recipe.least_strength,
    adjust_for_factor: bool = False,
    columns: Iterable[Any] = (),
    drop: Iterable[Any] = (),
    most_variable: int | None = None,
    values: str | None = None,
    repair: bool = False,
    **reading: Any,
) -> object:
    """Learns a graph, with the support of each edge, for `design`, `record` and `list_edges`.

    Each table is a path or a pandas DataFrame. The keywords are the flags of `ragrid learn`, with
    underscores for hyphens; `reading` takes those of `record`. Notes go to the `ragrid_core`
    logger, and a shared factor is logged as a warning. The result is opaque.
    """
    if values not in (None, "amounts", "categories"):
        raise RagridError(f"The values cannot be {values}. Choose amounts or categories.")
    choice = GeneChoice(
        names_of(columns),
        names_of(drop),
        None if most_variable is None else whole(most_variable, "most_variable"),
        None if values is None else values == "categories",
    )
    recipe = Recipe(
        method=method,
        alpha=real(alpha, "significance level"),
        seed=whole(seed, "seed"),
        resamples=whole(resamples, "resamples"),
        least_strength=real(least_strength, "least strength"),
        adjust_for_factor=bool(adjust_for_factor),
    )
    done = learn_from_files(_files(tables), *_reading(**reading), choice, recipe, LOG.warning)
    project = done.project
    if repair:
        project = project.changed(network=project.network.repaired())
    for note in filter(None, (*done.notes, *project.network.repairs, firmness(project))):
        LOG.info("%s", note)
    return project


def record(
    graph: Any, *tables: Any, rename: Mapping[Any, Any] | None = None, **reading: Any
) -> object:
    """The graph after one more round, whose results are in the tables. `graph` is not changed.

    `graph` is anything that `design` takes, and each table is a path or a pandas DataFrame. The
    keywords are the flags of `ragrid record`: `condition_column`, `control`, `perturbed` (a gene,
    or a mapping from labels to genes), `perturbation`, `worked`, `failed`, `log`, `normalise`,
    `adjust_for`, `genes_in_rows`, `sheet`, `encoding` and `rename` (from the tables' names to the
    graph's). A contradiction is logged as a warning.
    """
    before = project_of(graph)[0]
    renames = {str(name): str(gene) for name, gene in (rename or {}).items()}
    done = record_files(before, _files(tables), *_reading(**reading), renames, LOG.warning)
    project = done.project.with_round_finished()
    for note in done.notes:
        LOG.info("%s", note)
    if project != before:
        LOG.info("%s", changes_sentence(project, len(project.rounds) - 1))
    for note in conflict_notes(project):
        LOG.warning("%s", note)
    return project


def _files(tables: Iterable[Any]) -> list[LabFile]:
    files = []
    for table in tables:
        if isinstance(table, list | tuple) and not any(isinstance(t, list | tuple) for t in table):
            files += _files(table)
        elif isinstance(table, str | PathLike):
            files.append(LabFile(Path(table).name, Path(table)))
        elif hasattr(table, "columns") and hasattr(table, "iloc"):
            files.append(LabFile("table", table))
        else:
            raise RagridError(
                f"Cannot read a {type(table).__name__}. Give a path or a pandas DataFrame."
            )
    if not files:
        raise RagridError("Give at least one table: a path or a pandas DataFrame.")
    return [
        file if isinstance(file.source, Path) else LabFile(f"table {number}", file.source)
        for number, file in enumerate(files, 1)
    ]


def _reading(
    *,
    condition_column: str | None = None,
    control: Iterable[Any] = (),
    perturbed: Iterable[Any] = (),
    perturbation: Perturbation = "knockout",
    worked: Iterable[Any] = (),
    failed: Iterable[Any] = (),
    log: bool = False,
    normalise: bool = False,
    adjust_for: Iterable[Any] = (),
    genes_in_rows: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> tuple[Labelling, TableOptions]:
    if isinstance(perturbed, Mapping):
        perturbed = [f"{label}={g}" for label, genes in perturbed.items() for g in names_of(genes)]
    how = Labelling(
        condition_column,
        names_of(control),
        names_of(perturbed),
        perturbation,
        names_of(worked),
        names_of(failed),
    )
    return how, TableOptions(sheet, encoding, genes_in_rows, log, normalise, names_of(adjust_for))
