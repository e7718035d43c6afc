"""The saved project: one JSON file, described in docs/project-file.md.

What a released version wrote must open in every later one. To change the format, raise `VERSION`,
convert older documents in `read_project`, and add a sample to tests/projects.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection
from dataclasses import asdict
from typing import Any, TypeVar, get_args

from ragrid_core.equivalence.sampling import MOST_SAMPLES, SAMPLERS
from ragrid_core.errors import RagridError, ReadError
from ragrid_core.evidence.directions import RESPONSES, Entry
from ragrid_core.formats.limits import MOST_EDGES, MOST_VERTICES
from ragrid_core.formats.tables.text import decode, unpack
from ragrid_core.graphs.mixed import Mark, MixedGraph, edge
from ragrid_core.graphs.network import Network
from ragrid_core.graphs.repair import Action, Change
from ragrid_core.planning.question import Constraints, Estimation
from ragrid_core.projects.project import KeptPlan, Project

VERSION = 1
_KEY = "ragrid_project"
_T = TypeVar("_T")
# JSON can spell half a character, which nothing else can show or write.
_SURROGATE = re.compile("[\ud800-\udfff]")


def write_project(project: Project) -> bytes:
    network, rules = project.network, project.constraints
    document = {
        _KEY: VERSION,
        "name": project.name,
        "notes": project.notes,
        "graph": asdict(network.given),
        "arrows_known": network.arrows_known,
        "repairs": [[change.action, *change.ends] for change in network.repairs],
        "earlier_repairs": [[change.action, *change.ends] for change in network.earlier_repairs],
        "constraints": {**asdict(rules), "costs": dict(rules.costs)},
        "settings": {
            "budget": project.budget,
            "algorithm": project.algorithm,
            **asdict(project.estimation),
        },
        "results": [[e.target, e.neighbour, e.response] for e in project.results],
        "own_targets": project.own_targets,
        "pinned": project.pinned,
        "plan": _plan_section(project),
    }
    lines = (f" {json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in document.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _plan_section(project: Project) -> dict[str, Any] | None:
    try:
        plan = project.plan
    except RagridError:
        # Work that has no plan yet, for want of a repair or a larger budget, must still save.
        return None
    return {**asdict(KeptPlan.of(plan, searched=project.searched)), "gain": plan.gain}


def is_project(data: bytes) -> bool:
    data = unpack(data)
    marks = (f'"{_KEY}"'.encode(code) for code in ("utf-8", "utf-16-le"))
    return b"{" in data[:200] and any(mark in data for mark in marks)


def read_project(data: bytes) -> Project:
    decoded = decode(unpack(data))
    if decoded.guessed:
        raise ReadError(
            "This project was saved again in an older text encoding, so its names cannot be "
            "trusted. Save it as UTF-8, or open an earlier copy."
        )
    try:
        document = json.loads(decoded.text)
    except json.JSONDecodeError as error:
        raise _damaged(f"it is cut short or garbled at line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise _damaged("it is not valid JSON") from None
    version = _field(document, _KEY, int)
    if version > VERSION:
        raise ReadError(
            f"This project was saved by a newer Ran-GrID (format {version}; this one reads up to "
            f"{VERSION}). Update Ran-GrID to open it."
        )
    if version < 1:
        raise _damaged(f"there is no format {version}")
    graph = _graph(_field(document, "graph", dict))
    names = set(graph.vertices)
    settings, rules = _field(document, "settings", dict), _field(document, "constraints", dict)
    costs = _field(rules, "costs", dict)
    project = Project(
        name=_text(document, "name"),
        network=Network(
            graph,
            _field(document, "arrows_known", bool),
            _changes(document, "repairs", names),
            _changes(document, "earlier_repairs", names),
        ),
        notes=_texts(_field(document, "notes", list), "notes"),
        budget=_number(settings, "budget"),
        algorithm=_text(settings, "algorithm", ("lazy", "greedy")),
        estimation=Estimation(
            _text(settings, "sampler", SAMPLERS),
            int(_number(settings, "samples", 2, MOST_SAMPLES)),
            int(_number(settings, "seed")),
        ),
        constraints=Constraints(
            _names(rules, "exclude", names),
            _names(rules, "require", names),
            tuple((name, _number(costs, name)) for name in _texts(list(costs), "costs", names)),
            tuple(edge(*pair) for pair in _rows(rules, "focus_edges", names, names)),
            _names(rules, "focus_genes", names),
        ),
        results=tuple(Entry(*row) for row in _rows(document, "results", names, names, RESPONSES)),
        own_targets=_names(document, "own_targets", names),
        pinned=tuple(_texts(row, "pinned", names) for row in _field(document, "pinned", list)),
        kept=None if document.get("plan") is None else _kept(document["plan"], names),
    )
    if project.with_network(project.network) != project:
        raise _damaged("its results or constraints name an edge that its graph lacks")
    return project


def _graph(section: dict[str, Any]) -> MixedGraph:
    names = set(_texts(_field(section, "vertices", list), "vertices"))
    graph = MixedGraph.of(
        vertices=names,
        directed=_rows(section, "directed", names, names),
        undirected=_rows(section, "undirected", names, names),
        confounded=_rows(section, "confounded", names, get_args(Mark), names),
    )
    if not 0 < len(names) <= MOST_VERTICES or graph.edge_count > MOST_EDGES:
        raise _damaged(
            f"a graph has 1 to {MOST_VERTICES:,} vertices and at most {MOST_EDGES:,} edges"
        )
    return graph


def _changes(document: Any, key: str, names: set[str]) -> tuple[Change, ...]:
    rows = _rows(document, key, get_args(Action), names, names)
    return tuple(Change(action, (one, other)) for action, one, other in rows)


def _kept(section: Any, names: set[str]) -> KeptPlan:
    return KeptPlan(
        _names(section, "targets", names),
        _field(section, "searched", bool),
        None if section.get("gap") is None else _number(section, "gap"),
        int(_number(section, "evaluations")),
        _field(section, "exhausted", bool),
    )


def _field(section: Any, key: str, kind: type[_T]) -> _T:
    if not isinstance(section, dict) or type(section.get(key)) is not kind:
        raise _damaged(f"its entry “{key}” is missing or of the wrong kind")
    value: _T = section[key]
    return value


def _number(section: dict[str, Any], key: str, least: float = 0, most: float = 1e300) -> float:
    value: float = section.get(key, math.nan)
    if type(value) not in (int, float) or not least <= value <= most:
        raise _damaged(f"its entry “{key}” is not a number in range")
    return value


def _text(section: dict[str, Any], key: str, allowed: Collection[str] | None = None) -> str:
    return _texts([section.get(key)], key, allowed)[0]


def _names(section: Any, key: str, names: set[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_texts(_field(section, key, list), key, names)))


def _texts(values: Any, key: str, allowed: Collection[str] | None = None) -> tuple[str, ...]:
    if not isinstance(values, list):
        raise _damaged(f"its entry “{key}” is of the wrong kind")
    for value in values:
        known = isinstance(value, str) and (allowed is None or value in allowed)
        if not known or _SURROGATE.search(value):
            raise _damaged(f"its entry “{key}” holds {ascii(value)[:60]}, which does not belong")
    return tuple(values)


def _rows(section: Any, key: str, *columns: Collection[str]) -> list[Any]:
    rows = _field(section, key, list)
    for row in rows:
        if not isinstance(row, list) or len(row) != len(columns):
            raise _damaged(f"its entry “{key}” has a row of the wrong length")
        for value, allowed in zip(row, columns, strict=True):
            _texts([value], key, allowed)
    return [tuple(row) for row in rows]


def _damaged(cause: str) -> ReadError:
    return ReadError(f"This saved project is damaged: {cause}. Open an earlier copy of the file.")
