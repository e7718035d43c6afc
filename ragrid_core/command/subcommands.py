"""What each subcommand does, and what it has to say."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from ragrid_core.discovery import learning
from ragrid_core.discovery.preparation import TooManyGenesError, UnusableColumnsError, prepare
from ragrid_core.equivalence.sampling import check_estimation
from ragrid_core.errors import InvalidGraphError, RagridError
from ragrid_core.exports.files import check_extension, export, graph_file
from ragrid_core.formats.costs import read_costs
from ragrid_core.formats.measurements.samples import read_measurements
from ragrid_core.formats.networks.door import OPTIONS
from ragrid_core.formats.networks.writing import WRITERS
from ragrid_core.graphs.mixed import edge
from ragrid_core.planning.plan import Plan
from ragrid_core.projects import summary
from ragrid_core.projects.opening import file_bytes, learned_project, open_path
from ragrid_core.projects.project import Project
from ragrid_core.wording import big_number, digits


@dataclass
class Answer:
    facts: dict[str, Any]
    lines: list[str]
    notes: list[str]


def inspect(arguments: Namespace) -> Answer:
    project, notes, _ = _opened(arguments)
    answer = _about_graph(project, notes)
    _write(project, arguments.out, with_plan=False)
    return answer


def design(arguments: Namespace) -> Answer:
    project, notes, saved = _opened(arguments)
    if arguments.budget is None and not saved:
        raise RagridError("Say how many experiments you can afford, for example --budget 3.")
    costs = arguments.costs and tuple(sorted(read_costs(file_bytes(arguments.costs)).items()))
    rules = _given(exclude=arguments.exclude, require=arguments.require, costs=costs)
    search = arguments.algorithm == "optimal"
    project = project.changed(
        constraints=replace(project.constraints, **rules),
        **_given(budget=arguments.budget, algorithm=None if search else arguments.algorithm),
    )
    if search:
        project = project.with_best_plan(arguments.time_limit)
    plan = project.plan
    answer = _about_plan(project, plan, notes, summary.headline(project))
    answer.lines += summary.small_print(project)
    answer.facts |= {
        "evaluations": plan.evaluations,
        "gap": plan.gap,
        "proven_best": plan.proven_best,
        "exhausted": plan.exhausted,
    }
    _write(project, arguments.out, with_plan=True)
    return answer


def evaluate(arguments: Namespace) -> Answer:
    project, notes, _ = _opened(arguments)
    plan = project.evaluated(arguments.targets)
    gain = summary.gain_phrase(plan, project.question.focused)
    answer = _about_plan(project, plan, notes, f"On average these targets settle {gain}.")
    answer.lines.append(summary.accuracy(plan, project.estimation.samples))
    return answer


def learn(arguments: Namespace) -> Answer:
    check_extension(arguments.out.suffix)
    table = read_measurements(
        file_bytes(arguments.file),
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        genes_in_rows=arguments.genes_in_rows,
    )
    columns = arguments.columns or table.names
    if arguments.most_variable is not None:
        columns = table.most_variable(arguments.most_variable)
    if unknown := sorted(set(arguments.drop or ()) - set(table.names)):
        raise RagridError(f"The table has no measurements named {unknown[0]}. Check --drop.")
    hint = " If each row is a gene, add --genes-in-rows." if table.looks_transposed else ""
    try:
        observations = prepare(
            table,
            columns=[name for name in columns if name not in (arguments.drop or ())],
            log=arguments.log,
            categorical=arguments.values and arguments.values == "categories",
        )
    except UnusableColumnsError as error:
        raise RagridError(f"{error} Use --drop to leave genes out.{hint}") from None
    except TooManyGenesError as error:
        raise RagridError(f"{error} Use --columns or --most-variable.{hint}") from None
    project = learned_project(
        arguments.file.name, observations, arguments.method, arguments.alpha, arguments.seed or 0
    )
    if arguments.repair:
        project = project.changed(network=project.network.repaired())
    project = _with_estimation(project, arguments)
    notes = [*table.notes, *project.notes, learning.ASSUMPTIONS + hint]
    if project.network.problems and arguments.out.suffix.lower() != ".html":
        # The search may have been long, so its result is kept even though it needs repair.
        _write(project, arguments.out, with_plan=False)
        faults = " ".join(problem.message for problem in project.network.problems)
        raise InvalidGraphError(
            f"{faults} The graph was saved as learned: use {arguments.out} with --repair."
        )
    answer = _about_graph(project, notes)
    _write(project, arguments.out, with_plan=False)
    return answer


SUBCOMMANDS: dict[str, Callable[[Namespace], Answer]] = {
    command.__name__: command for command in (inspect, design, evaluate, learn)
}


def _given(**values: Any) -> dict[str, Any]:
    """The flags that were used, so that a saved project's own settings stand for the rest."""
    used = {key: value for key, value in values.items() if value is not None}
    return {k: tuple(dict.fromkeys(v)) if isinstance(v, list) else v for k, v in used.items()}


def _with_estimation(project: Project, arguments: Namespace) -> Project:
    flags = _given(sampler=arguments.sampler, samples=arguments.samples, seed=arguments.seed)
    project = project.changed(estimation=replace(project.estimation, **flags))
    check_estimation(**asdict(project.estimation))
    return project


def _opened(arguments: Namespace) -> tuple[Project, list[str], bool]:
    """The project, notes on how it was read, and whether it was a saved one."""
    flags = vars(arguments)
    if flags.get("out"):
        check_extension(arguments.out.suffix)
    options = {
        option: "\t".join(value) if isinstance(value, list) else value
        for option in OPTIONS
        if (value := flags[option]) is not None
    }
    opened = open_path(arguments.file, options, arrows=arguments.arrows, repair=arguments.repair)
    project = _with_estimation(opened.project, arguments)
    pairs = [edge(one, other) for one, other in flags.get("focus_edge") or ()] or None
    focus = _given(focus_genes=flags.get("focus_genes"), focus_edges=pairs)
    project = project.changed(constraints=replace(project.constraints, **focus))
    if project.network.problems:
        # How the file was read is often the cause.
        faults = " ".join(problem.message for problem in project.network.problems)
        raise InvalidGraphError(
            " ".join([faults, *opened.hints, "Correct the graph, or add --repair."])
        )
    return project, opened.notes, opened.reading is None


def _about_graph(project: Project, notes: list[str]) -> Answer:
    network = project.network
    counts = summary.Counts.of(network, project.knowledge.essential)
    repairs = list(map(str, network.all_repairs))
    facts = asdict(counts) | {
        "class_size": digits(counts.class_size),
        "repaired": bool(network.all_repairs),
        "repairs": repairs,
    }
    line = (
        f"{counts.vertices:,} vertices, {counts.directed:,} directed and {counts.undirected:,} "
        f"undirected edges. Possible DAGs: {big_number(counts.class_size)}."
    )
    notes = [*notes, summary.meaning(network), summary.repair_note(network), *repairs]
    return Answer(facts, [line], list(filter(None, notes)))


def _about_plan(project: Project, plan: Plan, notes: list[str], headline: str) -> Answer:
    answer = _about_graph(project, notes)
    keys = "targets gain ratio curve exact standard_error interval biased counted cost"
    answer.facts |= {key: getattr(plan, key) for key in keys.split()}
    table = summary.plan_table(project, plan) if plan.targets else []
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    rows = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    answer.lines += [headline, *rows]
    return answer


def _write(project: Project, path: Path | None, *, with_plan: bool) -> None:
    if path is None:
        return
    extension = path.suffix.lower()
    graph_only = extension in WRITERS and not with_plan
    data = graph_file(project, extension) if graph_only else export(project, extension)
    try:
        path.write_bytes(data)
    except OSError as error:
        raise RagridError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
