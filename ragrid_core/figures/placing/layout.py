"""Where each vertex goes: stress majorisation for each connected piece, then the pieces in rows.

networkx's Kamada-Kawai layout gives pictures as clear, but takes seconds at a few hundred vertices.
SciPy is not used, as importing it would take longer than laying out the first picture.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from math import hypot

import numpy as np
from numpy.typing import NDArray

from ragrid_core.caches import remembered
from ragrid_core.graphs.components import Shape
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.progress import report

Points = NDArray[np.float64]
Place = tuple[int, int]

_ROW = 62.0
"""Pixels in one unit of height, which is the room that one label needs."""
_BOX_HEIGHT = 40
_SMALL = 16
_PHONE = 420
_AT_REST = 0.002
_ASPECTS = (1.9, 0.6)
"""Width over height: on a desk, and on a phone."""
_MOST_CENTRED = 40
_STRESS_EFFORT = 40_000_000
_NEAREST_FIRST = np.array(sorted(product(range(-6, 7), repeat=2), key=lambda at: hypot(*at))) / 6


def layout(skeleton: MixedGraph, widths: Mapping[str, int], tall: bool = False) -> dict[str, Place]:
    # A small graph has room to spare, and its arrowheads and edge labels need it.
    roominess = 1.25 if 5 < len(skeleton.vertices) <= _SMALL else 1.0
    column = float(np.clip(28 + np.percentile(list(widths.values()) or [0], 75), 80, 260))
    pieces = [(part.names, roominess * _arranged(part.shape)) for part in skeleton.components]
    if tall:
        # A small piece fits across a phone, and takes less of its height that way.
        pieces = [(own, at[:, ::-1] if at.max() * column > _PHONE else at) for own, at in pieces]
    pieces += [((n,), np.zeros((1, 2))) for n, near in skeleton.neighbours.items() if not near]
    pieces.sort(key=lambda piece: -len(piece[0]))
    sizes = [(points.max(axis=0) + 1.05) * (column, _ROW) for _, points in pieces]
    names = [name for own, _ in pieces for name in own]
    if not names:
        return {}
    corners = zip(pieces, _packed(sizes, _ASPECTS[tall]), strict=True)
    places = np.vstack([points * (column, _ROW) + corner for (_, points), corner in corners])
    if len(names) > _SMALL:
        # It will be shrunk to fit, and its names will not, so it had better fill the canvas.
        extent = (np.ptp(places, axis=0) + _ROW) / (_ASPECTS[tall], 1)
        places *= np.minimum(extent.max() / extent, 1.6)
    floor = Floor()
    return {n: floor.put(at, (widths[n], _BOX_HEIGHT)) for n, at in zip(names, places, strict=True)}


def around_fixed(
    skeleton: MixedGraph,
    widths: Mapping[str, int],
    natural: Mapping[str, Place],
    fixed: Mapping[str, Place],
) -> dict[str, Place]:
    """The fixed vertices stay. Each other one keeps its natural offset from its neighbours."""
    floor = Floor()
    places = dict(fixed)
    for name, place in fixed.items():
        floor.take(place, (widths[name], _BOX_HEIGHT))
    reached = list(fixed)
    for start in reached:
        for name in skeleton.neighbours[start]:
            if name not in places:
                near = [other for other in skeleton.neighbours[name] if other in places]
                shift = np.mean([np.subtract(places[o], natural[o]) for o in near], axis=0)
                places[name] = floor.put(shift + natural[name], (widths[name], _BOX_HEIGHT))
                reached.append(name)
    if rest := {name: width for name, width in widths.items() if name not in places}:
        apart = layout(skeleton.induced(rest), rest)
        corner = _beside(np.array(list(places.values())), np.array(list(apart.values())))
        places |= {n: floor.put(corner + at, (rest[n], _BOX_HEIGHT)) for n, at in apart.items()}
    return places


class Floor:
    """Boxes, each put down as near to where it is wanted as those before it allow."""

    def __init__(self) -> None:
        self._boxes = np.zeros((0, 4))

    def take(self, centre: tuple[float, float], size: tuple[float, float]) -> None:
        self._boxes = np.vstack([self._boxes, (*centre, *size)])

    def free(self, centres: Points, size: tuple[float, float]) -> NDArray[np.bool_]:
        x, y, widths, heights = self._boxes.T
        across, down = (widths + size[0]) / 2, (heights + size[1]) / 2
        (left, top), (right, bottom) = centres.min(axis=0), centres.max(axis=0)
        near = (x + across > left) & (x - across < right) & (y + down > top) & (y - down < bottom)
        covered = np.abs(centres[:, :1] - x[near]) < across[near]
        covered &= np.abs(centres[:, 1:] - y[near]) < down[near]
        free: NDArray[np.bool_] = np.logical_not(covered.any(axis=1))
        return free

    def put(self, wanted: Points, size: tuple[float, float]) -> Place:
        spots, reach = np.round(wanted)[None], 24
        while not (free := self.free(spots, size)).any():
            spots = np.round(wanted + reach * _NEAREST_FIRST)
            reach *= 2
        x, y = spots[free.argmax()].astype(int).tolist()
        self.take((x, y), size)
        return x, y


def _beside(there: Points, newcomers: Points) -> Points:
    """To the right or below, whichever lets the picture be drawn larger."""
    (left, top), (right, bottom) = there.min(axis=0), there.max(axis=0)
    corners = np.array([(right + 2.2 * _ROW, top), (left, bottom + 1.2 * _ROW)])
    extents = np.maximum(corners + newcomers.max(axis=0), (right, bottom)) - (left, top)
    best: Points = corners[(extents / (_ASPECTS[0], 1)).max(axis=1).argmin()]
    return best


@remembered(128)
def _arranged(shape: Shape) -> Points:
    one, other = np.array(shape.edges).T
    degree = np.bincount(np.r_[one, other])
    # Edges at hubs are longer, to make room for the neighbours.
    lengths = np.maximum(1.35, 0.5 * np.sqrt(degree[one] + degree[other]) + 0.25)
    # So are those in triangles, where lines cross and carry labels.
    linked = np.zeros((shape.size, shape.size), bool)
    linked[one, other] = linked[other, one] = True
    lengths *= 1 + 0.2 * np.sqrt((linked[one] & linked[other]).sum(axis=1))
    distance = np.full((shape.size, shape.size), np.inf, np.float32)
    distance[one, other] = distance[other, one] = lengths
    np.fill_diagonal(distance, 0)
    for through in distance:
        np.minimum(distance, through[:, None] + through, out=distance)
    points = _spread(_least_stress(distance))
    result: Points = points - points.min(axis=0)
    return result


def _least_stress(distance: NDArray[np.float32]) -> Points:
    size = len(distance)
    rng = np.random.default_rng(0)
    # Classical scaling from a few pivots gives an untangled start (Brandes and Pich, 2006).
    squares = distance[:, rng.permutation(size)[:40]].astype(float) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    start = _along_main_axes(centred)
    start /= np.sqrt(np.linalg.norm(start, axis=0) + 1e-9)
    start *= distance.max() / np.ptp(start[:, 0])
    points = (start + rng.normal(0, 0.04, start.shape)).astype(np.float32)
    np.fill_diagonal(distance, np.inf)
    pull = 1 / distance
    weight = pull**2
    total = weight.sum(axis=1)[:, None]
    rounds = int(np.clip(_STRESS_EFFORT // size**2, 12, 30 + 8 * min(size, 20)))
    for done in range(rounds):
        report("Laying out the graph", done / rounds)
        x, y = points.T
        push = pull / np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + np.float32(1e-6))
        moved = ((weight - push) @ points + push.sum(axis=1)[:, None] * points) / total
        step = 0.8 * (moved - points)
        points += step
        if np.abs(step).max() < _AT_REST:
            break
    return _along_main_axes(points.astype(float) - points.mean(axis=0))


def _along_main_axes(centred: Points) -> Points:
    axes = np.linalg.eigh(np.einsum("ij,ik->jk", centred, centred))[1][:, :-3:-1]
    turned: Points = centred @ axes
    # An axis can come out either way round, and the picture should not.
    return turned * np.where(turned[0] > 0, -1, 1)


def _spread(points: Points) -> Points:
    """Pushes crowded vertices apart. `Floor` deals with any that still overlap."""
    area = 4 * np.pi * points.std(axis=0).clip(0.5).prod()
    points *= max(1, np.sqrt(len(points) / area))
    for _ in range(int(np.clip(_STRESS_EFFORT // 4 // len(points) ** 2, 10, 150))):
        x, y = points.T.astype(np.float32)
        one, other = np.nonzero((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 < 0.85**2)
        if len(one) == len(points):
            break
        apart = points[one] - points[other]
        length = np.linalg.norm(apart, axis=1, keepdims=True) + 1e-9
        np.add.at(points, one, apart / length * (0.95 - length) / 2)
    return points


def _packed(sizes: list[Points], aspect: float) -> Points:
    """The corners of the pieces, at whichever width lets the picture be drawn largest."""
    widest = max(size[0] for size in sizes)
    ideal = np.sqrt(sum(size.prod() for size in sizes) * aspect)
    tries = (_in_rows(sizes, max(widest, ideal * scale)) for scale in np.linspace(0.9, 1.5, 7))
    corners = min(tries, key=lambda at: ((at + sizes).max(axis=0) / (aspect, 1)).max())
    return _centred(corners, np.array(sizes)) if 1 < len(sizes) <= _MOST_CENTRED else corners


def _centred(corners: Points, sizes: Points) -> Points:
    """Each piece moves to the middle of the room that it has, across and then down."""
    extent = (corners + sizes).max(axis=0)
    for axis, index in product((0, 0, 0, 1), reversed(range(len(sizes)))):
        starts, ends, other = corners.T, (corners + sizes).T, 1 - axis
        level = (starts[other] < ends[other, index] - 1) & (ends[other] > starts[other, index] + 1)
        ahead = starts[axis] - starts[axis, index]
        least = ends[axis, level & (ahead < 0)].max(initial=0)
        most = starts[axis, level & (ahead > 0)].min(initial=extent[axis])
        corners[index, axis] = (least + most - sizes[index, axis]) / 2
    return corners


def _in_rows(sizes: list[Points], width: float) -> Points:
    """Each piece goes as high as it can on the skyline of those before it."""
    unit = width / 120
    skyline = np.zeros(120)
    corners = []
    for piece_width, height in sizes:
        span = min(int(np.ceil(piece_width / unit)), len(skyline))
        floors = np.lib.stride_tricks.sliding_window_view(skyline, span).max(axis=1)
        left = int(floors.argmin())
        corners.append(np.array([left * unit, floors[left]]))
        skyline[left : left + span] = floors[left] + height
    return np.array(corners)
