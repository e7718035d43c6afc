"""What a format says about itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ragrid_core.formats.networks.shared.annotations import Annotations
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.graphs.mixed import MixedGraph

COMMON_FLAGS = ("format", "encoding", "sheet", "edges", "two-way")


@dataclass(frozen=True)
class Writer:
    ending: str
    label: str
    write: Callable[[MixedGraph, Annotations], bytes]


@dataclass(frozen=True)
class Format:
    name: str
    """The value of `--format`."""
    label: str
    read: Callable[[Source, Draft], None]
    signature: Callable[[Source], object] | None = None
    """True of text that carries the format's own keywords."""
    shape: Callable[[Source], object] | None = None
    """Weaker evidence, from how the lines are laid out. Asked only when no signature is found."""
    flags: tuple[str, ...] = ()
    """Those that it takes besides the common ones."""
    writer: Writer | None = None
