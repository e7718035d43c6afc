"""From a file to a project: a saved one, or a new one around the graph that the file holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ragrid_core.errors import ReadError
from ragrid_core.formats.limits import MOST_BYTES, check_size
from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.formats.networks.reading import Choice, Reading
from ragrid_core.graphs.examples import DEFAULT_EXAMPLE, EXAMPLES
from ragrid_core.graphs.learned import Learned, Link
from ragrid_core.graphs.mixed import edge
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import MOST_PROJECT_BYTES, is_project, read_project

ARROW_READINGS = {"truth": "The true network", "known": "Already known"}
_SHARES_OF = 10_000
"""A graph file gives each support as a share, which is kept as a count out of this."""


@dataclass(frozen=True)
class Opened:
    project: Project
    reading: Reading | None
    """None for a saved project."""

    @property
    def hints(self) -> list[str]:
        """Each reading that was assumed, with the flag that changes it."""
        choices = self.reading.choices if self.reading else ()
        return [f"{c.note} (--{c.option})" for c in choices if c.urgency == "notable" and c.note]

    @property
    def notes(self) -> list[str]:
        if self.reading is None:
            return []
        return [f"Read as: {self.reading.format}.", *self.hints, *self.reading.notes]


def unanswered(reading: Reading | None) -> list[Choice]:
    return [choice for choice in reading.choices if choice.urgency == "required"] if reading else []


def open_bytes(data: bytes, name: str, options: Mapping[str, str]) -> Opened:
    if is_project(data):
        return Opened(read_project(data), None)
    check_size(len(data))
    reading = read_bytes(data, name, options)
    project = Project(
        name, _network_of(reading), unobserved=reading.unobserved, simulated_graph=reading.simulated
    )
    return Opened(project, reading)


def open_path(
    path: Path, options: Mapping[str, str], *, arrows: str | None, repair: bool
) -> Opened:
    """For programs, which cannot be asked: what the file leaves unclear is an error."""
    opened = open_bytes(file_bytes(path), path.name, options)
    for choice in unanswered(opened.reading):
        answers = " or ".join(f"--{choice.option} {value}" for value, _ in choice.answers)
        raise ReadError(
            f"{choice.question} {choice.note} Say so with {answers or f'--{choice.option} NUMBER'}."
        )
    network = opened.project.network
    if arrows is not None:
        if arrows not in ARROW_READINGS:
            raise ReadError(f"Arrows cannot be read as {arrows}. Choose truth or known.")
        network = network.with_arrows_known(arrows == "known")
    network = network.repaired() if repair else network
    return Opened(opened.project.changed(network=network), opened.reading)


def example_project(name: str = DEFAULT_EXAMPLE) -> Project:
    return Project(name, Network(EXAMPLES[name].graph), (f"Example: {EXAMPLES[name].about}",))


def _network_of(reading: Reading) -> Network:
    """A graph file of ours keeps its supports, so that what was learned never returns as fact."""
    records = {
        pair: record
        for pair, record in reading.edge_facts.items()
        if record.basis == "learned" or record.support is not None
    }
    if not records:
        return Network(reading.graph, reading.arrows_known)
    resamples = _SHARES_OF if any(record.support is not None for record in records.values()) else 0
    arcs, links = set(reading.graph.directed), []
    for pair, record in sorted(records.items()):
        count = round((record.support or 0) * resamples)
        forward, backward = count * (pair in arcs), count * (pair[::-1] in arcs)
        links.append(Link(pair, record.strength, count, forward, backward))
    skeleton = reading.graph.skeleton().neighbours
    shown = {pair for pair, record in records.items() if record.basis == "experiment"}
    perturbed = (
        name
        for name, others in skeleton.items()
        if others and all(edge(name, other) in shown for other in others)
    )
    return Network(reading.graph, True, learned=Learned(tuple(links), resamples, tuple(perturbed)))


def file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            start = file.read(200)
            # With its measurements, a project may be larger than any graph file may be.
            large = start.startswith(b"{") and is_project(start)
            if not large:
                check_size(path.stat().st_size)
            data = start + file.read(MOST_PROJECT_BYTES if large else MOST_BYTES)
    except OSError as error:
        raise ReadError(f"Cannot open {path}: {error.strerror}. Check the path.") from None
    return data
