"""Sizes in pixels at full scale. The layout, the screen and the SVG all use these."""

from __future__ import annotations

from unicodedata import east_asian_width

FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"
TEXT = 17
BOLD_TEXT = 19
SMALL_TEXT = 15
"""Of counts, and of labels on edges."""
LEAST_BOX = 0.71
"""Boxes shrink with the picture only this far, so that a name that is shown can be read."""
LEAST_LINE = 0.68
NAMED_IN_FULL = 60
"""With more genes than this in sight, the lesser ones give up their names."""
NAMED_AS_ROOM_ALLOWS = 180
"""With more than this, names cover dots and do not step aside."""
HALF_WAVE = 9
WAVE_HEIGHT = 2.2
BEAD = 2.6
"""How far a bead stands out from its line."""
BEAD_PLACE = 0.27
"""How far along it is. At the very end it would look like a second arrowhead."""
HEAD = (10, 1.5)
"""An arrowhead's length: so much, and so much more for each pixel of the line's width."""
BOWS = (0, 10, -10, 18, -18, 26, -26, 36, -36, 48, -48, 62, -62)
"""How far a line may curve, to pass round a name that it would otherwise seem to end at."""
MOST_BOWED = 200
"""With more lines than this, all are straight."""
LEAST_HEAD = 0.3
PALE_BELOW = 0.6
LEAST_WEIGHT = 0.4
"""As its weight falls, a line in a crowd also grows pale, and in the end stops growing thinner."""
LABEL_PLACES = (0.5, 0.4, 0.6, 0.32, 0.68, 0.25)
"""How far along its edge a label may slide to find a free spot."""

_ARIAL = {
    0.23: "ijl'|",
    0.28: " !,./:;I[\\]ft·",
    0.35: '"()-`r{}*',
    0.5: "Jcksvxyz",
    0.56: "0123456789#$?_Labdeghnopqu",
    0.62: "+<=>~^FTZ×",
    0.67: "&ABEKPSVXY",
    0.73: "CDHNRUw",
    0.84: "GMOQm",
    1.0: "%@W—→✓✗",
}
_EMS = {letter: ems for ems, letters in _ARIAL.items() for letter in letters}


def text_width(text: str, size: float) -> float:
    return size * sum(_EMS.get(c) or (1.05 if east_asian_width(c) in "WF" else 0.7) for c in text)


def box_size(label: str, size: float = TEXT) -> tuple[int, int]:
    return round(text_width(label, size) + 0.9 * size), round(1.7 * size)
