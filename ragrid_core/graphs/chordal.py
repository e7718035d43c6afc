"""Graphs that observation, or complete experiments, could have left as they are."""

from __future__ import annotations

from ragrid_core.graphs.mixed import MixedGraph


def is_chordal(graph: MixedGraph) -> bool:
    """Whether every cycle of four or more undirected edges has an undirected chord."""
    lines = MixedGraph(graph.vertices, undirected=graph.undirected) if graph.directed else graph
    return all(component.shape.chordal for component in lines.components)


def is_chordal_chain(graph: MixedGraph) -> bool:
    """Whether the components are chordal, each has one set of parents, and no cycle joins them.

    Then some DAG fits and none of Meek's rules applies. It is quick, and true of most graphs.
    """
    parents = graph.parents
    return (
        all(parents[name] == parents[c.names[0]] for c in graph.components for name in c.names)
        # With shared parents, any cycle through components shortens to one of arrows alone.
        and graph.causal_order is not None
        and all(component.shape.chordal for component in graph.components)
    )
