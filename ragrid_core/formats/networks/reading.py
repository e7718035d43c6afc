"""A graph, with an account of how it was read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ragrid_core.errors import ReadError
from ragrid_core.graphs.mixed import MixedGraph

Urgency = Literal["quiet", "notable", "required"]


class MeasurementsError(ReadError):
    """The file is a table of measurements, from which a graph could be learned."""


@dataclass(frozen=True)
class Choice:
    """One decision taken while reading, which the user can change."""

    option: str
    """The key in the reader's options, and the flag `--<option>`."""
    question: str
    kind: Literal["one", "many", "number"]
    answers: tuple[tuple[str, str], ...]
    """Each value with its label; empty for a number."""
    chosen: str
    """The value in force. Many values are joined by tabs."""
    urgency: Urgency
    """Quiet: safe to fold away. Notable: a reading was assumed, so show the switch by its note.
    Required: the file cannot tell and the user has not said, so the graph is only a preview."""
    note: str = ""


@dataclass(frozen=True)
class Reading:
    graph: MixedGraph
    format: str
    choices: tuple[Choice, ...]
    notes: tuple[str, ...]
    """Everything dropped, merged or skipped."""
    first_edges: tuple[str, ...]
    arrows_known: bool = False
    """The file records that its arrows are knowledge, rather than a true DAG to be hidden."""
