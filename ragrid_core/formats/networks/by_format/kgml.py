"""KEGG's pathway files. Their relations are edges; their chemical reactions are not."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import product
from xml.etree.ElementTree import Element

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.shared.dialogue import Guess
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.markup import children, elements, required
from ragrid_core.formats.networks.shared.relations import relation_marks
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted

# These say that two things meet, but not that one acts on the other.
_MEETINGS = {
    "binding/association": "binding/association",
    "dissociation": "dissociation",
    "compound": "associated with",
    "hidden compound": "associated with",
}
_NAMES = {"label": "The first name on each box", "id": "KEGG's identifiers"}


@dataclass
class _Pathway:
    names: dict[str, str] = field(default_factory=dict)
    groups: dict[str, list[str]] = field(default_factory=dict)
    maps: set[str] = field(default_factory=set)
    relations: list[tuple[str, str, str]] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)

    def add_entry(self, element: Element, by_label: bool) -> None:
        entry, kind = required(element, "id"), element.get("type")
        if kind == "group":
            self.groups[entry] = [required(part, "id") for part in children(element, "component")]
        elif kind in ("map", "brite"):
            self.maps.add(entry)
        else:
            labels = (box.get("name", "") for box in children(element, "graphics"))
            label = next(labels, "").split(", ")[0].removesuffix("...").strip()
            self.names[entry] = label if by_label and label else required(element, "name").strip()

    def add_relation(self, element: Element) -> None:
        one, other = required(element, "entry1"), required(element, "entry2")
        kinds = [subtype.get("name", "") for subtype in children(element, "subtype")]
        if element.get("type") == "maplink" or not self.maps.isdisjoint((one, other)):
            self.skipped["map link"] += 1
        elif "missing interaction" in kinds:
            self.skipped["missing interaction"] += 1
        else:
            acts = [kind for kind in kinds if kind not in _MEETINGS]
            relation = [*acts, *map(_MEETINGS.get, kinds), element.get("type")][0]
            self.relations.append((one, relation or "", other))

    def members(self, entry: str) -> list[str]:
        parts = self.groups.get(entry, [entry])
        if missing := [part for part in parts if part not in self.names]:
            raise ReadError(
                f"A relation refers to {shown(missing[0])}, which is not the id of a gene or "
                "compound. Download the pathway again."
            )
        return [self.names[part] for part in parts]


def signature(source: Source) -> bool:
    return source.xml_root == "pathway"


def read(source: Source, draft: Draft) -> None:
    by_label = draft.dialogue.one("names", "What names the genes?", _NAMES, Guess("label")) != "id"
    pathway = _Pathway()
    for is_start, tag, element in elements(source.text, "pathway", "KGML"):
        if is_start or tag not in ("entry", "relation", "reaction"):
            continue
        if tag == "entry":
            pathway.add_entry(element, by_label)
        elif tag == "relation":
            pathway.add_relation(element)
        else:
            pathway.skipped["chemical reaction"] += 1
        element.clear()
        if len(pathway.relations) > limits.MOST_EDGES:
            raise limits.too_many("edges", limits.MOST_EDGES)
    draft.add_vertices(pathway.names.values())
    marks = relation_marks((relation for _, relation, _ in pathway.relations), draft.dialogue)
    for one, relation, other in pathway.relations:
        for first, second in product(pathway.members(one), pathway.members(other)):
            draft.add_edge(first, marks[relation], second)
    _explain(pathway, draft)


def _explain(pathway: _Pathway, draft: Draft) -> None:
    draft.note("Each box is one vertex, though it may stand for a family of genes.")
    if repeats := len(pathway.names) - len(set(pathway.names.values())):
        draft.note(f"Merged {counted(repeats, 'box', 'boxes')} with another of the same name.")
    if pathway.groups:
        complexes = counted(len(pathway.groups), "complex", "complexes")
        draft.note(f"Gave the relations of {complexes} to each of the members.")
    for what, count in pathway.skipped.items():
        draft.note(f"Skipped {counted(count, what)}.")


FORMAT = Format("kgml", "KEGG KGML", read, signature, flags=("names", "undirected-relations"))
