"""Which DAGs stand for a class: all of a component's, or a seeded sample of them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import prod

import numpy as np

from ragrid_core.caches import remembered
from ragrid_core.equivalence import links
from ragrid_core.equivalence.counting import CliquePicking
from ragrid_core.equivalence.dags import Dags, from_orders
from ragrid_core.equivalence.fast import fast_orders
from ragrid_core.equivalence.picking import AtRandom, ByNumber, build
from ragrid_core.equivalence.root_picking import RootPicking
from ragrid_core.errors import LimitError, RagridError
from ragrid_core.graphs.components import Component, Shape
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.lazy import cached_property
from ragrid_core.progress import report
from ragrid_core.wording import big_number, listed

SAMPLERS = {
    "auto": "Automatic: exact where quick, otherwise uniform",
    "exact": "Exact: list every DAG",
    "uniform": "Uniform: unbiased (Clique-Picking)",
    "root-picking": "Root-picking: the paper's unbiased sampler",
    "fast": "Fast: the paper's biased sampler",
}

# Sizes are in cells: one vertex of one DAG, which takes about seven bytes.
MOST_LISTED = 400_000
MOST_CELLS = 200_000_000
MOST_SAMPLES = 1_000_000
_MOST_PAPER_CELLS = 5_000_000
_BLINK_CELLS = 1_000_000
_ALL_BLINKS_CELLS = 20_000_000
_CHUNK_CELLS = 10_000_000
_KEPT_CELLS = 25_000_000
_CELLS_WORTH_COMPILING = 3_000_000

_serials = itertools.count()


class EquivalenceClass:
    """The DAGs that fit an essential graph."""

    def __init__(self, essential: MixedGraph) -> None:
        self.essential = essential
        self.components = essential.components
        by_identity = {id(part.shape): part.shape for part in self.components}
        pickings = {key: CliquePicking(shape) for key, shape in by_identity.items()}
        self.pickings = [pickings[id(part.shape)] for part in self.components]

    @cached_property
    def size(self) -> int:
        return prod(picking.count for picking in self.pickings)

    def dags(self, count: int, seed: int | None = None) -> list[MixedGraph]:
        """`count` uniform draws; without a seed, the first `count` of a list of them all."""
        if seed is None:
            count = min(count, self.size)
        rng = np.random.default_rng(seed or 0)
        arcs: list[list[tuple[str, str]]] = [[] for _ in range(count)]
        numbering = ByNumber(range(count))
        for part, picking in zip(self.components, self.pickings, strict=True):
            places = build(picking, numbering if seed is None else AtRandom(count, rng)).places()
            for own, place in zip(arcs, places.T.tolist(), strict=True):
                pairs = ((a, b) if place[a] < place[b] else (b, a) for a, b in part.shape.edges)
                own += [(part.names[a], part.names[b]) for a, b in pairs]
        return [self.essential.with_arrows(own) for own in arcs]


@remembered(1_500_000, lambda found: 3_000 + found.essential.edge_count)
def class_of(essential: MixedGraph) -> EquivalenceClass:
    return EquivalenceClass(essential)


class Draw:
    """DAGs of one component, in chunks. Chunks too large to keep are made again from their seed."""

    def __init__(
        self, count: int, width: int, make: Callable[[range], Dags], *, keep: bool = True
    ) -> None:
        self.count = count
        self.serial = next(_serials)
        """Names these DAGs in a cache without keeping them alive."""
        self._width = width
        self.chunks = -(-count // self._width)
        self._make, self._keep = make, keep
        self._kept: dict[int, Dags] = {}

    def chunk(self, index: int) -> Dags:
        if index in self._kept:
            return self._kept[index]
        report("Drawing possible DAGs", index / self.chunks)
        first = index * self._width
        dags = self._make(range(first, min(first + self._width, self.count)))
        if self._keep:
            self._kept[index] = dags
        return dags

    def __iter__(self) -> Iterator[Dags]:
        return map(self.chunk, range(self.chunks))


@dataclass(frozen=True)
class Part:
    component: Component
    exact: bool
    choosing: Draw
    fresh: Draw
    """For reporting: the gain on the DAGs that chose the targets is optimistic."""


@dataclass(frozen=True, eq=False)
class Ensemble:
    parts: list[Part]
    biased: bool
    cells: int

    @property
    def exact(self) -> bool:
        return all(part.exact for part in self.parts)

    def speed_up(self) -> None:
        """Turns to compiled code where that saves more time than loading it takes.

        Call it once, before a job: on a fresh install that job then never meets the compiler.
        """
        # Once so large a block is freed, glibc keeps freed tables for reuse. Until then it hands
        # each back to the system, and fetching them again takes a third of a small plan's time.
        np.empty(30_000_000, np.uint8)
        if not self.exact and self.cells >= _CELLS_WORTH_COMPILING:
            links.speed_up()

    @cached_property
    def home(self) -> dict[str, tuple[int, int]]:
        """Each vertex's part, and its number there."""
        return {
            name: (index, number)
            for index, part in enumerate(self.parts)
            for number, name in enumerate(part.component.names)
        }


def check_estimation(sampler: str, samples: int, seed: int) -> None:
    if sampler not in SAMPLERS:
        raise RagridError(f"There is no sampler named {sampler}. Use {', '.join(SAMPLERS)}.")
    if not 2 <= samples <= MOST_SAMPLES:
        raise RagridError(f"The number of samples, N, must be from 2 to {MOST_SAMPLES:,}.")
    if seed < 0:
        raise RagridError("The seed cannot be negative. Use 0 or more.")


def _footprint(ensemble: Ensemble) -> int:
    kept = ensemble.cells if ensemble.cells <= _KEPT_CELLS else 0
    return 100_000 + kept + 100 * len(ensemble.home)


@remembered(_KEPT_CELLS + 6_000_000, _footprint)
def ensemble_of(essential: MixedGraph, sampler: str, samples: int, seed: int) -> Ensemble:
    """Sampled once for each graph, sampler, N and seed, when the DAGs are first needed."""
    check_estimation(sampler, samples, seed)
    whole = class_of(essential)
    to_list = _listed(whole, sampler, samples)
    cells = _checked_cells(whole, to_list, sampler, samples)

    def draw(count: int, size: int, make: Callable[[range], Dags]) -> Draw:
        return Draw(count, max(_CHUNK_CELLS // size, 1), make, keep=cells <= _KEPT_CELLS)

    listings = {
        picking: draw(picking.count, picking.shape.size, partial(by_number, picking))
        for picking in to_list
    }
    parts = []
    for index, (part, picking) in enumerate(zip(whole.components, whole.pickings, strict=True)):
        if picking in listings:
            parts.append(Part(part, True, listings[picking], listings[picking]))
            continue
        source = Source(picking, sampler)
        choosing, fresh = (
            draw(samples, part.shape.size, partial(source.sample, (seed, index, stream)))
            for stream in range(2)
        )
        parts.append(Part(part, False, choosing, fresh))
    return Ensemble(parts, sampler == "fast" and bool(parts), cells)


def by_number(picking: CliquePicking, numbers: range) -> Dags:
    return build(picking, ByNumber(numbers))


@dataclass
class Source:
    picking: CliquePicking
    sampler: str

    @cached_property
    def _root_picking(self) -> RootPicking:
        return RootPicking(self.picking.shape)

    def sample(self, stream: tuple[int, ...], numbers: range) -> Dags:
        rng = np.random.default_rng([*stream, numbers.start])
        shape: Shape = self.picking.shape
        if self.sampler == "fast":
            return from_orders(shape, fast_orders(shape, len(numbers), rng))
        if self.sampler == "root-picking":
            return from_orders(shape, self._root_picking.orders(len(numbers), rng))
        return build(self.picking, AtRandom(len(numbers), rng))


def _listed(whole: EquivalenceClass, sampler: str, samples: int) -> set[CliquePicking]:
    if sampler == "exact":
        for part, picking in zip(whole.components, whole.pickings, strict=True):
            if picking.count > MOST_LISTED:
                raise LimitError(
                    f"The part of the graph around {listed(part.names, 3)} has "
                    f"{big_number(picking.count)} possible DAGs, and the exact sampler lists at "
                    f"most {MOST_LISTED:,}. Choose the auto or the uniform sampler."
                )
        return set(whole.pickings)
    chosen = set()
    spent = 0
    for picking in sorted(whole.pickings, key=_listing_cells) if sampler == "auto" else ():
        cells = _listing_cells(picking)
        spent += cells
        if picking.count <= samples or (cells <= _BLINK_CELLS and spent <= _ALL_BLINKS_CELLS):
            chosen.add(picking)
    return chosen


def _listing_cells(picking: CliquePicking) -> int:
    return picking.count * picking.shape.size


def _checked_cells(
    whole: EquivalenceClass, to_list: set[CliquePicking], sampler: str, samples: int
) -> int:
    listing = sum(_listing_cells(picking) for picking in whole.pickings if picking in to_list)
    sampled = sum(picking.shape.size for picking in whole.pickings if picking not in to_list)
    slow = sampler in ("root-picking", "fast")
    limit = _MOST_PAPER_CELLS if slow else MOST_CELLS
    if listing > limit:
        raise LimitError(
            "Listing every DAG of this graph would need too much memory. Choose the uniform "
            f"sampler, with N of at most {limit // len(whole.essential.vertices):,}."
        )
    if listing + sampled * samples > limit:
        raise LimitError(
            f"N = {samples:,} would take too much memory or time on this graph. N = "
            f"{(limit - listing) // sampled:,} would fit"
            + (", or choose the uniform sampler." if slow else ".")
        )
    return listing + sampled * samples
