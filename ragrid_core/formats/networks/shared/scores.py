"""Which edges pass the threshold, whether high numbers or low ones are the strong ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ragrid_core.formats.networks.edge_tables.header import P_VALUES, words
from ragrid_core.formats.networks.reading import Urgency
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.lazy import cached_property
from ragrid_core.wording import counted

SCORE_FLAGS = ("keep", "threshold")
_KEEP = {"high": "High numbers, as with scores", "low": "Low numbers, as with p-values"}
# No share of resamples is this small, so a "strength" that reaches it comes from a test.
_TINY = 1e-5


@dataclass(frozen=True)
class Scores:
    numbers: Sequence[float | None]
    """One for each edge. An edge with none is kept."""
    title: str
    """For messages, such as column “weight”."""
    heading: str = ""

    @cached_property
    def sizes(self) -> set[float]:
        return {abs(number) for number in set(self.numbers) if number is not None}

    def strong_end(self) -> Guess:
        named, sizes = set(words(self.heading)), self.sizes or {0.0}
        if not named.isdisjoint(P_VALUES) and named.isdisjoint({"log", "neglog", "nlog", "mlog"}):
            return Guess("low")
        if named in ({"rank"}, {"distance"}):
            return Guess("low", "notable", f"The lowest numbers in {self.title} were kept first.")
        if named == {"strength"} and max(sizes) <= 1 and any(0 < size < _TINY for size in sizes):
            note = (
                f"The numbers in {self.title} were read as p-values, which bnlearn's arc.strength "
                "writes there: the lowest are the strongest."
            )
            return Guess("low", "notable", note)
        return Guess("high")

    def passing(self, dialogue: Dialogue, urgency: Urgency) -> list[bool]:
        sizes = self.sizes or {0.0}
        question = f"Which numbers in {self.title} mark the strongest edges?"
        low = dialogue.one("keep", question, _KEEP, self.strong_end()) == "low"
        if low:
            question = "Keep the edges with a p-value (or rank) of at most what?"
        else:
            question = "Keep the edges with a score of at least what, ignoring its sign?"
        default = repr(max(1.0, *sizes)).removesuffix(".0") if low else "0"
        note = f"The numbers in {self.title} run from {min(sizes):g} to {max(sizes):g}"
        if urgency == "required":
            note += f", and the file does not say which count as edges. {default} keeps them all."
        else:
            note += ". Every edge was kept."
        least = dialogue.number("threshold", question, Guess(default, urgency, note))
        kept = [n is None or (abs(n) <= least if low else abs(n) >= least) for n in self.numbers]
        if dropped := kept.count(False):
            side = "above" if low else "below"
            dialogue.notes.append(f"Dropped {counted(dropped, 'row')} {side} {least:g}.")
        return kept
