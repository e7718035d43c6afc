"""causal-learn's matrix, in which M[A, B] is the mark at A's end."""

from __future__ import annotations

from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.matrices import Cells, mark_pairs, read_marks
from ragrid_core.formats.networks.shared.source import Source

_TAIL, _HEAD, _CIRCLE = -1, 1, 2
_EDGES: dict[Cells, WrittenMark] = {
    (_TAIL, _HEAD): "->",
    (_HEAD, _TAIL): "<-",
    (_TAIL, _TAIL): "--",
    (_HEAD, _HEAD): "<->",
    (_CIRCLE, _HEAD): "o->",
    (_HEAD, _CIRCLE): "<-o",
    (_CIRCLE, _CIRCLE): "o-o",
}


def shape(source: Source) -> bool:
    """Whether the values are marks, rather than signs or weights."""
    pairs = mark_pairs(source, {_TAIL, _HEAD, _CIRCLE})
    if not pairs or source.frame is None:
        return False
    unnamed = not (source.frame.top or source.frame.left)
    return unnamed or any(one != other for one, other in pairs) or pairs == {(_TAIL, _TAIL)}


def read(source: Source, draft: Draft) -> None:
    read_marks(source, draft, _EDGES, "-1 for a tail, 1 for an arrowhead and 2 for a circle")
    if "->" not in draft.marks and "--" not in draft.marks:
        note = "Read as causal-learn's marks: 1 is an arrowhead, 2 a circle. pcalg swaps the two."
        draft.dialogue.doubt("format", note)


FORMAT = Format("causal-learn", "causal-learn matrix", read, shape=shape, flags=("header",))
