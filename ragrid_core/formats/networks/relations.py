"""What the word or sign on an edge says about its direction."""

from __future__ import annotations

from collections.abc import Iterable

from ragrid_core.formats.networks.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.draft import WrittenMark
from ragrid_core.wording import listed

ARROWS: dict[str, WrittenMark] = {
    **dict.fromkeys(["->", "-->", "--->", "=>", "==>", "→", "⟶", "⇒", "–>", "—>"], "->"),
    **dict.fromkeys(["-|", "--|", "⊣"], "->"),
    **dict.fromkeys(["<-", "<--", "<---", "←", "⟵", "<–", "<—"], "<-"),
    **dict.fromkeys(["--", "---", "—", "–"], "--"),
    **dict.fromkeys(["<->", "<-->", "↔"], "<->"),
    **dict.fromkeys(["o->", "o-->", "o→"], "o->"),
    **dict.fromkeys(["o-o", "o--o", "o—o"], "o-o"),
    "<-o": "<-o",
}
MARKS: dict[str, WrittenMark] = {
    **ARROWS,
    **dict.fromkeys(["directed", "arrow", "arc", "forward"], "->"),
    **dict.fromkeys(["reverse", "reversed", "backward"], "<-"),
    **dict.fromkeys(["undirected", "unoriented"], "--"),
    "bidirected": "<->",
}
"""Relations that state their direction, so that there is nothing to ask."""
SIGNS = frozenset({"+", "-", "−", "+-", "-+", "+/-", "±", "?"})

_UNDIRECTED = frozenset(
    {"pp", "ppi", "gl", "-", "binds", "binding", "interacts", "interacts-with", "physical"}
    | {"in-complex-with", "complex", "neighbor-of", "reacts-with", "association", "correlation"}
    | {"coexpression", "co-expression", "unknown direction"}
)
_DIRECTED = frozenset(
    {"pd", "pr", "rc", "cr", "pm", "mp", "activates", "activation", "inhibits", "inhibition"}
    | {"represses", "repression", "regulates", "regulation", "phosphorylates", "causes"}
    | {"controls-expression-of", "controls-state-change-of", "controls-phosphorylation-of"}
)
# Cytoscape gives this to every edge that has no relation of its own, directed or not.
_NEUTRAL = "interacts with"


def is_relation(word: str) -> bool:
    word = word.lower()
    return word in MARKS or word in _UNDIRECTED or word in _DIRECTED or word == _NEUTRAL


def relation_marks(
    relations: Iterable[str], dialogue: Dialogue, *, undirected: bool = False
) -> dict[str, WrittenMark]:
    """How to read each relation. With `undirected`, unfamiliar ones have no direction."""
    marks: dict[str, WrittenMark] = {"": "bare"}
    words = []
    for relation in sorted(set(relations) - {""}):
        if relation.lower() in MARKS:
            marks[relation] = MARKS[relation.lower()]
        else:
            words.append(relation)
    if not words:
        return marks
    plain = {
        word
        for word in words
        if word.lower() in _UNDIRECTED or (undirected and word.lower() not in _DIRECTED)
    }
    groups = {
        "directed": [word for word in words if word not in plain],
        "having no direction": sorted(plain),
    }
    told = [f"{listed(group, 6)} as {way}" for way, group in groups.items() if group]
    guess = Guess("\t".join(sorted(plain)), "notable", f"Relations read: {'; '.join(told)}.")
    plain = dialogue.many(
        "undirected-relations", "Which relations have no direction?", words, guess
    )
    for word in words:
        marks[word] = "--" if word in plain else "->"
    return marks
