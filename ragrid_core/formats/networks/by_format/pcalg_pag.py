"""pcalg's amat.pag, in which M[A, B] is the mark at B's end."""

from __future__ import annotations

import re

from ragrid_core.formats.networks.shared.draft import Draft, WrittenMark
from ragrid_core.formats.networks.shared.format import Format
from ragrid_core.formats.networks.shared.matrices import Cells, mark_pairs, read_marks
from ragrid_core.formats.networks.shared.source import Source

_CIRCLE, _HEAD, _TAIL = 1, 2, 3
_EDGES: dict[Cells, WrittenMark] = {
    (_HEAD, _TAIL): "->",
    (_TAIL, _HEAD): "<-",
    (_TAIL, _TAIL): "--",
    (_HEAD, _HEAD): "<->",
    (_HEAD, _CIRCLE): "o->",
    (_CIRCLE, _HEAD): "<-o",
    (_CIRCLE, _CIRCLE): "o-o",
}
_PRINTED = re.compile(r"Adjacency Matrix .amat. .* of type .pag.")


def signature(source: Source) -> object:
    return _PRINTED.match(source.start)


def shape(source: Source) -> bool:
    """Weights that face each other are equal, or else one of them is mostly 0."""
    pairs = mark_pairs(source, {_CIRCLE, _HEAD, _TAIL})
    if source.frame is None or all(one == other for one, other in pairs):
        return False
    # With no tail it could be causal-learn's, but only R writes names down the side.
    return bool(source.frame.left) or any(_TAIL in pair for pair in pairs)


def read(source: Source, draft: Draft) -> None:
    key = "1 for a circle, 2 for an arrowhead and 3 for a tail"
    read_marks(source, draft, _EDGES, key)
    draft.dialogue.doubt("format", f"The numbers were read as pcalg's marks, not weights: {key}.")


FORMAT = Format("pcalg-pag", "pcalg amat.pag", read, signature, shape, ("header",))
