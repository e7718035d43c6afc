"""The subcommands that start from a graph: inspect, design and evaluate."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace

from ragrid_core.command.answers import Answer, about_graph, add_plan
from ragrid_core.command.opening import given, opened_file, with_estimation
from ragrid_core.errors import RagridError
from ragrid_core.exports.bench_sheet import bench_sheet
from ragrid_core.exports.files import save, write_file
from ragrid_core.formats.costs import read_costs
from ragrid_core.graphs.mixed import edge
from ragrid_core.projects import summary
from ragrid_core.projects.opening import file_bytes
from ragrid_core.projects.project import Project


def inspect(arguments: Namespace) -> Answer:
    opened = opened_file(arguments)
    project = with_estimation(opened.project, arguments)
    notes = [*opened.notes, *summary.conflict_notes(project)]
    answer = about_graph(project, notes, list_edges=arguments.list_edges)
    if arguments.out:
        save(project, arguments.out, with_plan=False)
    return answer


def design(arguments: Namespace) -> Answer:
    opened = opened_file(arguments)
    if arguments.budget is None and opened.reading is not None:
        raise RagridError("Say how many experiments you can afford, for example --budget 3.")
    project, notes = _aimed(opened.project, arguments), opened.notes
    costs = arguments.costs and tuple(sorted(read_costs(file_bytes(arguments.costs)).items()))
    rules = given(exclude=arguments.exclude, require=arguments.require, costs=costs)
    search = arguments.algorithm == "optimal"
    project.network.given.check_names(arguments.repeat or ())
    project = project.changed(
        constraints=replace(project.constraints, **rules),
        **given(
            budget=arguments.budget,
            algorithm=None if search else arguments.algorithm,
            repeats=arguments.repeat,
        ),
    )
    if project.round_open and (search or arguments.budget is not None or project != opened.project):
        notes.append(f"Round {project.round_number} is taken as finished: this plans the next.")
        project = project.with_round_finished()
    if search:
        project = project.with_best_plan(arguments.time_limit)
    plan = project.plan
    answer = about_graph(project, notes, list_edges=arguments.list_edges)
    add_plan(answer, project, plan, summary.headline(project))
    answer.lines += summary.small_print(project)
    keys = ("evaluations", "gap", "proven_best", "exhausted")
    answer.facts |= {key: getattr(plan, key) for key in keys}
    if arguments.out:
        save(project, arguments.out, with_plan=True)
    if sheet := arguments.bench_sheet:
        write_file(bench_sheet(project, sheet.suffix), sheet)
    return answer


def evaluate(arguments: Namespace) -> Answer:
    opened = opened_file(arguments)
    project = _aimed(opened.project, arguments).with_round_finished()
    plan = project.evaluated(arguments.targets)
    answer = about_graph(project, opened.notes, list_edges=arguments.list_edges)
    if plan.counted or plan.doubt_gain:
        worth = summary.yield_phrase(plan, project.question.focused, ending="")
    else:
        worth = f"settle {summary.gain_phrase(plan, project.question.focused)}"
    add_plan(answer, project, plan, f"On average these targets {worth}.")
    learned = project.network.learned is not None
    answer.lines.append(summary.accuracy(plan, project.estimation.samples, learned=learned))
    return answer


def _aimed(project: Project, arguments: Namespace) -> Project:
    pairs = [edge(one, other) for one, other in arguments.focus_edge or ()] or None
    focus = given(focus_genes=arguments.focus_genes, focus_edges=pairs)
    return with_estimation(project, arguments).changed(
        constraints=replace(project.constraints, **focus), **given(objective=arguments.objective)
    )
