"""The course of each line in a file. graph_view/routes.js finds the same on the screen."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ragrid_core.figures.painting.drawing import Node, Segment
from ragrid_core.figures.placing.measures import BOWS, MOST_BOWED


class Route(NamedTuple):
    start: complex
    end: complex
    bow: float = 0
    """How far its middle lies to the side of a straight line."""

    @property
    def length(self) -> float:
        return abs(self.end - self.start) or 1e-6

    @property
    def along(self) -> complex:
        return (self.end - self.start) / self.length or 1

    def point(self, share: float, aside: float = 0) -> complex:
        across = aside + 4 * self.bow * share * (1 - share)
        return self.start + self.along * complex(share * self.length, across)

    def against(self, point: complex) -> tuple[float, float]:
        """How far along a point is, as a share, and how far to the side of a straight line."""
        offset = (point - self.start) / self.along
        return offset.real / self.length, offset.imag


def routes(segments: Sequence[Segment], nodes: Sequence[Node]) -> list[Route]:
    boxes = [node for node in nodes if node.label] if len(segments) <= MOST_BOWED else []
    return [_route(nodes[s.tail], nodes[s.head], s.aside, boxes) for s in segments]


def _route(tail: Node, head: Node, aside: float, boxes: Sequence[Node]) -> Route:
    whole = Route(_middle(tail), _middle(head))
    bow = _bow(whole, (box for box in boxes if box is not tail and box is not head)) if boxes else 0
    pull, shift = whole.point(0.5, 2 * bow), whole.along * aside * 1j
    route = Route(_side(tail, pull) + shift, _side(head, pull) + shift)
    return route._replace(bow=route.against(whole.point(0.5, bow + aside))[1]) if bow else route


def _bow(line: Route, boxes: Iterable[Node]) -> int:
    dx, dy = abs(line.along.real), abs(line.along.imag)
    near = [(*line.against(_middle(b)), (dy * b.width + dx * b.height) / 2 + 5) for b in boxes]

    def hidden(bow: int) -> int:
        return sum(0 < u < 1 and abs(off - 4 * bow * u * (1 - u)) < reach for u, off, reach in near)

    return min((b for b in BOWS if 1.6 * abs(b) < line.length), key=hidden) if hidden(0) else 0


def _middle(node: Node) -> complex:
    return complex(node.x, node.y)


def _side(node: Node, towards: complex) -> complex:
    along = Route(_middle(node), towards).along
    slopes = abs(along.real) / (node.width / 2 + 1), abs(along.imag) / (node.height / 2 + 1)
    return _middle(node) + along / max(slopes)
