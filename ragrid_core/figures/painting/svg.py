"""A drawing as SVG: shapes and real text, with no script, style sheet or image."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from ragrid_core.figures.painting.drawing import Drawing, Node, Segment
from ragrid_core.figures.painting.routes import Route, routes
from ragrid_core.figures.palette import INK, Fill, Stroke
from ragrid_core.figures.placing import measures
from ragrid_core.figures.placing.layout import Floor

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MARGIN = 24
_LEAST_WIDTH = 640
_PAGE_WIDTHS = (860, 1200)
"""What a picture is shrunk to, if wider: one named in full, and a crowded one."""
_ROW = 26


def svg(drawing: Drawing) -> str:
    crowded = len(drawing.nodes) > measures.NAMED_IN_FULL
    left, _, right, _ = _bounds(drawing.nodes)
    zoom = min(1.0, _PAGE_WIDTHS[crowded] / max(right - left, 1))
    nodes = _shrunk(drawing.nodes, zoom, crowded)
    courses = routes(drawing.segments, nodes)
    left, top, right, bottom = _bounds(nodes, [each.point(0.5) for each in courses if each.bow])
    width = max(right - left + 2 * _MARGIN, _LEAST_WIDTH)
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    root.attrib |= {"font-family": measures.FONT, "fill": INK}
    _add(root, "title", drawing.title)
    paper = _add(root, "rect", fill="#FFFFFF")
    y = _paragraph(root, drawing.title, 12, width, 20, font_weight="bold") + 20
    moved = f"translate({(width - left - right) / 2:.1f} {y - top:.1f})"
    picture = _add(root, "g", id="network", transform=moved, opacity=0.3 if drawing.faded else 1)
    for segment, route in zip(drawing.segments, courses, strict=True):
        stroke, weight = drawing.strokes[segment.stroke], drawing.weights[segment.stroke]
        stroke = replace(stroke, opacity=stroke.opacity * min(weight / measures.PALE_BELOW, 1))
        scale = max(weight, measures.LEAST_WEIGHT) * max(zoom, measures.LEAST_LINE)
        _edge(_tipped(picture, segment, nodes, stroke), route, segment.heads, stroke, scale)
    labels = [(s.label, route) for s, route in zip(drawing.segments, courses, strict=True)]
    _edge_labels(picture, labels, nodes, measures.SMALL_TEXT * max(zoom, 0.75))
    for node in nodes:
        group = _add(picture, "g")
        _box(group, drawing.fills[node.fill], node.x, node.y, node.width, node.height)
        _centred(group, node.label, node.x, node.y, node.size)
    y = _legend(_add(root, "g", id="legend"), drawing.legend, y + bottom - top + 36, width)
    y = _paragraph(root, drawing.caption, y + 8, width, 14, font_style="italic")
    size = {"width": f"{width:.0f}", "height": f"{y + 16:.0f}"}
    paper.attrib |= size
    root.attrib |= size | {"viewBox": f"0 0 {size['width']} {size['height']}"}
    return tostring(root, encoding="unicode") + "\n"


def _add(parent: Element, tag: str, text: str = "", **attributes: str | float) -> Element:
    values = {
        name.replace("_", "-"): value if isinstance(value, str) else f"{round(value, 2):g}"
        for name, value in attributes.items()
    }
    child = SubElement(parent, tag, values)
    child.text = _NOT_IN_XML.sub("\ufffd", text)
    return child


def _shrunk(nodes: Sequence[Node], zoom: float, crowded: bool) -> list[Node]:
    """As on screen, names stay readable and step aside. A dot there is a small name here."""
    floor, named, shrunk = Floor(), Floor(), list(nodes)
    full = max(zoom, measures.LEAST_BOX)
    gap = min(len(nodes) / 12, 80) * (full - zoom) * 2
    for index, node in sorted(enumerate(nodes), key=lambda n: (not n[1].always, -n[1].rank)):
        home, room = np.array([node.x, node.y]), (node.width * full + gap, node.height * full + gap)
        box, spare = zoom, node.kind != "fold" or len(nodes) <= measures.NAMED_AS_ROOM_ALLOWS
        if not crowded or node.always or (spare and named.free(home[None] * zoom, room)[0]):
            named.take((node.x * zoom, node.y * zoom), (node.width * full, node.height * full))
            box = full
        size, width, height = node.size * box, node.width * box, node.height * box
        x, y = floor.put(home, (width / zoom + 4, height / zoom + 4))
        shrunk[index] = node._replace(x=x * zoom, y=y * zoom, size=size, width=width, height=height)
    return shrunk


def _bounds(nodes: Sequence[Node], points: Sequence[complex] = ()) -> tuple[float, ...]:
    corners = [complex(n.x + k * n.width, n.y + k * n.height) for n in nodes for k in (-0.5, 0.5)]
    xs, ys = zip(*((each.real, each.imag) for each in (*(corners or [0j]), *points)), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _box(parent: Element, fill: Fill, x: float, y: float, width: float, height: float) -> None:
    shape = {"x": x - width / 2, "y": y - height / 2, "width": width, "height": height}
    shape["rx"] = height / (2 if fill.pill else 5)
    if fill.halo:
        _add(parent, "rect", "", **shape, fill="none", stroke=fill.halo, stroke_width=height / 2)
    border = height / (11 if fill.bold else 29)
    _add(parent, "rect", "", **shape, fill=fill.colour, stroke=fill.border, stroke_width=border)


def _centred(parent: Element, text: str, x: float, y: float, size: float) -> None:
    # Drawing programs differ on dominant-baseline, so the baseline is placed by hand.
    _add(parent, "text", text, x=x, y=y + 0.35 * size, font_size=size, text_anchor="middle")


def _tipped(parent: Element, segment: Segment, nodes: Sequence[Node], stroke: Stroke) -> Element:
    group = _add(parent, "g")
    link = "—→↔"[segment.heads]
    ends = (
        nodes[end].label if nodes[end].kind == "fold" else nodes[end].name for end in segment[:2]
    )
    _add(group, "title", f"{f' {link} '.join(ends)}: {segment.note or stroke.label}")
    return group


def _edge(parent: Element, route: Route, heads: int, stroke: Stroke, scale: float) -> None:
    length = (measures.HEAD[0] + measures.HEAD[1] * stroke.width) * max(scale, measures.LEAST_HEAD)
    length = min(length, route.length / max(heads, 1))
    ends = [route.start, route.end]
    for end in (1, 0)[:heads]:
        tip = ends[end]
        back = Route(tip, route.point(0.5, route.bow)).along * length
        corners = (tip, tip + back * (1 + 0.42j), tip + back * (1 - 0.42j))
        outline = f"M{' '.join(map(_point, corners))}z"
        _add(parent, "path", d=outline, fill=stroke.colour, opacity=stroke.opacity)
        ends[end] += 0.9 * back
    bow = route.bow * (1 - 2 * length * heads / route.length)
    _line(parent, Route(ends[0], ends[1], bow), stroke, scale)


def _line(parent: Element, route: Route, stroke: Stroke, scale: float) -> None:
    pattern, width = max(scale, measures.LEAST_LINE), stroke.width * scale
    arcs = max(2, math.ceil(route.length / (measures.HALF_WAVE * pattern))) if stroke.wavy else 1
    swing = 2 * measures.WAVE_HEIGHT * pattern if stroke.wavy else route.bow
    gaps = [-(width / 2 + 0.6), width / 2 + 0.6] if stroke.double else [0]
    steps = []
    for gap in gaps:
        steps.append(f"M{_point(route.point(0, gap))}")
        for arc in range(arcs):
            pull = route.point((arc + 0.5) / arcs, gap + swing * (-1) ** arc)
            end = _point(route.point((arc + 1) / arcs, gap))
            steps.append(f"Q{_point(pull)} {end}" if swing else f"L{end}")
    path = _add(
        parent,
        "path",
        d="".join(steps),
        fill="none",
        stroke=stroke.colour,
        stroke_width=width / len(gaps),
        opacity=stroke.opacity,
    )
    if stroke.dashes:
        path.set("stroke-dasharray", " ".join(f"{dash * pattern:.1f}" for dash in stroke.dashes))
    if stroke.bead:
        radius = (measures.BEAD + stroke.width / 2) * pattern
        bead = route.point(measures.BEAD_PLACE)
        _add(parent, "circle", cx=bead.real, cy=bead.imag, r=radius, fill=stroke.colour)


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"


def _edge_labels(
    parent: Element, labels: Sequence[tuple[str, Route]], nodes: Sequence[Node], size: float
) -> None:
    """Each slides along its edge to a free spot, or is left to the tooltip."""
    floor = Floor()
    for node in nodes:
        floor.take((node.x, node.y), (node.width + 14, node.height + 14))
    for label, route in filter(lambda each: each[0], labels):
        spots = np.array([(p.real, p.imag) for p in map(route.point, measures.LABEL_PLACES)])
        room = measures.text_width(label, size) + 6, 1.2 * size
        for x, y in spots[floor.free(spots, room)][:1].tolist():
            floor.take((x, y), room)
            _box(parent, Fill("", "#FFFFFF", "none"), x, y, *room)
            _centred(parent, label, x, y, size)


def _legend(parent: Element, keys: Sequence[Fill | Stroke], y: float, width: float) -> float:
    x = float(_MARGIN)
    for key in keys:
        room = 40 + measures.text_width(key.label, 14)
        if x + room > width - _MARGIN:
            x, y = _MARGIN, y + _ROW
        if isinstance(key, Fill):
            _box(parent, key, x + 22, y, 20, 14)
        else:
            _line(parent, Route(complex(x, y), complex(x + 32, y)), key, 1)
        _add(parent, "text", key.label, x=x + 40, y=y + 5, font_size=14)
        x += room + 18
    return y


def _paragraph(parent: Element, text: str, y: float, width: float, size: int, **font: str) -> float:
    rows: list[str] = []
    for word in text.split():
        # Bold letters are about a tenth wider.
        if rows and measures.text_width(f"{rows[-1]} {word}", 1.1 * size) < width - 2 * _MARGIN:
            rows[-1] += f" {word}"
        else:
            rows.append(word)
    for row in rows:
        y += 1.35 * size
        _add(parent, "text", row, x=_MARGIN, y=y, font_size=size, **font)
    return y
