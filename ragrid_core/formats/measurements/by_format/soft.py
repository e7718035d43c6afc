"""GEO's SOFT: a DataSet with one table (GDS), or a series with one for each sample (GSE, GSM)."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.measurements.layout.geo import NO_VALUES, described, split_attribute
from ragrid_core.formats.measurements.layout.stated import read_stated
from ragrid_core.formats.measurements.measured import Measurements, Request
from ragrid_core.formats.tables.delimited import NumberedRow
from ragrid_core.formats.tables.table import Source, Table
from ragrid_core.formats.tables.text import split_lines
from ragrid_core.wording import counted

_START = re.compile(r"\s*\^(DATABASE|DATASET|SERIES|PLATFORM|SAMPLE|ANNOTATION)\s*=", re.IGNORECASE)
_SYMBOL = re.compile(r"identifier|(gene[\s_]?)?symbol", re.IGNORECASE)


@dataclass
class _Entity:
    kind: str
    name: str
    attributes: list[tuple[str, str]] = field(default_factory=list)
    lines: list[tuple[int, str]] = field(default_factory=list)

    def value(self, key: str) -> str:
        return next((value for each, value in self.attributes if each.lower() == key), "")

    def rows(self) -> list[NumberedRow]:
        return [(number, [c.strip() for c in line.split("\t")]) for number, line in self.lines]


def claims(text: str) -> bool:
    return bool(_START.match(text))


def read(source: Source, request: Request) -> Measurements:
    entities = _entities(source.text)
    for entity in entities:
        if entity.kind in ("DATASET", "SUBSET") and len(entity.lines) > 1:
            return _read_dataset(entity, entities, request)
    samples = [entity for entity in entities if entity.kind == "SAMPLE" and len(entity.lines) > 1]
    if not samples:
        raise ReadError(f"This GEO SOFT file has no rows of measurements. {NO_VALUES}")
    return _read_samples(samples, entities, request)


def _entities(text: str) -> list[_Entity]:
    entities: list[_Entity] = []
    in_table = False
    for number, line in enumerate(split_lines(text), 1):
        if line[:1] == "!" or (line.lstrip()[:1] == "^" and not in_table):
            key, _, value = (part.strip() for part in line.partition("="))
            if key[0] == "^":
                entities.append(_Entity(key[1:].upper(), value))
            elif key.lower().endswith(("_table_begin", "_table_end")):
                in_table = key.lower().endswith("begin")
            else:
                entities[-1].attributes.append((key, value))
        elif in_table and line.strip():
            entities[-1].lines.append((number, line))
    if in_table:
        raise ReadError("The GEO SOFT file is cut short. Download it again.")
    return entities


def _read_dataset(dataset: _Entity, entities: list[_Entity], request: Request) -> Measurements:
    lines, rows = map(list, zip(*dataset.rows(), strict=True))
    header = rows[0]
    samples = [place for place, name in enumerate(header) if re.fullmatch(r"GSM\d+", name)]
    naming = [place for place, name in enumerate(header) if _SYMBOL.fullmatch(name)]
    groups: dict[str, list[tuple[str, str]]] = {header[place]: [] for place in samples}
    for subset in entities:
        for sample in subset.value("!subset_sample_id").split(","):
            group = subset.value("!subset_type"), subset.value("!subset_description")
            groups.get(sample.strip(), []).append(group)
    labels = described([groups[header[place]] for place in samples])
    if naming:
        _name_by_probe(rows, naming[0])
    table = Table(rows, lines, separator="\t")
    return read_stated(table, request, [*naming, 0], samples, labels=labels)


def _read_samples(
    samples: list[_Entity], entities: list[_Entity], request: Request
) -> Measurements:
    platforms = {sample.value("!sample_platform_id") for sample in samples}
    if len(platforms) > 1:
        raise ReadError(
            f"This GEO SOFT file mixes {counted(len(platforms), 'platform')}, whose values cannot "
            "be compared. Download the series matrix of one of them."
        )
    values = [_pairs(sample, re.compile("value", re.IGNORECASE)) for sample in samples]
    if not all(values):
        raise ReadError(
            "A sample in this GEO SOFT file has no VALUE column. Download the series matrix."
        )
    firsts = {
        line.partition("\t")[0].strip(): number
        for sample in reversed(samples)
        for number, line in sample.lines[1:]
    }
    if len(firsts) * len(samples) > limits.MOST_CELLS:
        raise limits.too_many("cells", limits.MOST_CELLS)
    symbols: dict[str, str] = {}
    for entity in entities:
        if entity.kind == "PLATFORM" and platforms <= {entity.name, ""}:
            symbols = _pairs(entity, _SYMBOL)
    probes = sorted(firsts, key=firsts.__getitem__)
    rows = [["ID_REF", "Gene symbol", *(sample.name for sample in samples)]]
    rows += [[id_, symbols.get(id_, ""), *(each.get(id_, "") for each in values)] for id_ in probes]
    _name_by_probe(rows, 1)
    if not symbols:
        rows = [[row[0], *row[2:]] for row in rows]
    naming = [1, 0] if symbols else [0]
    table = Table(rows, [0, *map(firsts.__getitem__, probes)], separator="\t")
    labels = described([[split_attribute(*each) for each in s.attributes] for s in samples])
    return read_stated(table, request, naming, range(len(naming), len(rows[0])), labels=labels)


def _pairs(entity: _Entity, heading: re.Pattern[str]) -> dict[str, str]:
    """What the entity's table gives each probe under this heading."""
    header, *rows = [row for _, row in entity.rows()] or [[]]
    place = next((place for place, name in enumerate(header) if heading.fullmatch(name)), None)
    return {} if place is None else {row[0]: "".join(row[place : place + 1]) for row in rows}


def _name_by_probe(rows: list[list[str]], place: int) -> None:
    """A probe that matches no gene keeps its own name."""
    for row in rows:
        if place < len(row) and (not row[place] or row[place].startswith("--")):
            row[place] = row[0]
