"""The flags. They are public: once released, none changes its meaning."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ragrid_core.command import measuring, planning
from ragrid_core.command.answers import Answer
from ragrid_core.command.dashboard import add_dashboard_flags
from ragrid_core.discovery.learning import METHODS
from ragrid_core.discovery.study import Recipe
from ragrid_core.equivalence.sampling import SAMPLERS
from ragrid_core.evidence.conditions import PERTURBATIONS
from ragrid_core.exports.files import EXTENSIONS
from ragrid_core.formats.networks.door import OPTIONS
from ragrid_core.planning.design import ALGORITHMS, DEFAULT_TIME_LIMIT
from ragrid_core.projects.opening import ARROW_READINGS
from ragrid_core.projects.project import OBJECTIVES

_MANY: dict[str, Any] = {"nargs": "+", "action": "extend"}


def parser() -> ArgumentParser:
    # An abbreviation that works today could clash with a flag added later.
    root = ArgumentParser(
        prog="ragrid",
        allow_abbrev=False,
        description="Choose the experiments that reveal the most causal directions. With no "
        "command, opens the dashboard.",
    )
    add_dashboard_flags(root)
    commands = root.add_subparsers(dest="command")

    def command(run: Callable[[Namespace], Answer], purpose: str) -> ArgumentParser:
        made = commands.add_parser(
            run.__name__, help=purpose, description=purpose, allow_abbrev=False
        )
        made.set_defaults(run=run)
        made.add_argument("--json", action="store_true", help="print one JSON object")
        made.add_argument("--list-edges", action="store_true", help="list every edge as now known")
        made.add_argument("--repair", action="store_true", help="repair a graph that no DAG fits")
        made.add_argument("--sampler", choices=SAMPLERS, help="default: auto")
        made.add_argument("--samples", type=int, metavar="N", help="default: 1000")
        made.add_argument("--seed", type=int, help="default: 0")
        return made

    inspect = command(planning.inspect, "count a graph's edges and possible DAGs")
    design = command(planning.design, "choose targets within a budget")
    evaluate = command(planning.evaluate, "measure the gain of given targets")
    learn = command(measuring.learn, "learn a graph from measurements")
    record = command(measuring.record, "read a round's results, and correct the network")
    for each in (inspect, design, evaluate, record):
        each.add_argument("file", type=Path, help="a graph, or a saved project")
        _reading_flags(each, but=measuring.TABLE_OPTIONS if each is record else ())
    for each in (inspect, design, learn, record):
        each.add_argument(
            "--out",
            type=Path,
            required=each in (learn, record),
            metavar="FILE",
            help=f"write a file, in the format that its ending names: {' '.join(EXTENSIONS)}",
        )
    _design_flags(design)
    evaluate.add_argument("--targets", nargs="+", required=True, metavar="V")
    for each in (design, evaluate):
        _aim_flags(each)
    _learn_flags(learn)
    record.add_argument(
        "--keep-open", action="store_true", help="more results of this round are to come"
    )
    record.add_argument(
        "--rename", **_MANY, metavar="NAME=GENE", help="the files' name for a gene of the network"
    )
    for each in (learn, record):
        _table_flags(each)
        _condition_flags(each)
    return root


def _reading_flags(command: ArgumentParser, but: tuple[str, ...]) -> None:
    add = command.add_argument_group("reading the graph").add_argument
    for option, purpose in OPTIONS.items():
        many: dict[str, Any] = {"nargs": "*"} if option == "undirected-relations" else {}
        if option not in but:
            add(f"--{option}", dest=option, help=purpose.replace("%", "%%"), **many)
    add(
        "--arrows",
        choices=ARROW_READINGS,
        help="a graph of arrows alone is the true DAG (default), or its arrows are already known",
    )


def _design_flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--budget", type=float, metavar="K", help="the number of experiments, or their total cost")
    add("--algorithm", choices=ALGORITHMS, help="default: lazy")
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="for optimal",
    )
    add("--exclude", **_MANY, metavar="V", help="cannot be perturbed")
    add("--require", **_MANY, metavar="V", help="must be included")
    add("--repeat", **_MANY, metavar="V", help="perturbed before, and to be perturbed again")
    add(
        "--bench-sheet",
        type=Path,
        metavar="FILE",
        help="write what to measure for each target: .html to print, or .csv to fill in",
    )
    add("--costs", type=Path, metavar="CSV", help="rows of name and cost; any left out costs 1")


def _aim_flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--focus-genes", **_MANY, metavar="V", help="count only their edges")
    add("--focus-edge", nargs=2, action="append", metavar="V", help="count this edge; repeatable")
    add(
        "--objective",
        choices=OBJECTIVES,
        help="on a learned graph: check doubtful arrows too (default), or only settle open edges",
    )


def _learn_flags(command: ArgumentParser) -> None:
    add = command.add_argument_group("learning").add_argument
    add("--method", choices=METHODS, default=Recipe.method, help="default: %(default)s")
    add("--alpha", type=float, default=Recipe.alpha, help="PC's level (default: %(default)s)")
    add(
        "--resamples",
        type=int,
        default=Recipe.resamples,
        metavar="B",
        help="repeat runs that give each edge its support; 0 skips them (default: %(default)s)",
    )
    add(
        "--least-strength",
        type=float,
        default=Recipe.least_strength,
        metavar="SHARE",
        help="keep only links that explain this share of a gene's variation, such as 0.02",
    )
    add("--adjust-for-factor", action="store_true", help="allow for one hidden shared factor")
    add("--columns", **_MANY, metavar="V", help="use only these genes")
    add("--drop", **_MANY, metavar="V", help="leave these genes out")
    add("--most-variable", type=int, metavar="N", help="use the N genes that vary most")
    add("--values", choices=("amounts", "categories"), help="default: judged from the table")


def _table_flags(command: ArgumentParser) -> None:
    command.add_argument("tables", nargs="+", type=Path, metavar="TABLE", help="the lab's files")
    group = command.add_argument_group("reading the tables")
    add = group.add_argument
    add("--log", action="store_true", help="take logs first")
    add("--normalise", action="store_true", help="scale counts to one library size, then take logs")
    add("--adjust-for", **_MANY, metavar="COLUMN", help="take out the effect of these, as of batch")
    add("--sheet", help="the workbook's sheet, or AnnData's layer")
    add("--encoding", help="the text's encoding")
    add = group.add_mutually_exclusive_group().add_argument
    way_up: dict[str, Any] = {"dest": "genes_in_rows", "action": "store_const"}
    add("--genes-in-rows", **way_up, const=True, help="each row is a gene, not a sample")
    add("--genes-in-columns", **way_up, const=False, help="each row is a sample")


def _condition_flags(command: ArgumentParser) -> None:
    add = command.add_argument_group("conditions").add_argument
    # One value each, so that a table named after the flag is not taken for a label.
    add("--condition-column", metavar="NAME", help="default: perturbation, or the like")
    add("--control", action="append", metavar="LABEL", help="marks the controls; repeatable")
    add(
        "--perturbed",
        action="append",
        metavar="[LABEL=]GENE",
        help="what a condition or a file perturbed, as A or A+B; repeatable",
    )
    add("--perturbation", choices=PERTURBATIONS, default="knockout", help="default: %(default)s")
    add("--worked", action="append", metavar="LABEL", help="it worked, whatever its target reads")
    add("--failed", action="append", metavar="LABEL", help="it failed, whatever its target reads")
