"""The subcommands that read the lab's tables: learn and record."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import fields
from typing import Any, TypeVar

from ragrid_core.command.answers import Answer, about_graph, aligned
from ragrid_core.command.opening import given, opened_file, with_estimation
from ragrid_core.discovery.study import Recipe
from ragrid_core.errors import InvalidGraphError, RagridError
from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.result_files import LabFile, TableOptions
from ragrid_core.evidence.review import Review
from ragrid_core.exports.files import check_destination, save
from ragrid_core.projects import results_text, summary
from ragrid_core.projects.changes import changes_in, changes_sentence
from ragrid_core.projects.learning import GeneChoice
from ragrid_core.projects.unattended import learn_from_files, record_files

TABLE_OPTIONS = ("sheet", "encoding")
"""In `record`, these reading flags are the tables' and not the graph's."""
_MOST_CONDITIONS_SHOWN = 60

_Settings = TypeVar("_Settings", Labelling, TableOptions, GeneChoice, Recipe)


def learn(arguments: Namespace) -> Answer:
    check_destination(arguments.out)
    categorical = arguments.values and arguments.values == "categories"
    done = learn_from_files(
        _files(arguments),
        _from_flags(Labelling, arguments),
        _from_flags(TableOptions, arguments),
        _from_flags(GeneChoice, arguments, categorical=categorical),
        _from_flags(Recipe, arguments),
        _tell,
    )
    project = done.project
    if arguments.repair:
        project = project.changed(network=project.network.repaired())
    project = with_estimation(project, arguments)
    if project.network.problems and arguments.out.suffix.lower() not in (".html", ".svg"):
        # The search may have been long, so its result is kept even though it needs repair.
        save(project, arguments.out, with_plan=False)
        faults = " ".join(problem.message for problem in project.network.problems)
        raise InvalidGraphError(
            f"{faults} The graph was saved as learned: use {arguments.out} with --repair."
        )
    answer = about_graph(project, list(done.notes), list_edges=arguments.list_edges)
    answer.facts["shared_factor"] = done.shared_factor
    if done.review is not None:
        answer.lines += _add_conditions(answer, done.review)
    save(project, arguments.out, with_plan=False)
    return answer


def record(arguments: Namespace) -> Answer:
    opened = opened_file(arguments, but=TABLE_OPTIONS)
    before = with_estimation(opened.project, arguments)
    done = record_files(
        before,
        _files(arguments),
        _from_flags(Labelling, arguments),
        _from_flags(TableOptions, arguments),
        dict(map(_renaming, arguments.rename or ())),
        _tell,
    )
    assert done.review is not None
    project = done.project if arguments.keep_open else done.project.with_round_finished()
    answer = about_graph(project, [*opened.notes, *done.notes], list_edges=arguments.list_edges)
    conflicts = project.knowledge.conflicts
    answer.facts["conflicts"] = list(map(summary.conflict_sentence, conflicts))
    if project == before:
        answer.facts["changes"] = None
        change = "Nothing was recorded: the project has these results already."
    else:
        last = len(project.rounds) - 1
        answer.facts["changes"] = changes_in(project, last).by_kind
        change = changes_sentence(project, last)
    shown = _add_conditions(answer, done.review)
    answer.lines = [*shown, change, *summary.conflict_notes(project), *answer.lines]
    save(project, arguments.out, with_plan=False)
    return answer


def _renaming(text: str) -> tuple[str, str]:
    name, _, gene = text.partition("=")
    if not name or not gene:
        raise RagridError(f"Cannot rename “{text}”. Write NAME=GENE, with the file's name first.")
    return name, gene


def _files(arguments: Namespace) -> list[LabFile]:
    return [LabFile(path.name, path) for path in arguments.tables]


def _from_flags(kind: type[_Settings], arguments: Namespace, **others: Any) -> _Settings:
    """Each field is named as its flag is."""
    flags = {field.name: vars(arguments).get(field.name) for field in fields(kind)}
    return kind(**given(**flags | others))


def _tell(sentence: str) -> None:
    print(sentence, file=sys.stderr, flush=True)


def _add_conditions(answer: Answer, found: Review) -> list[str]:
    """Adds them to the facts, and gives them as lines."""
    answer.facts["conditions"] = results_text.condition_records(found)
    table = results_text.review_table(found)
    lines = aligned(table[: _MOST_CONDITIONS_SHOWN + 1])
    hidden = len(table) - len(lines)
    return [*lines, f"... and {hidden:,} more, which --json lists." * bool(hidden)]
