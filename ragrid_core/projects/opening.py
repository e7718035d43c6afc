"""From a file to a project: a saved one, or a new one around the graph that the file holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ragrid_core.discovery.learning import learn
from ragrid_core.discovery.preparation import Observations
from ragrid_core.errors import ReadError
from ragrid_core.formats.limits import MOST_BYTES, check_size
from ragrid_core.formats.networks.door import read_bytes
from ragrid_core.formats.networks.reading import Choice, Reading
from ragrid_core.graphs.examples import DEFAULT_EXAMPLE, EXAMPLES
from ragrid_core.graphs.network import Network
from ragrid_core.projects.project import Project
from ragrid_core.projects.project_file import is_project, read_project

ARROW_READINGS = {"truth": "The true network", "known": "Already known"}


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
    reading = read_bytes(data, name, options)
    return Opened(Project(name, Network(reading.graph, reading.arrows_known)), reading)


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


def learned_project(
    name: str, observations: Observations, method: str, alpha: float, seed: int
) -> Project:
    graph = learn(observations, method=method, alpha=alpha, seed=seed)
    level = f" at significance level {alpha:g}" if method == "pc" else ""
    origin = (
        f"Learned from {len(observations.values):,} samples by {method.upper()}{level}, assuming "
        "no hidden common causes and no feedback."
    )
    return Project(name, Network(graph, arrows_known=True), (origin, *observations.notes))


def file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ReadError(f"Cannot open {path}: {error.strerror}. Check the path.") from None
    check_size(len(data))
    return data
