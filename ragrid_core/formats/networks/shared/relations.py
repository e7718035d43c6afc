"""What the word or sign on an edge says about its direction."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import WrittenMark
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
    **dict.fromkeys(["|-", "|--", "⊢"], "<-"),
    **dict.fromkeys(["|-|", "|->", "<-|"], "both"),
    **dict.fromkeys(["directed", "arrow", "arc", "forward"], "->"),
    **dict.fromkeys(["reverse", "reversed", "backward"], "<-"),
    **dict.fromkeys(["undirected", "unoriented"], "--"),
    "bidirected": "<->",
}
"""Relations that state their direction, so that there is nothing to ask."""
SIGNS = frozenset({"+", "-", "−", "+-", "-+", "+/-", "±", "?"})

# Cytoscape gives this to every edge that has no relation of its own, directed or not.
_NEUTRAL = "interacts with"
_CODES: dict[str, WrittenMark] = {
    **dict.fromkeys(["pp", "ppi", "gl", "unknown direction"], "--"),
    **dict.fromkeys(["pd", "pr", "rc", "cr", "pm", "mp", "used to produce"], "->"),
    # SIGNOR points from a part to its complex, and Pathway Commons from a chemical to its enzyme.
    **dict.fromkeys(["form complex", "consumption controlled by"], "->"),
}
_MUTUAL = re.compile(
    r"(?:(?:is|in|same|protein|physical(?:ly)?|genetic|direct|positive(?:ly)?|negative(?:ly)?) )*"
    r"(?:(?:bind|interact|associat|dissociat|correlat|complex|neighbou?r|react(?=s)|physical"
    r"|homolog|ortholog|paralog|similar|co ?(?:express|locali[sz]|occur|complex|regulat))\w* ?)+"
    r"(?:with|to|of)?"
)
_ACTS = (
    r"(?:activat|inhibit|repress|regulat|phosphorylat|stimulat|induc|suppress|control|cataly[sz]"
    r"|caus|affect|ubiquitinat|methylat|acetylat|cleav|increas|decreas|promot|enhanc|block|degrad"
    r"|express|transcri[bp]t?|produc|target)"
)
_ACTING = re.compile(rf"\b(?:up|down|de|in|trans)?{_ACTS}|^(?:positive|negative|up|down)$")
_PASSIVE = re.compile(rf"(?:is )?(?:(?:\w+ )?\w*{_ACTS}\w* by|(?:target|substrate|downstream) of)")
_VERB = re.compile(
    rf"(?:is )?(?:up|down|de|in|chemical)? ?(?!targets|express|products){_ACTS}(?:e?s|e?d by)\b.*"
    r"|activation|inhibition|repression|regulation|binds|binding|interacts|physical|complex"
    r"|association|correlation|co ?expression|in (?:same )?complex.*|\w+ (?:with|to|of)"
)
SIGN_UNKNOWN = frozenset({"unknown", "ambiguous", "dual", "both", "undefined", "unspecified"})


def _plain(relation: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", relation[:100])
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def direction_of(relation: str) -> WrittenMark | None:
    """What the words mean, or None if they are unfamiliar.

    >>> [direction_of(r) for r in ("up-regulates activity", "in_same_complex", "inhibited by", "x")]
    ['->', '--', '<-', None]
    """
    words = _plain(relation)
    if words in _CODES:
        return _CODES[words]
    if relation.lower() == _NEUTRAL:
        return "bare"
    if _MUTUAL.fullmatch(words):
        return "--"
    if _PASSIVE.fullmatch(words):
        return "<-"
    return "->" if _ACTING.search(words) else None


def is_relation(word: str) -> bool:
    """Surely a relation, and so no name: Activator and Target are not."""
    if word.lower() in MARKS or word == "-":
        return True
    words = _plain(word)
    return words in _CODES or bool(_VERB.fullmatch(words) and direction_of(word))


def relation_marks(
    relations: Iterable[str], dialogue: Dialogue, *, undirected: bool = False
) -> dict[str, WrittenMark]:
    """How to read each relation. With `undirected`, unfamiliar ones have no direction."""
    present = set(relations)
    marks: dict[str, WrittenMark] = {r: MARKS[r.lower()] for r in present if r.lower() in MARKS}
    words = sorted(present - marks.keys() - {""})
    marks[""] = "bare"
    if not words:
        return marks
    meanings = _meanings(words, undirected and dialogue.given("edges") != "directed")
    plain = [word for word in words if meanings[word] == "--"]
    if dialogue.given("edges") == "directed" and set(plain) == present:
        plain = []
    groups = {
        "directed": [word for word in words if word not in plain and meanings[word] != "<-"],
        "pointing from the second name to the first": [w for w in words if meanings[w] == "<-"],
        "having no direction": plain,
    }
    told = [f"{listed(group, 6)} as {way}" for way, group in groups.items() if group]
    guess = Guess("\t".join(plain), "notable", f"Relations read: {'; '.join(told)}.")
    question = "Which relations have no direction?"
    chosen = dialogue.many("undirected-relations", question, words, guess)
    for word, meaning in meanings.items():
        marks[word] = "--" if word in chosen else "->" if meaning == "--" else meaning
    return marks


def _meanings(words: list[str], undirected: bool) -> dict[str, WrittenMark]:
    known = {word: direction_of(word) for word in words}
    signed = "+" in known or "->" in known.values()

    def meaning(word: str) -> WrittenMark:
        if signed and (word in SIGNS or word.lower() in SIGN_UNKNOWN):
            return "->"
        if word == "-" or (undirected and known[word] in (None, "bare")):
            return "--"
        return known[word] or "->"

    return {word: meaning(word) for word in words}
