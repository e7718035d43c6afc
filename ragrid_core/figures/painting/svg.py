"""A drawing as SVG: shapes and real text, with no script, style sheet or image."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from ragrid_core.figures.painting.drawing import Drawing, Node, Segment
from ragrid_core.figures.palette import INK, Fill, Stroke
from ragrid_core.figures.placing import measures
from ragrid_core.figures.placing.layout import Floor

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MARGIN = 24
_LEAST_WIDTH = 640
_PAGE_WIDTHS = (860, 1400)
"""What a picture is shrunk to, if wider: one named in full, and a crowded one."""
_ROW = 26


def svg(drawing: Drawing) -> str:
    crowded = len(drawing.nodes) > measures.NAMED_IN_FULL
    left, _, right, _ = _bounds(drawing.nodes)
    zoom = min(1.0, _PAGE_WIDTHS[crowded] / max(right - left, 1))
    nodes = _shrunk(drawing.nodes, zoom, crowded)
    left, top, right, bottom = _bounds(nodes)
    width = max(right - left + 2 * _MARGIN, _LEAST_WIDTH)
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    root.attrib |= {"font-family": measures.FONT, "fill": INK}
    _add(root, "title", drawing.title)
    paper = _add(root, "rect", fill="#FFFFFF")
    y = _paragraph(root, drawing.title, 12, width, 20, font_weight="bold") + 20
    moved = f"translate({(width - left - right) / 2:.1f} {y - top:.1f})"
    picture = _add(root, "g", id="network", transform=moved, opacity=0.3 if drawing.faded else 1)
    scale = drawing.weight * max(zoom, measures.LEAST_LINE)
    for segment in drawing.segments:
        _edge(picture, segment, nodes, drawing.strokes[segment.stroke], scale)
    _edge_labels(picture, drawing.segments, nodes, measures.SMALL_TEXT * max(zoom, 0.75))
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
    """As on screen, names stay readable and step aside. What would be a dot there is a small name."""
    floor, shrunk = Floor(), list(nodes)
    for index, node in sorted(enumerate(nodes), key=lambda n: (not n[1].always, -n[1].rank)):
        box = zoom if crowded and not node.always else max(zoom, measures.LEAST_BOX)
        size, width, height = node.size * box, node.width * box, node.height * box
        x, y = floor.put(np.array([node.x, node.y]), (width / zoom + 4, height / zoom + 4))
        shrunk[index] = node._replace(x=x * zoom, y=y * zoom, size=size, width=width, height=height)
    return shrunk


def _bounds(nodes: Sequence[Node]) -> tuple[float, float, float, float]:
    xs = [node.x + side * node.width / 2 for node in nodes for side in (-1, 1)] or [0]
    ys = [node.y + side * node.height / 2 for node in nodes for side in (-1, 1)] or [0]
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


def _edge(
    parent: Element, segment: Segment, nodes: Sequence[Node], stroke: Stroke, scale: float
) -> None:
    tail, head = nodes[segment.tail], nodes[segment.head]
    run = complex(head.x - tail.x, head.y - tail.y)
    along = run / abs(run)
    start, end = (
        complex(node.x, node.y) + along * (side * _reach(node, along) + segment.aside * 1j)
        for node, side in ((tail, 1), (head, -1))
    )
    group = _add(parent, "g")
    link = "—→↔"[segment.heads]
    ends = (node.label if node.kind == "fold" else node.name for node in (tail, head))
    _add(group, "title", f"{f' {link} '.join(ends)}: {segment.note or stroke.label}")
    length = (measures.HEAD[0] + measures.HEAD[1] * stroke.width) * max(scale, measures.LEAST_LINE)
    for tip, back in [(end, -along), (start, along)][: segment.heads]:
        corners = (tip, tip + back * length * (1 + 0.42j), tip + back * length * (1 - 0.42j))
        outline = f"M{' '.join(map(_point, corners))}z"
        _add(group, "path", d=outline, fill=stroke.colour, opacity=stroke.opacity)
    start += along * 0.9 * length * (segment.heads > 1)
    _line(group, start, end - along * 0.9 * length * (segment.heads > 0), stroke, scale)


def _reach(node: Node, along: complex) -> float:
    """From the middle of a box to its side."""
    return 1 / max(abs(along.real) / (node.width / 2 + 1), abs(along.imag) / (node.height / 2 + 1))


def _line(parent: Element, start: complex, end: complex, stroke: Stroke, scale: float) -> None:
    run, pattern = end - start, max(scale, measures.LEAST_LINE)
    across = run / (abs(run) or 1) * 1j
    route = f"l{_point(run)}"
    if stroke.wavy:
        halves = max(2, math.ceil(abs(run) / (measures.HALF_WAVE * pattern)))
        crest = run / halves / 2 + across * 2 * measures.WAVE_HEIGHT * pattern
        route = f"q{_point(crest)} {_point(run / halves)}" + f"t{_point(run / halves)}" * (
            halves - 1
        )
    width = stroke.width * scale
    gaps = [-(width / 2 + 0.6), width / 2 + 0.6] if stroke.double else [0]
    path = _add(
        parent,
        "path",
        d="".join(f"M{_point(start + across * gap)}{route}" for gap in gaps),
        fill="none",
        stroke=stroke.colour,
        stroke_width=width / len(gaps),
        opacity=stroke.opacity,
    )
    if stroke.dashes:
        path.set("stroke-dasharray", " ".join(f"{dash * pattern:.1f}" for dash in stroke.dashes))
    if stroke.bead:
        radius = (measures.BEAD + stroke.width / 2) * pattern
        bead = start - across * 1j * radius
        _add(parent, "circle", cx=bead.real, cy=bead.imag, r=radius, fill=stroke.colour)


def _point(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"


def _edge_labels(
    parent: Element, segments: Sequence[Segment], nodes: Sequence[Node], size: float
) -> None:
    """Each slides along its edge to a free spot, or is left to the tooltip."""
    floor = Floor()
    for node in nodes:
        floor.take((node.x, node.y), (node.width + 14, node.height + 14))
    for segment in filter(lambda segment: segment.label, segments):
        tail, head = (np.array((nodes[end].x, nodes[end].y)) for end in segment[:2])
        spots = tail + np.outer(measures.LABEL_PLACES, head - tail)
        room = measures.text_width(segment.label, size) + 6, 1.2 * size
        for x, y in spots[floor.free(spots, room)][:1].tolist():
            floor.take((x, y), room)
            _box(parent, Fill("", "#FFFFFF", "none"), x, y, *room)
            _centred(parent, segment.label, x, y, size)


def _legend(parent: Element, keys: Sequence[Fill | Stroke], y: float, width: float) -> float:
    x = float(_MARGIN)
    for key in keys:
        room = 40 + measures.text_width(key.label, 14)
        if x + room > width - _MARGIN:
            x, y = _MARGIN, y + _ROW
        if isinstance(key, Fill):
            _box(parent, key, x + 22, y, 20, 14)
        else:
            _line(parent, complex(x, y), complex(x + 32, y), key, 1)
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
