"""What observation alone reveals of a DAG."""

from __future__ import annotations

from ragrid_core.errors import InvalidGraphError
from ragrid_core.graphs.mixed import MixedGraph


def essential_graph(dag: MixedGraph) -> MixedGraph:
    """The skeleton, with the arrows of the v-structures and all that Meek's rules add.

    Chickering's labelling (1995) finds them in one pass, from each vertex's last parent.
    """
    if (order := dag.causal_order) is None:
        raise InvalidGraphError("The arrows form a cycle. Correct the graph, or ask for a repair.")
    place = {vertex: index for index, vertex in enumerate(order)}
    compelled: dict[str, set[str]] = {}
    reversible: dict[str, set[str]] = {}
    for vertex in order:
        compelled[vertex] = parents = set(dag.parents[vertex])
        if parents:
            last = max(parents, key=place.__getitem__)
            if compelled[last] <= parents and parents.difference(dag.parents[last]) == {last}:
                compelled[vertex], reversible[vertex] = compelled[last], parents - compelled[last]
    lines = ((tail, head) for head, tails in reversible.items() for tail in tails)
    arrows = [
        arc for arc in dag.directed if arc[1] not in reversible or arc[0] in compelled[arc[1]]
    ]
    return MixedGraph(dag.vertices, tuple(arrows), MixedGraph.of(undirected=lines).undirected)
