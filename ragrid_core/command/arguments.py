"""The flags. They are public: once released, none changes its meaning."""

from __future__ import annotations

from argparse import ArgumentParser
from pathlib import Path

from ragrid_core.discovery.learning import DEFAULT_METHOD, METHODS
from ragrid_core.equivalence.sampling import SAMPLERS
from ragrid_core.exports.files import EXTENSIONS
from ragrid_core.formats.networks.door import OPTIONS
from ragrid_core.planning.design import ALGORITHMS, DEFAULT_TIME_LIMIT
from ragrid_core.projects.opening import ARROW_READINGS

_OUT_HELP = f"write a file, in the format that its ending names: {' '.join(EXTENSIONS)}"


def parser() -> ArgumentParser:
    # An abbreviation that works today could clash with a flag added later.
    root = ArgumentParser(
        prog="ragrid",
        allow_abbrev=False,
        description="Choose the experiments that reveal the most causal directions. With no "
        "command, opens the dashboard.",
    )
    root.add_argument("--port", type=int, help="the dashboard's port (default: 8501, or the next)")
    root.add_argument("--host", help="serve others, from this address of your computer")
    root.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = root.add_subparsers(dest="command")

    def command(name: str, purpose: str, file: str) -> ArgumentParser:
        made = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        made.add_argument("file", type=Path, help=file)
        made.add_argument("--json", action="store_true", help="print one JSON object")
        made.add_argument("--repair", action="store_true", help="repair a graph that no DAG fits")
        made.add_argument("--sampler", choices=SAMPLERS, help="default: auto")
        made.add_argument("--samples", type=int, metavar="N", help="default: 1000")
        made.add_argument("--seed", type=int, help="default: 0")
        return made

    graph = "a graph, or a saved project"
    inspect = command("inspect", "count a graph's edges and possible DAGs", graph)
    design = command("design", "choose targets within a budget", graph)
    evaluate = command("evaluate", "measure the gain of given targets", graph)
    learn = command("learn", "learn a graph from measurements", "a table: CSV, TSV or xlsx")
    _design_flags(design)
    evaluate.add_argument("--targets", nargs="+", required=True, metavar="V")
    _learn_flags(learn)
    for planning in (design, evaluate):
        _focus_flags(planning)
    for reading in (inspect, design, evaluate):
        _reading_flags(reading)
    inspect.add_argument("--out", type=Path, metavar="FILE", help=_OUT_HELP)
    return root


def _reading_flags(command: ArgumentParser) -> None:
    group = command.add_argument_group("reading the file")
    for option, purpose in OPTIONS.items():
        many = {"nargs": "*"} if option == "undirected-relations" else {}
        group.add_argument(f"--{option}", dest=option, help=purpose.replace("%", "%%"), **many)  # type: ignore[arg-type]
    group.add_argument(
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
    add("--exclude", nargs="+", action="extend", metavar="V", help="cannot be perturbed")
    add("--require", nargs="+", action="extend", metavar="V", help="must be included")
    add("--costs", type=Path, metavar="CSV", help="rows of name and cost; any left out costs 1")
    add("--out", type=Path, metavar="FILE", help=_OUT_HELP)


def _focus_flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--focus-genes", nargs="+", action="extend", metavar="V", help="count only their edges")
    add("--focus-edge", nargs=2, action="append", metavar="V", help="count this edge; repeatable")


def _learn_flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--out", type=Path, required=True, metavar="FILE", help=_OUT_HELP)
    add("--method", choices=METHODS, default=DEFAULT_METHOD, help=f"default: {DEFAULT_METHOD}")
    add("--alpha", type=float, default=0.05, help="PC's significance level (default: 0.05)")
    add("--columns", nargs="+", action="extend", metavar="V", help="use only these genes")
    add("--drop", nargs="+", action="extend", metavar="V", help="leave these genes out")
    add("--most-variable", type=int, metavar="N", help="use the N genes that vary most")
    add("--log", action="store_true", help="take logs first")
    add("--genes-in-rows", action="store_true", help="each row is a gene, not a sample")
    add("--values", choices=("amounts", "categories"), help="default: judged from the table")
    add("--sheet", help="the workbook's sheet")
    add("--encoding", help="the text's encoding")
