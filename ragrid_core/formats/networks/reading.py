"""A graph, with an account of how it was read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ragrid_core.errors import ReadError
from ragrid_core.graphs.mixed import Edge, MixedGraph

Urgency = Literal["quiet", "notable", "required"]


class MeasurementsError(ReadError):
    """The file is a table of measurements, from which a graph could be learned."""


class ResultsError(ReadError):
    """The file holds the results of experiments, which are recorded against a network."""


@dataclass(frozen=True, slots=True)
class EdgeRecord:
    """Why an edge is as it is and how far to trust it, as Ran-GrID's own files keep that."""

    basis: str
    support: float | None = None
    shaky: bool = False
    strength: float | None = None
    simulated: bool = False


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
    unobserved: tuple[str, ...] = ()
    """The latent and selection variables, which no experiment can target."""
    edge_facts: Mapping[Edge, EdgeRecord] = field(default_factory=dict)
    """Empty unless Ran-GrID wrote the file."""
    simulated: bool = False
    """The file records that the graph rests on made-up data."""
