"""Many DAGs of one component, in three numbers a vertex.

No DAG of a component has a v-structure, so a vertex's parents are all joined. The vertices whose
experiment orients u -> v lie on one path of the tree of last parents, from a top down to v. Call
the top of the edge from v's last parent v's *anchor*. The parents of v are its anchor's parents
plus a *bundle* of others, whose edges into v all have that anchor as their top. So anchors and
bundle sizes stand in for the edges: see docs/method.md.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ragrid_core.equivalence.links import Ints, Links
from ragrid_core.graphs.components import Shape


def place_type(size: int) -> type[np.integer[Any]]:
    return np.uint16 if size < 2**16 - 1 else np.uint32


@dataclass(frozen=True)
class Dags:
    """One column a DAG, one row a place in its topological order, counted from 1.

    Row 0 stands for no place at all: it is what a source links to. Unused places hold the vertex
    number `size`.
    """

    size: int
    vertex: Ints
    up: Ints
    """The place of the last parent."""
    anchor: Ints
    bundle: Ints

    @property
    def count(self) -> int:
        return int(self.vertex.shape[1])

    def columns(self, which: slice) -> Dags:
        tables = (self.vertex, self.up, self.anchor, self.bundle)
        return Dags(self.size, *(np.ascontiguousarray(table[:, which]) for table in tables))

    def by_vertex(self, by_place: Ints) -> Ints:
        """The same values, one row a vertex."""
        result = np.zeros((self.size + 1, self.count), by_place.dtype)
        return Links(self.vertex).write(by_place, result)[:-1]

    def places(self) -> Ints:
        return self.by_vertex(row_numbers(self.vertex))


def row_numbers(table: Ints) -> Ints:
    return np.arange(len(table), dtype=table.dtype)[:, None].repeat(table.shape[1], axis=1)


def vertex_at_places(places: Ints) -> Ints:
    size, count = places.shape
    return Links(places).write(row_numbers(places), np.full((size + 1, count), size, places.dtype))


def from_orders(shape: Shape, orders: Ints) -> Dags:
    """From topological orders, one a column."""
    places = (np.argsort(orders, axis=0) + 1).astype(place_type(shape.size), order="C")
    vertex = vertex_at_places(places)

    def parents_before(limits: Ints) -> Ints:
        return np.array(
            [(places[near] < limits[v]).sum(0) for v, near in enumerate(shape.adjacent)]
        )

    def at(values: Ints, where: Ints) -> Ints:
        """For each vertex, the value of the vertex at the place `where`; 0 for no place."""
        padded = np.vstack([values, np.zeros_like(values[:1])])
        return np.take_along_axis(padded, np.take_along_axis(vertex, where, axis=0), axis=0)

    up = np.array(
        [
            (places[near] * (places[near] < places[v])).max(0)
            for v, near in enumerate(shape.adjacent)
        ]
    )
    parent_count = parents_before(places)
    # The anchor is the last ancestor all of whose parents are the vertex's parents too.
    anchor = up
    while (unsettled := parents_before(anchor) != at(parent_count, anchor)).any():
        anchor = np.where(unsettled, at(anchor, anchor), anchor)
    bundle = (parent_count - at(parent_count, anchor)).astype(places.dtype)
    everywhere = np.broadcast_to(np.arange(shape.size + 1)[:, None], vertex.shape)
    tables = (np.ascontiguousarray(at(values, everywhere)) for values in (up, anchor, bundle))
    return Dags(shape.size, vertex, *tables)
