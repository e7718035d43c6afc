"""How far the edges of a learned graph can be trusted."""

from __future__ import annotations

from dataclasses import dataclass

from ragrid_core.graphs.mixed import Arc, Edge
from ragrid_core.lazy import cached_property

FIRM = 0.9
"""The least support of a firm edge."""
FAINT = 0.02
"""A link whose strength is under this is faint."""


@dataclass(frozen=True)
class Link:
    """One learned link. The counts are of resamples whose essential graph has it."""

    ends: Edge
    strength: float | None = None
    """The share that the cause explains of what its effect's other causes leave unexplained."""
    linked: int = 0
    """In any form."""
    forward: int = 0
    """As an arrow from the first end to the second."""
    backward: int = 0

    def arrows(self, arc: Arc) -> int:
        return self.forward if arc == self.ends else self.backward

    @property
    def faint(self) -> bool:
        return self.strength is not None and self.strength < FAINT


@dataclass(frozen=True)
class Learned:
    """The edges that came from measurements. One that the user has set by hand is not here."""

    links: tuple[Link, ...]
    resamples: int = 0
    perturbed: tuple[str, ...] = ()
    """The genes whose edges were directed by perturbed samples."""
    by_hand: tuple[Edge, ...] = ()
    """The pairs that the user has joined, directed or parted."""

    @cached_property
    def by_ends(self) -> dict[Edge, Link]:
        return {link.ends: link for link in self.links}

    def support(self, link: Link, arc: Arc | None = None) -> float | None:
        """Of the arrow, or with none of the link. None where nothing was resampled."""
        if not self.resamples:
            return None
        return (link.linked if arc is None else link.arrows(arc)) / self.resamples


def is_shaky(support: float | None) -> bool:
    return support is not None and support < FIRM - 1e-9
