"""A scene in a view, as boxes, lines and a legend. The screen and the SVG both paint this."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ragrid_core.evidence.facts import EdgeFact
from ragrid_core.figures.palette import FILLS, HIGHLIGHT, KNOWN, STROKES, Fill, Stroke
from ragrid_core.figures.placing.measures import BOLD_TEXT, SMALL_TEXT, TEXT, box_size
from ragrid_core.figures.placing.view import View, fold_label
from ragrid_core.figures.scenes import Box, Line, Scene
from ragrid_core.graphs.mixed import Edge, edge
from ragrid_core.wording import counted, listed

_MOST_LABELLED_EDGES = 30
_FAINT = 0.7
_BETWEEN_PARALLELS = 9
_UNCROWDED = 100
_DENSE = 2.5
"""Lines for each gene."""
_PAINTING_ORDER = {style: place for place, style in enumerate(STROKES)}


class Node(NamedTuple):
    name: str
    """For a fold, its hub's."""
    kind: str
    label: str
    tip: str
    x: float
    y: float
    size: float
    """Of its text."""
    width: float
    height: float
    fill: int
    always: bool
    """Whether it is named at any zoom. Others are named in the order of `rank`, as room allows."""
    rank: int


class Look(NamedTuple):
    """A style, and the marks that an edge of any style can carry."""

    style: str
    shaky: bool = False
    faint: bool = False
    simulated: bool = False


class Segment(NamedTuple):
    tail: int
    head: int
    stroke: int
    heads: int
    label: str
    note: str
    aside: float = 0
    """How far it is moved sideways, where several run to one fold."""


@dataclass(frozen=True)
class Drawing:
    title: str
    caption: str
    faded: bool
    nodes: list[Node]
    segments: list[Segment]
    """In the order of painting."""
    fills: list[Fill]
    strokes: list[Stroke]
    legend: list[Fill | Stroke]
    weights: list[float]
    """For each stroke, up to 1. Lines grow finer in a crowd, and the rarer kinds least."""


def drawing(view: View, scene: Scene) -> Drawing:
    looks = _looks(scene)
    fills: dict[Fill, int] = {}
    nodes = [_node(view, scene, name, fills) for name in view.positions]
    number = {name: index for index, name in enumerate(view.positions)}
    lines = sorted(_lines(view, scene, looks), key=lambda each: _PAINTING_ORDER[each[0].style])
    used = {look: index for index, look in enumerate(dict.fromkeys(each[0] for each in lines))}
    dense = len(lines) > max(_DENSE * len(nodes), _MOST_LABELLED_EDGES)
    labelled = not dense and sum(bool(line.label) for _, line, _ in lines) <= _MOST_LABELLED_EDGES
    segments = [
        Segment(number[tail], number[head], used[look], heads, label * labelled, note, aside)
        for look, ((tail, head), _, heads, label, note), aside in lines
    ]
    kinds = {node.kind for node in nodes}
    legend = [
        replace(fill, label=scene.renamed.get(kind, fill.label))
        for kind, fill in FILLS.items()
        if kind in kinds and fill.label
    ]
    return Drawing(
        scene.title,
        " ".join(filter(None, (view.caption, _unseen(view, scene), scene.labels_mean * labelled))),
        scene.faded,
        nodes,
        segments,
        list(fills),
        [_stroke(scene, look) for look in used],
        [*legend, *_line_keys(scene, Counter(looks.values()))],
        _weights(
            [look for look, _, _ in lines],
            min(_UNCROWDED, 1.5 * len(nodes)) if dense else _UNCROWDED,
        ),
    )


def _weights(looks: list[Look], room: float) -> list[float]:
    styles = Counter(look.style for look in looks)
    crowds = ((3 * styles[look.style] + len(looks)) / 4 for look in dict.fromkeys(looks))
    return [round(min(1.0, (room / crowd) ** 0.4), 2) for crowd in crowds]


def _looks(scene: Scene) -> dict[Edge, Look]:
    plain = {style: Look(style) for style in STROKES}
    looks = {pair: plain[line.style] for pair, line in scene.lines.items()}
    for pair, fact in scene.facts.items():
        if fact.shaky or fact.faint or fact.simulated:
            looks[pair] = Look(looks[pair].style, fact.shaky, fact.faint, fact.simulated)
    looks.update({pair: plain["added"] for pair in scene.added if pair in looks})
    return looks


def _stroke(scene: Scene, look: Look) -> Stroke:
    stroke = STROKES[look.style]
    if look.faint:
        stroke = replace(stroke, width=max(1.2, stroke.width * 0.45), opacity=_FAINT)
    label = scene.renamed.get(look.style, stroke.label)
    return replace(stroke, label=label, wavy=stroke.wavy or look.shaky, double=look.simulated)


def _line_keys(scene: Scene, counts: Counter[Look]) -> Iterator[Stroke]:
    """Each edge of the whole network is counted under one style, and again for each mark."""
    styles: Counter[str] = Counter()
    marks: Counter[Stroke] = Counter()
    for look, count in counts.items():
        styles[look.style] += count
        if look.shaky and not STROKES[look.style].wavy:
            marks[Stroke("Also wavy: a shaky link", KNOWN, 2, wavy=True)] += count
        if look.faint:
            marks[Stroke("Also thin and pale: faint", KNOWN, 1.2, opacity=_FAINT)] += count
        if look.simulated:
            marks[Stroke("Also doubled: simulated", KNOWN, 3, double=True)] += count
    keys = [(_stroke(scene, Look(s)), styles[s]) for s in reversed(STROKES) if s in styles]
    for stroke, count in (*keys, *sorted(marks.items(), key=lambda mark: mark[0].label)):
        yield replace(stroke, label=f"{stroke.label} ({count:,})")
    yield from (STROKES[style] for style in dict.fromkeys(scene.lit.values()))


def _node(view: View, scene: Scene, name: str, fills: dict[Fill, int]) -> Node:
    x, y = view.positions[name]
    if fold := view.folds.get(name):
        box, name, rank = Box("fold", fold_label(fold)), fold.hub, len(fold.members)
        tip = f"Also linked to {name}: {listed(fold.members, 20)}"
    else:
        box, rank = scene.boxes.get(name) or Box("plain", name), view.links[name]
        tip = f"{name}: {'. '.join(filter(None, (box.note, counted(rank, 'link'))))}"
    fill = FILLS[box.style]
    pointed = not fold and name in scene.pointed
    fill = replace(fill, halo=HIGHLIGHT) if pointed else fill
    size = BOLD_TEXT if fill.bold else SMALL_TEXT if fold else TEXT
    # A target's count of neighbours is named with it.
    target = name in scene.boxes and scene.boxes[name].style == "target"
    always = target or pointed or (not fold and name in view.hubs)
    rank += 1_000_000 * (fill.bold + pointed)
    index = fills.setdefault(fill, len(fills))
    width, height = box_size(box.label, size)
    return Node(name, box.style, box.label, tip, x, y, size, width, height, index, always, rank)


def _lines(view: View, scene: Scene, looks: dict[Edge, Look]) -> Iterator[tuple[Look, Line, float]]:
    for pair in view.skeleton.undirected:
        if pair[0] in view.folds:
            yield from _folded(view, scene, looks, pair[0])
            continue
        line = scene.lines[pair]
        if pair in scene.lit:
            yield Look(scene.lit[pair]), Line(pair, ""), 0
        if pair in scene.added:
            line = line._replace(label="", note="")
        elif (fact := scene.facts.get(pair)) and (trust := _trust(fact)):
            said = line.note or _stroke(scene, looks[pair]).label
            line = line._replace(note=f"{said.rstrip('.')}. {trust}")
        yield looks[pair], line, 0


def _folded(
    view: View, scene: Scene, looks: dict[Edge, Look], name: str
) -> Iterator[tuple[Look, Line, float]]:
    """One line for each style among the folded edges, with a mark only if all of them have it."""
    fold = view.folds[name]
    groups: dict[str, list[Edge]] = {}
    for member in fold.members:
        pair = edge(fold.hub, member)
        groups.setdefault(looks[pair].style, []).append(pair)
    for index, (style, pairs) in enumerate(groups.items()):
        look = Look(style, *map(all, zip(*(looks[pair][1:] for pair in pairs), strict=True)))
        arrows = [line for line in map(scene.lines.__getitem__, pairs) if line.heads]
        out = sum(line.ends[0] == fold.hub for line in arrows)
        into = len(arrows) - out
        note = f"{counted(len(pairs), 'edge')}: {_stroke(scene, look).label}"
        note += f". {out:,} from {fold.hub}, {into:,} to it" if out and into else ""
        # Arrows both ways get no head, as two heads would read as feedback.
        ends, side = ((name, fold.hub), -1) if into else ((fold.hub, name), 1)
        aside = side * (index - (len(groups) - 1) / 2) * _BETWEEN_PARALLELS
        yield look, Line(ends, style, int(bool(out) != bool(into)), "", note), aside


def _trust(fact: EdgeFact) -> str:
    words = []
    if fact.support is not None:
        of = "arrow" if fact.directed and fact.basis == "learned" else "link"
        words.append(f"Support for the {of}: {fact.support:.0%} ({_FIRMNESS[fact.shaky]}).")
    if fact.strength is not None:
        words.append(f"Strength: {fact.strength:.1%}{' (faint)' * fact.faint}.")
    if fact.simulated:
        words.append("From simulated results.")
    return " ".join(words)


_FIRMNESS = ("firm", "shaky")


def _unseen(view: View, scene: Scene) -> str:
    boxes = scene.boxes.items()
    labels = [box.label for name, box in boxes if box.style == "target" and name not in view.links]
    return f"Not shown: {listed(labels, 5)}." if labels else ""
