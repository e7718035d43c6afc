"""Helpers that tests share."""

import json
import random
from functools import cache
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest

from ragrid_core.graphs.generators import generate
from ragrid_core.graphs.meek import close
from ragrid_core.graphs.mixed import MixedGraph
from ragrid_core.graphs.network import Network
from tests import brute_force

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
EXPECTED = json.loads((DATA / "expected.json").read_text()) if DATA.is_dir() else {}


def graph(text):
    """One-letter vertices: 'ab' is an undirected edge, 'a>b' an arrow, 'a' a lone vertex."""
    words = text.split()
    return MixedGraph.of(
        vertices=[word for word in words if len(word) == 1],
        directed=[(word[0], word[2]) for word in words if ">" in word],
        undirected=[(word[0], word[1]) for word in words if len(word) == 2],
    )


@cache
def atlas(most_vertices):
    """Every connected chordal graph with an edge and at most this many vertices."""
    return [
        MixedGraph.of(undirected=(("abcdefg"[a], "abcdefg"[b]) for a, b in each.edges))
        for each in nx.graph_atlas_g()[3:]
        if len(each) <= most_vertices and nx.is_connected(each) and nx.is_chordal(each)
    ]


@cache
def four_vertex_graphs():
    """All 4,096: each pair has no edge, an undirected one, or an arrow either way."""
    choices = [("", a + b, f"{a}>{b}", f"{b}>{a}") for a, b in combinations("abcd", 2)]
    return [graph("a b c d " + " ".join(edges)) for edges in product(*choices)]


@cache
def brute_members(mixed):
    return list(brute_force.members(mixed.undirected, mixed.directed))


@cache
def four_vertex_classes():
    """The DAGs that fit, for each distinct graph that Meek's rules make of those."""
    return {close(m)[0]: dags for m in four_vertex_graphs() if (dags := brute_members(m))}


def with_knowledge(order, seed, arrows=2, density=1.5):
    """A random chordal graph in which a few true directions are given, closed under the rules."""
    dag = generate("chordal", order, density=density, seed=seed)
    known = random.Random(seed).sample(dag.directed, min(arrows, len(dag.directed)))
    return Network(dag.skeleton().with_arrows(known), arrows_known=True).essential


def arcs_in(component, dags):
    """Each column of a `Dags`, as the directions of its component's undirected edges."""
    names = component.names
    return [
        frozenset(
            (names[a], names[b]) if place[a] < place[b] else (names[b], names[a])
            for a, b in component.shape.edges
        )
        for place in dags.places().T.tolist()
    ]


def chordal_benchmark(name):
    rows = (DATA / name).read_text().split("\n")[2:]
    return MixedGraph.of(undirected=(tuple(row.split()) for row in rows if row.strip()))
