"""The one way out: a graph to the bytes of a file that reads back as the same graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ragrid_core.errors import RagridError
from ragrid_core.formats.networks.registry import REGISTRY
from ragrid_core.formats.networks.shared.annotations import Annotations, Fact, one_line
from ragrid_core.formats.networks.shared.draft import UNPRINTABLE
from ragrid_core.formats.tables.text import shown, trimmed
from ragrid_core.graphs.mixed import Edge, MixedGraph

_BY_ENDING = {each.writer.ending: each.writer for each in REGISTRY if each.writer}
_FIRST = (".txt", ".csv", ".graphml", ".sif", ".dot")
WRITERS = {ending: _BY_ENDING[ending].label for ending in (*_FIRST, *_BY_ENDING)}


def write_graph(
    graph: MixedGraph,
    extension: str,
    *,
    targets: Sequence[str] = (),
    edge_status: Mapping[Edge, str] | None = None,
    notes: Sequence[str] = (),
    arrows_known: bool = False,
    edge_facts: Mapping[Edge, Fact] | None = None,
    unobserved: Sequence[str] = (),
    positions: Mapping[str, tuple[float, float]] | None = None,
    simulated: bool = False,
) -> bytes:
    """The keyword arguments are recorded as far as the format has room, which in SIF is little.

    >>> write_graph(MixedGraph.of(directed=[("Raf", "Mek")]), ".sif")
    b'Raf\\tdirected\\tMek\\n'
    """
    writer = _BY_ENDING.get(extension.lower())
    if writer is None:
        raise RagridError(
            f"A graph cannot be written as {shown(extension)}. Use one of: {', '.join(WRITERS)}."
        )
    if not graph.vertices:
        raise RagridError("The graph is empty, so there is nothing to write. Add a vertex first.")
    for name in graph.vertices:
        if not name or name != trimmed(name) or UNPRINTABLE.search(name):
            raise RagridError(
                f"The name {shown(name)} is empty, begins or ends with a space, or holds a line "
                "break or control character, so it would not read back. Rename it."
            )
    graph.check_names(targets)
    experiments = {name: place for place, name in enumerate(dict.fromkeys(targets), 1)}
    one_line_notes = [one_line(note) for note in notes]
    annotations = Annotations(
        experiments,
        edge_status or {},
        one_line_notes,
        arrows_known,
        edge_facts or {},
        unobserved,
        positions or {},
        simulated,
    )
    return writer.write(graph, annotations)
