"""Which genes of a large network are drawn, and which are folded into counts."""

from __future__ import annotations

import heapq
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Literal

from ragrid_core.graphs.mixed import Edge, MixedGraph
from ragrid_core.lazy import cached_property
from ragrid_core.wording import listed

Scope = Literal["close", "undecided", "whole"]

WHOLE_UP_TO = 40
"""A larger graph opens on a close-up."""
# Genes and edges. All names can be read at the first size; the second needs zooming.
_CLOSE_UP = (32, 36)
_OVERVIEW = (1_000, 8_000)
_ON_A_PHONE = (22, 28)
_MOST_RINGS = 5
_MOST_EDGES_WITH_CONTEXT = 28
"""Neighbours along edges that are not in question are drawn only while the picture is this bare."""
_UNFOLDED_UP_TO = 120
_MANY_LEAVES = 5
_HUBS_OPENED_ON = 4


@dataclass(frozen=True)
class Sight:
    """What the user asks to see."""

    scope: Scope = "whole"
    centres: tuple[str, ...] = ()
    """What a close-up is of. With none, it is of the hubs."""
    around: str | None = None
    """A gene to show with all of its neighbours, in place of that."""
    kept: tuple[str, ...] = ()
    """Genes that are drawn in any case."""
    tall: bool = False
    """For a phone."""


@dataclass(frozen=True)
class Fold:
    hub: str
    members: tuple[str, ...]


@dataclass(frozen=True)
class Choice:
    genes: frozenset[str]
    folds: tuple[Fold, ...]
    centres: tuple[str, ...]
    reason: str


@dataclass(frozen=True)
class Terrain:
    graph: MixedGraph
    noted: frozenset[Edge]
    """Arrows that matter as much as open edges do, such as shaky ones."""

    @cached_property
    def links(self) -> dict[str, list[str]]:
        return self.graph.skeleton().neighbours

    @cached_property
    def asked(self) -> dict[str, list[str]]:
        """Each gene's neighbours along the edges in question, or along all if none is."""
        pairs = (*self.graph.undirected, *self.noted)
        if not pairs:
            return self.links
        return MixedGraph.of(vertices=self.graph.vertices, undirected=pairs).neighbours

    @cached_property
    def undecided(self) -> list[str]:
        """Those with the most edges in question come first."""
        return sorted(filter(self.asked.get, self.asked), key=lambda name: -len(self.asked[name]))


def choose(terrain: Terrain, sight: Sight) -> Choice:
    links, asked = terrain.links, terrain.asked
    kept = {name for name in sight.kept if name in links}
    centres = tuple(name for name in sight.centres if name in links)
    close_up = _ON_A_PHONE if sight.tall else _CLOSE_UP
    if (gene := sight.around) in links:
        assert gene is not None
        genes = _filled(links, {gene}, [*asked[gene], *links[gene]], _OVERVIEW)
        genes = _filled(links, genes, _nearest(asked, gene, close_up[0]), close_up) | kept
        return Choice(genes, _folds(terrain, genes, [gene]), (gene,), f"{gene} and those nearest")
    if sight.scope == "whole":
        return _overview(links, links, {*kept, *centres}, "")
    if sight.scope == "undecided" or (not centres and len(terrain.undecided) <= 2 * _CLOSE_UP[0]):
        pool = terrain.undecided or links
        return _overview(asked, pool, {*kept, *centres}, "those with an edge in question")
    reason = "around " + listed(centres, 3) if centres else "around the hubs"
    centres = centres or tuple(terrain.undecided[:_HUBS_OPENED_ON])
    centres = centres[: _OVERVIEW[0] // 4]
    room = max(close_up[0], 4 * len(centres)), max(close_up[1], 5 * len(centres))
    turns = _in_turn(sorted(asked[c], key=lambda name: -len(asked[name])) for c in centres)
    genes = _untangled(links, centres, turns, room[0])
    genes = _filled(links, genes, _in_turn(_nearest(asked, c, room[0]) for c in centres), room)
    others = _in_turn(links[centre] for centre in centres)
    context = [name for name in others if len(genes.intersection(links[name])) == 1]
    genes = _filled(links, genes, context, (room[0], _MOST_EDGES_WITH_CONTEXT)) | kept
    # A count of one would take as much room as the gene.
    genes |= {f.members[0] for f in _folds(terrain, genes, centres) if len(f.members) == 1}
    return Choice(genes, _folds(terrain, genes, centres), centres, reason)


def _in_turn(queues: Iterable[Iterable[str]]) -> Iterator[str]:
    return filter(None, chain.from_iterable(zip_longest(*queues)))


def _nearest(links: dict[str, list[str]], centre: str, most: int) -> Iterator[str]:
    """Ring by ring, the best connected first."""

    def walk() -> Iterator[str]:
        seen, ring = {centre}, [centre]
        while ring:
            reached = {other for name in ring for other in links[name]} - seen
            ring = sorted(reached, key=lambda name: (-len(links[name]), name))
            seen |= reached
            yield from ring

    return islice(walk(), most)


def _untangled(
    links: dict[str, list[str]], start: Collection[str], candidates: Iterable[str], most: int
) -> frozenset[str]:
    """After a few rings are closed, a gene is taken only if it closes no more."""
    genes, rings = set(start), 0
    for name in candidates:
        if len(genes) >= most:
            break
        closed = len(genes.intersection(links[name])) - 1
        if name not in genes and rings + closed <= _MOST_RINGS:
            genes.add(name)
            rings += closed
    return frozenset(genes)


def _filled(
    links: dict[str, list[str]],
    start: Collection[str],
    candidates: Iterable[str],
    room: tuple[int, int],
) -> frozenset[str]:
    genes = set(start)
    edges = sum(len(genes.intersection(links[name])) for name in genes) // 2
    for name in candidates:
        if name not in genes:
            edges += len(genes.intersection(links[name]))
            if len(genes) >= room[0] or edges > room[1]:
                break
            genes.add(name)
    return frozenset(genes)


def _folds(terrain: Terrain, genes: Collection[str], hubs: Sequence[str]) -> tuple[Fold, ...]:
    """For each hub, the undrawn neighbours along edges in question, and then the others."""
    folds = []
    for hub in hubs:
        own = set(terrain.asked[hub])
        for wanted in (True, False):
            rest = (n for n in terrain.links[hub] if n not in genes and (n in own) == wanted)
            folds.append(Fold(hub, tuple(rest)))
    return tuple(fold for fold in folds if fold.members)


def _overview(
    links: dict[str, list[str]], pool: Collection[str], kept: set[str], reason: str
) -> Choice:
    leaves: dict[str, list[str]] = {}
    for name in pool if len(pool) > _UNFOLDED_UP_TO else ():
        if len(links[name]) == 1 and name not in kept:
            leaves.setdefault(links[name][0], []).append(name)
    folds = [Fold(hub, tuple(own)) for hub, own in leaves.items() if len(own) >= _MANY_LEAVES]
    rest = set(pool).difference(*(fold.members for fold in folds))
    genes = _filled(links, kept, _hub_to_hub(links, rest), _OVERVIEW)
    if not genes.issuperset(rest):
        reason = "the best connected"
    return Choice(genes, tuple(fold for fold in folds if fold.hub in genes), (), reason)


def _hub_to_hub(links: dict[str, list[str]], pool: set[str]) -> Iterator[str]:
    """Each is linked to an earlier one where it can be, so that any first few hang together."""
    seen: set[str] = set()
    for start in sorted((-len(links[name]), name) for name in pool):
        reached = [start]
        while reached:
            _, name = heapq.heappop(reached)
            if name in pool and name not in seen:
                seen.add(name)
                yield name
                for other in links[name]:
                    heapq.heappush(reached, (-len(links[other]), other))
