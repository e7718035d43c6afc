"""The one palette, after Okabe and Ito, readable on light and dark. One colour means one thing."""

from __future__ import annotations

from dataclasses import dataclass

KNOWN = "#8A8F98"
"""Given, and so not in question."""
OPEN = "#DDA000"
LEARNED = "#7866D9"
DOUBT = "#D063A6"
"""Shaky, and nothing else."""
EXPERIMENT = "#D55E00"
PROPAGATION = "#2A8FD4"
GAIN = "#009E73"
"""What a plan would settle or check."""
FAULT = "#E0243C"
"""A contradiction."""
HIGHLIGHT = "#F0E442"
"""Look here. It is only ever laid under something else."""
RIVAL = "#64809C"
"""In charts, what our answer is compared with."""
INK = "#1B1F24"
PAPER = "#F4F6F8"
TARGET_FILL = "#FFA366"
GAIN_SHADES = ("#D9F2E8", "#99DCC4", "#47C29C")


@dataclass(frozen=True)
class Stroke:
    """The line's shape repeats what the colour says."""

    label: str
    colour: str
    width: float
    dashes: tuple[int, ...] = ()
    wavy: bool = False
    double: bool = False
    bead: bool = False
    """A disc on the line."""
    opacity: float = 1


@dataclass(frozen=True)
class Fill:
    label: str
    colour: str
    border: str = KNOWN
    bold: bool = False
    pill: bool = False
    halo: str = ""


# In the order of painting, so that what a picture is about lies on top.
STROKES = {
    "forcing": Stroke("Forces this step", HIGHLIGHT, 12, opacity=0.6),
    "newest": Stroke("Oriented in this step", PROPAGATION, 14, opacity=0.3),
    "added": Stroke("Added by repair", KNOWN, 3, (2, 9)),
    "repaired": Stroke("Directed by repair", KNOWN, 2, (10, 4, 2, 4)),
    "known": Stroke("Known before", KNOWN, 2),
    "arrow": Stroke("Arrow", KNOWN, 2),
    "gone": Stroke("Gone", KNOWN, 5, (3, 9), opacity=0.6),
    "aside": Stroke("Open, not of interest", OPEN, 1.2, (3, 8)),
    "shaky": Stroke("Learned, shaky", DOUBT, 1.8, wavy=True),
    "unresampled": Stroke("Learned, not resampled", LEARNED, 2, (14, 4, 2, 4, 2, 4)),
    "firm": Stroke("Learned, firm", LEARNED, 3),
    "followed": Stroke("Followed by Meek's rules before", PROPAGATION, 1.6, (18, 4)),
    "shown": Stroke("Shown by an earlier experiment", EXPERIMENT, 2, bead=True),
    "open": Stroke("Direction open", OPEN, 2, (7, 6)),
    "possible": Stroke("Under 50%", GAIN, 2.4, (3, 5)),
    "likely": Stroke("50% chance or more", GAIN, 3, (14, 6)),
    "checked": Stroke("Shaky arrow that the plan checks", GAIN, 2.8, wavy=True),
    "always": Stroke("Settled in every sample", GAIN, 4.5),
    "certain": Stroke("Sure to be settled", GAIN, 4.5),
    "propagated": Stroke("Follows by Meek's rules", PROPAGATION, 3, (12, 5)),
    "direct": Stroke("Shown by an experiment", EXPERIMENT, 4, bead=True),
    "confirmed": Stroke("Confirmed", EXPERIMENT, 4, (16, 3), bead=True),
    "new": Stroke("New", LEARNED, 5.5, (12, 3)),
    "reversed": Stroke("Reversed", FAULT, 5.5, (14, 3, 3, 3)),
    "conflict": Stroke("In conflict", FAULT, 5.5, (3, 3)),
    "fault": Stroke("At fault", FAULT, 5.5, (3, 3)),
}
FILLS = {
    "plain": Fill("", PAPER),
    "target": Fill("Target", TARGET_FILL, EXPERIMENT, bold=True),
    "done": Fill("Experiment done", PAPER, EXPERIMENT, bold=True),
    "barred": Fill("Cannot be perturbed", "#C9CDD3"),
    "adds-little": Fill("Adds little", GAIN_SHADES[0]),
    "adds-some": Fill("Adds some", GAIN_SHADES[1]),
    "adds-most": Fill("Adds most", GAIN_SHADES[2]),
    "fold": Fill("Neighbours not drawn", "#E2E5E9", "#E2E5E9", pill=True),
}
