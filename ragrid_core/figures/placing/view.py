"""The part of a graph that is drawn, and where. It is laid out once, so pictures never jump."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ragrid_core.caches import remembered
from ragrid_core.figures.placing.choosing import WHOLE_UP_TO, Choice, Fold, Sight, Terrain, choose
from ragrid_core.figures.placing.layout import Place, around_fixed, layout
from ragrid_core.figures.placing.measures import box_size
from ragrid_core.graphs.mixed import Edge, MixedGraph

Positions = tuple[tuple[str, int, int], ...]

_ROOM_FOR_A_NUMBER = 22
_MOST_HUBS = 8
_HUB_LINKS = 6


@dataclass(frozen=True, eq=False)
class View:
    positions: dict[str, Place]
    """Of the genes, and then of the folds."""
    folds: dict[str, Fold]
    skeleton: MixedGraph
    """What is drawn, with each fold as a vertex."""
    links: dict[str, int]
    """How many each drawn gene has in the whole network."""
    hubs: frozenset[str]
    """These are named at any zoom."""
    caption: str
    identity: str

    def fixed(self, before: Positions, moved: Mapping[str, Place]) -> Positions:
        """Every drawn gene is held where it is, so that no later change can shuffle them."""
        places = {name: self.positions[name] for name in self.links}
        places |= {name: (x, y) for name, x, y in before} | dict(moved)
        return tuple(sorted((name, x, y) for name, (x, y) in places.items()))


@remembered(64)
def view_of(
    graph: MixedGraph,
    sight: Sight = Sight(),  # noqa: B008
    noted: frozenset[Edge] = frozenset(),
    positions: Positions = (),
) -> View:
    """`noted` are arrows that are as much in question as the open edges."""
    terrain = _terrain(graph, noted)
    choice = choose(terrain, sight if len(graph.vertices) > WHOLE_UP_TO else Sight())
    view = _natural(terrain, choice, sight.tall)
    if fixed := {name: (x, y) for name, x, y in positions if name in view.links}:
        widths = _widths(view.skeleton, view.folds)
        places = around_fixed(view.skeleton, widths, view.positions, fixed)
        return replace(view, positions={name: places[name] for name in view.positions})
    return view


def fold_label(fold: Fold) -> str:
    return f"+{len(fold.members):,} more"


_terrain = remembered(8)(Terrain)


@remembered(64)
def _natural(terrain: Terrain, choice: Choice, tall: bool) -> View:
    genes = sorted(choice.genes)
    # No file can give a gene a name that starts like this.
    folds = {f"\0{index}": fold for index, fold in enumerate(choice.folds)}
    pairs = [(a, b) for a in genes for b in terrain.links[a] if a < b and b in choice.genes]
    pairs += [(name, fold.hub) for name, fold in folds.items()]
    skeleton = MixedGraph.of(vertices=genes, undirected=pairs)
    places = layout(skeleton, _widths(skeleton, folds), tall)
    links = {name: len(terrain.links[name]) for name in genes}
    best = sorted(genes, key=lambda name: -links[name])[:_MOST_HUBS]
    hubs = frozenset((*choice.centres, *(name for name in best if links[name] >= _HUB_LINKS)))
    identity = hashlib.sha256(repr((skeleton.vertices, pairs, tall)).encode()).hexdigest()[:16]
    positions = {name: places[name] for name in (*genes, *folds)}
    return View(positions, folds, skeleton, links, hubs, _caption(terrain, choice), identity)


def _widths(skeleton: MixedGraph, folds: Mapping[str, Fold]) -> dict[str, int]:
    labels = {
        name: fold_label(folds[name]) if name in folds else name for name in skeleton.vertices
    }
    return {
        name: box_size(label)[0] + _ROOM_FOR_A_NUMBER * (name not in folds)
        for name, label in labels.items()
    }


def _caption(terrain: Terrain, choice: Choice) -> str:
    drawn, total = len(choice.genes), len(terrain.links)
    if drawn == total:
        return ""
    which = f": {choice.reason}" if choice.reason else ""
    return f"Showing {drawn:,} of {total:,} genes{which}. The legend counts the whole network."
