"""The project that a subcommand's file and flags describe."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict, replace
from typing import Any

from ragrid_core.equivalence.sampling import check_estimation
from ragrid_core.errors import InvalidGraphError
from ragrid_core.exports.files import check_destination
from ragrid_core.formats.networks.door import OPTIONS
from ragrid_core.projects.opening import Opened, open_path
from ragrid_core.projects.project import Project


def opened_file(arguments: Namespace, but: tuple[str, ...] = ()) -> Opened:
    """`but` names the reading flags that are meant for another file."""
    flags = vars(arguments)
    if flags.get("out"):
        check_destination(arguments.out)
    options = {
        option: "\t".join(value) if isinstance(value, list) else value
        for option in OPTIONS
        if option not in but and (value := flags[option]) is not None
    }
    opened = open_path(arguments.file, options, arrows=arguments.arrows, repair=arguments.repair)
    if problems := opened.project.network.problems:
        # How the file was read is often the cause.
        faults = (problem.message for problem in problems)
        raise InvalidGraphError(
            " ".join([*faults, *opened.hints, "Correct the graph, or add --repair."])
        )
    return opened


def with_estimation(project: Project, arguments: Namespace) -> Project:
    flags = given(sampler=arguments.sampler, samples=arguments.samples, seed=arguments.seed)
    project = project.changed(estimation=replace(project.estimation, **flags))
    check_estimation(**asdict(project.estimation))
    return project


def given(**values: Any) -> dict[str, Any]:
    """The flags that were used, so that a saved project's own settings stand for the rest."""
    used = {key: value for key, value in values.items() if value is not None}
    return {k: tuple(dict.fromkeys(v)) if isinstance(v, list) else v for k, v in used.items()}
