"""Graphs into a program, and out of it."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any

from ragrid_core.interface.arguments import LOG, project_of


def read_graph(
    path: str | PathLike[str], *, repair: bool = False, arrows: str | None = None, **options: Any
) -> object:
    """Reads a graph file or a saved project, for `design` and `evaluate`.

    `arrows` and `options` are the command's reading flags, with underscores for hyphens: for
    example `edges="undirected"` or `matrix="row-to-column"`. How the file was read, and each change
    that `repair` makes, is logged to the `ragrid_core` logger. The result is opaque. Of a saved
    project it holds the graph and the lab results, but not the constraints or the settings.
    """
    from ragrid_core.formats.networks.door import OPTIONS
    from ragrid_core.projects.opening import open_path

    flags = {}
    for key, value in options.items():
        if (flag := key.replace("_", "-")) not in OPTIONS:
            raise TypeError(f"read_graph() got an unexpected keyword argument {key!r}")
        if value is not None:
            flags[flag] = "\t".join(value) if isinstance(value, list | tuple) else str(value)
    opened = open_path(Path(path), flags, arrows=arrows, repair=repair)
    for note in (*opened.notes, *opened.project.network.repairs):
        LOG.info("%s", note)
    opened.project.network.essential  # noqa: B018  (refuses a graph that no DAG fits)
    return opened.project


def list_edges(graph: Any) -> list[dict[str, Any]]:
    """Each edge as it is now known, with the keys that `inspect --list-edges --json` gives.

    >>> import networkx as nx
    >>> [(e["from"], e["to"], e["directed"]) for e in list_edges(nx.DiGraph(["ab", "cb", "ad"]))]
    [('a', 'b', True), ('a', 'd', False), ('c', 'b', True)]
    """
    from ragrid_core.projects.trust import edge_records

    return edge_records(project_of(graph)[0])


def save(graph: Any, path: str | PathLike[str]) -> None:
    """Writes the file that the path's ending names, as `inspect --out` does: `.json` keeps all."""
    from ragrid_core.exports import files

    files.save(project_of(graph)[0], Path(path), with_plan=False)
