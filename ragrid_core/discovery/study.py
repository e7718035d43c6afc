"""What a network is learned from, and how. A project keeps these, so that it can learn again."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ragrid_core.discovery.block import Block

Perturbation = Literal["knockout", "knockdown"]
FACTOR_SEEN = (
    "One shared factor, such as library size, batch or cell state, seems to move most genes "
    "together"
)
"""How a project's note starts, if it was learned without adjusting for such a factor."""


@dataclass(frozen=True)
class Group:
    """The samples of one condition. Each group has its own means, so batches may differ."""

    block: Block
    """A column for each gene of the study, on the study's scale, with no gaps."""
    targets: tuple[str, ...] = ()
    """The measured genes whose perturbation worked. Empty for controls and for a failure."""
    perturbation: Perturbation = "knockout"
    control: bool = True


@dataclass(frozen=True)
class Scale:
    """How a file's values became a block's, gene by gene, so that later files can follow."""

    library_size: float | None = None
    """Each sample was first scaled to this total."""
    log_offsets: tuple[float, ...] | None = None
    """Then these were added, and logs to base 2 taken."""
    centres: tuple[float, ...] = ()
    spreads: tuple[float, ...] = ()
    """Then the centres were subtracted, and the results divided by these."""
    adjusted_for: tuple[str, ...] = ()
    """The columns whose effect was taken out."""
    levels: tuple[tuple[str, ...], ...] | None = None
    """For categories, in place of all the above: what each gene's codes 0, 1, ... stand for."""


@dataclass(frozen=True)
class Recipe:
    method: str = "boss"
    alpha: float = 0.05
    seed: int = 0
    resamples: int = 30
    least_strength: float = 0.0
    adjust_for_factor: bool = False
    """Whether to allow for one hidden factor that moves most genes together."""


@dataclass(frozen=True)
class Study:
    names: tuple[str, ...]
    """Sorted, so that the order of a file's columns cannot change what is learned."""
    groups: tuple[Group, ...]
    scale: Scale = Scale()

    @property
    def samples(self) -> int:
        return sum(len(group.block) for group in self.groups)

    @property
    def categorical(self) -> bool:
        return self.scale.levels is not None
