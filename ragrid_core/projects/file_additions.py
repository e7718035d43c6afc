"""The keys that version 2 added to the project file, and what stands for them in version 1.

They are written as their classes have them, so renaming a field changes the format.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import msgspec
import numpy as np

from ragrid_core.discovery.block import Block
from ragrid_core.discovery.study import Recipe, Study
from ragrid_core.evidence.directions import Entry
from ragrid_core.graphs.learned import Learned, Link
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from ragrid_core.projects.file_fields import damaged
from ragrid_core.projects.project import Project
from ragrid_core.projects.rounds import KeptPlan, Round

_LEARNED_NOTE = "Learned from "


@dataclass(frozen=True)
class _Additions:
    objective: Literal["doubts", "paper"]
    positions: tuple[tuple[str, int, int], ...]
    unobserved: tuple[str, ...]
    repeats: tuple[str, ...]
    lab: tuple[str, int] | None
    learned: Learned | None
    recipe: Recipe | None
    study: Study | None
    rounds: tuple[Round, ...]
    simulated_graph: bool = False


_OF_THE_PROJECT = [key for key in _Additions.__annotations__ if key != "learned"]


def additions_of(project: Project, blocks: dict[str, Block]) -> dict[str, Any]:
    """Each block is written as its digest, and put in `blocks`."""

    def plainly(value: Any) -> Any:
        if isinstance(value, Block):
            blocks[value.digest] = value
            return value.digest
        return value.item()  # a NumPy number

    values = {key: getattr(project, key) for key in _OF_THE_PROJECT}
    added = _Additions(learned=project.network.learned, **values)
    return dict(msgspec.to_builtins(added, enc_hook=plainly))


def with_additions(project: Project, document: Any, blocks: Mapping[str, Block]) -> Project:
    def block(_: type, digest: Any) -> Block:
        if not isinstance(digest, str) or digest not in blocks:
            raise ValueError("Measurements are missing")
        return blocks[digest]

    try:
        section = {key: document[key] for key in _Additions.__annotations__ if key in document}
        # Through text, which refuses half a character, and makes null of infinity.
        added = msgspec.json.decode(msgspec.json.encode(section), type=_Additions, dec_hook=block)
    except (msgspec.MsgspecError, ValueError, OverflowError) as error:
        raise damaged(f"an entry is missing or of the wrong kind ({error})") from None
    project = replace(
        project,
        network=replace(project.network, learned=added.learned),
        **{key: getattr(added, key) for key in _OF_THE_PROJECT},
    )
    _check(project)
    return project


def from_version_1(project: Project, results: Sequence[Entry]) -> Project:
    """Its results are one finished round. It told of learning only in its first note."""
    network = project.network
    if project.notes and project.notes[0].startswith(_LEARNED_NOTE):
        links = tuple(map(Link, network.given.skeleton().undirected))
        project = replace(project, network=replace(network, learned=Learned(links)))
    if not results:
        return project
    plan = KeptPlan(tuple(dict.fromkeys(entry.target for entry in results)))
    return replace(project, rounds=(Round(plan, project.budget, tuple(results), finished=True),))


def _check(project: Project) -> None:
    placed = (name for name, _, _ in project.positions)
    if not {*placed, *project.unobserved, *project.repeats} <= set(project.network.given.vertices):
        raise damaged("it names a gene that its graph lacks")
    if not all(each.finished for each in project.rounds[:-1]):
        raise damaged("a round before the last is unfinished")
    for network in (project.network, *(each.before for each in project.rounds if each.before)):
        if not _whole(network):
            raise damaged("its supports, or an earlier network, do not add up")
    if not _measured_alike(project):
        raise damaged("its measurements do not match its list of genes")


def _whole(network: Network) -> bool:
    graph, learned = network.given, network.learned or Learned(())
    named = {name for change in network.all_repairs for name in change.ends}
    return (
        graph == MixedGraph.of(**{key: getattr(graph, key) for key in graph.__annotations__})
        and named.issubset(graph.vertices)
        and all(
            min(link.forward, link.backward) >= 0
            and link.forward + link.backward <= link.linked <= learned.resamples
            and 0 <= (link.strength or 0) <= 1
            for link in learned.links
        )
    )


def _measured_alike(project: Project) -> bool:
    groups = [trial.group for trial in project.trials if trial.group]
    study = project.study
    if study is None or project.recipe is None:
        return study is None and not groups
    scale, genes = study.scale, len(study.names)
    by_gene = [scale.levels] if scale.levels is not None else [scale.centres, scale.spreads]
    return (
        bool(study.groups)
        and list(study.names) == sorted(set(study.names))
        and all(len(each) == genes for each in (*by_gene, scale.log_offsets or study.names))
        and all(
            group.block.values.shape[1] == genes
            and set(group.targets).issubset(study.names)
            and np.isfinite(group.block.values).all()
            for group in (*study.groups, *groups)
        )
    )
