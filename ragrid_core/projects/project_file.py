"""The saved project: one JSON file, described in docs/project-file.md.

What a released version wrote must open in every later one. To change the format, raise `VERSION`,
convert older documents in `_project`, and add a sample to tests/projects.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

import msgspec

from ragrid_core.discovery.block import Block
from ragrid_core.equivalence.sampling import MOST_SAMPLES, SAMPLERS
from ragrid_core.errors import RagridError, ReadError
from ragrid_core.evidence.directions import RESPONSES, Entry
from ragrid_core.formats.limits import MOST_EDGES, MOST_VERTICES
from ragrid_core.formats.tables.text import decode, unpack
from ragrid_core.graphs.mixed import Mark, MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.graphs.repair import Action, Change
from ragrid_core.planning.question import Constraints, Estimation
from ragrid_core.projects.file_additions import additions_of, from_version_1, with_additions
from ragrid_core.projects.file_fields import (
    checked_texts,
    damaged,
    field_in,
    names_in,
    number_in,
    rows_in,
    text_in,
)
from ragrid_core.projects.project import Project
from ragrid_core.projects.rounds import KeptPlan

VERSION = 2
MOST_PROJECT_BYTES = 2 * 2**30
_MOST_VALUES = MOST_PROJECT_BYTES // 4
_KEY = "ragrid_project"


def write_project(project: Project) -> bytes:
    blocks: dict[str, Block] = {}
    document = _document(project, blocks) | {"plan": _plan_section(project)}
    document["blocks"] = {
        digest: {"shape": block.values.shape, "data": block.packed}
        for digest, block in blocks.items()
    }
    encode = msgspec.json.encode
    lines = (b" %b: %b" % (encode(key), encode(value)) for key, value in document.items())
    return b"{\n" + b",\n".join(lines) + b"\n}\n"


def split_project(project: Project) -> tuple[bytes, dict[str, Block]]:
    """The document apart from its measurements, which seldom change. No plan is computed."""
    blocks: dict[str, Block] = {}
    return msgspec.json.encode(_document(project, blocks) | {"plan": project.kept}), blocks


def join_project(document: bytes, blocks: Mapping[str, Block]) -> Project:
    return _project(_parsed(document), blocks)


def read_project(data: bytes) -> Project:
    document = _parsed(data)
    blocks = field_in(document, "blocks", dict) if document[_KEY] > 1 else {}
    return _project(document, _blocks(blocks))


def _document(project: Project, blocks: dict[str, Block]) -> dict[str, Any]:
    network, rules, graph = project.network, project.constraints, project.network.given
    return {
        _KEY: VERSION,
        "name": project.name,
        "notes": project.notes,
        "graph": graph,
        "arrows_known": network.arrows_known,
        "repairs": [[change.action, *change.ends] for change in network.repairs],
        "earlier_repairs": [[change.action, *change.ends] for change in network.earlier_repairs],
        "constraints": msgspec.to_builtins(rules) | {"costs": dict(rules.costs)},
        "settings": {
            "budget": project.budget,
            "algorithm": project.algorithm,
            **msgspec.to_builtins(project.estimation),
        },
        "results": [[e.target, e.neighbour, e.response] for e in project.results],
        "own_targets": project.own_targets,
        "pinned": project.pinned,
        **additions_of(project, blocks),
    }


def _plan_section(project: Project) -> dict[str, Any] | None:
    try:
        plan = project.plan
    except RagridError:
        # Work that has no plan yet, for want of a repair or a larger budget, must still save.
        return None
    kept = KeptPlan.of(plan, searched=project.searched, chosen=project.chosen)
    return {**msgspec.to_builtins(kept), "gain": float(plan.gain)}


def is_project(data: bytes) -> bool:
    data = _unpacked(data)
    marks = (f'"{_KEY}"'.encode(code) for code in ("utf-8", "utf-16-le"))
    return b"{" in data[:200] and any(mark in data for mark in marks)


def _unpacked(data: bytes) -> bytes:
    # With its measurements, a project may be larger than any graph file is allowed to be.
    return data if data.startswith(b"{") else unpack(data)


def _parsed(data: bytes) -> Any:
    decoded = decode(_unpacked(data))
    if decoded.guessed:
        raise ReadError(
            "This project was saved again in an older text encoding, so its names cannot be "
            "trusted. Save it as UTF-8, or open an earlier copy."
        )
    try:
        document = json.loads(decoded.text)
    except json.JSONDecodeError as error:
        raise damaged(f"it is cut short or garbled at line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise damaged("it is not valid JSON") from None
    version = field_in(document, _KEY, int)
    if version > VERSION:
        raise ReadError(
            f"This project was saved by a newer Ran-GrID (format {version}; this one reads up to "
            f"{VERSION}). Update Ran-GrID to open it."
        )
    if version < 1:
        raise damaged(f"there is no format {version}")
    return document


def _blocks(section: dict[str, Any]) -> dict[str, Block]:
    blocks, room = {}, _MOST_VALUES
    for digest, stored in section.items():
        try:
            rows, columns = msgspec.convert(field_in(stored, "shape", list), tuple[int, int])
            if min(rows, columns) < 1 or (room := room - rows * columns) < 0:
                raise ValueError
            packed = base64.b64decode(field_in(stored, "data", str))
            blocks[digest] = Block.unpacked(packed, rows, columns)
            if blocks[digest].digest != digest:
                raise ValueError
        except (ValueError, msgspec.ValidationError):
            raise damaged("its measurements are not as they were saved") from None
    return blocks


def _project(document: Any, blocks: Mapping[str, Block]) -> Project:
    graph = _graph(field_in(document, "graph", dict))
    names = set(graph.vertices)
    settings, rules = field_in(document, "settings", dict), field_in(document, "constraints", dict)
    costs = field_in(rules, "costs", dict)
    project = Project(
        name=text_in(document, "name"),
        network=Network(
            graph,
            field_in(document, "arrows_known", bool),
            _changes(document, "repairs", names),
            _changes(document, "earlier_repairs", names),
        ),
        notes=checked_texts(field_in(document, "notes", list), "notes"),
        budget=number_in(settings, "budget"),
        algorithm=text_in(settings, "algorithm", ("lazy", "greedy")),
        estimation=Estimation(
            text_in(settings, "sampler", SAMPLERS),
            int(number_in(settings, "samples", 2, MOST_SAMPLES)),
            int(number_in(settings, "seed")),
        ),
        constraints=Constraints(
            names_in(rules, "exclude", names),
            names_in(rules, "require", names),
            tuple(
                (name, number_in(costs, name))
                for name in checked_texts(list(costs), "costs", names)
            ),
            tuple(edge(*pair) for pair in rows_in(rules, "focus_edges", names, names)),
            names_in(rules, "focus_genes", names),
        ),
        own_targets=names_in(document, "own_targets", names),
        pinned=tuple(
            checked_texts(row, "pinned", names) for row in field_in(document, "pinned", list)
        ),
        kept=None if document.get("plan") is None else _kept(document["plan"], names),
    )
    results = [Entry(*row) for row in rows_in(document, "results", names, names, RESPONSES)]
    pairs = {*project.constraints.focus_edges, *(edge(*entry.pair) for entry in results)}
    if pairs and not pairs.issubset(project.network.graph.skeleton().undirected):
        raise damaged("its results or constraints name an edge that its graph lacks")
    if document[_KEY] == 1:
        return from_version_1(project, results)
    project = with_additions(project, document, blocks)
    if project.round_open:
        project = replace(project, kept=None)
    # A program may have added to `results`, as it could when there were no rounds.
    in_rounds = {replace(entry, simulated=False) for entry in project.results}
    added = [entry for entry in results if entry not in in_rounds]
    return project.with_entries(added).with_round_finished() if added else project


def _graph(section: dict[str, Any]) -> MixedGraph:
    names = set(checked_texts(field_in(section, "vertices", list), "vertices"))
    graph = MixedGraph.of(
        vertices=names,
        directed=rows_in(section, "directed", names, names),
        undirected=rows_in(section, "undirected", names, names),
        confounded=rows_in(section, "confounded", names, get_args(Mark), names),
    )
    if len(names) > MOST_VERTICES or graph.edge_count > MOST_EDGES:
        raise damaged(f"a graph has at most {MOST_VERTICES:,} vertices and {MOST_EDGES:,} edges")
    return graph


def _changes(document: Any, key: str, names: set[str]) -> tuple[Change, ...]:
    rows = rows_in(document, key, get_args(Action), names, names)
    return tuple(Change(action, (one, other)) for action, one, other in rows)


def _kept(section: Any, names: set[str]) -> KeptPlan:
    return KeptPlan(
        names_in(section, "targets", names),
        field_in(section, "searched", bool),
        None if section.get("gap") is None else number_in(section, "gap"),
        int(number_in(section, "evaluations")),
        field_in(section, "exhausted", bool),
        section.get("chosen") is True,
    )
