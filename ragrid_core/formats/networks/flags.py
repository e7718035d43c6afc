"""The flags that steer reading. Each takes effect, or is refused with the reason."""

from __future__ import annotations

from collections.abc import Mapping

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.registry import BY_NAME, REGISTRY
from ragrid_core.formats.networks.shared.dialogue import Dialogue, valid_value
from ragrid_core.formats.networks.shared.format import COMMON_FLAGS, Format
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import did_you_mean, listed

PURPOSES = {
    "format": f"read the file as this format: {', '.join(sorted(BY_NAME))}",
    "encoding": "the text encoding, such as utf-8 or cp1252",
    "sheet": "the workbook's sheet that holds the graph",
    "header": "whether the first row names the columns: yes or no",
    "source-column": "the column of causes, by name or number",
    "target-column": "the column of effects, by name or number",
    "kind-column": "the column of kinds, signs or scores, by name or number, or none",
    "split-cells": "whether a cell such as Mek,Erk lists several names: yes or no",
    "zero-rows": "what to do with a row whose sign or score is 0: keep or skip",
    "edges": "directed, or undirected to ignore every direction",
    "matrix": "which way a matrix's edges point: row-to-column or column-to-row",
    "two-way": "what a pair given both ways means: undirected or feedback",
    "keep": "which numbers mark strong edges: high, or low as with p-values",
    "threshold": "the least score or weight (or the greatest p-value) that counts as an edge",
    "undirected-relations": "the relations that have no direction, with commas between, or none",
    "names": "the attribute that names the vertices, or id",
}
_FIXED_VALUES = {
    "format": tuple(sorted(BY_NAME)),
    "header": ("yes", "no"),
    "split-cells": ("yes", "no"),
    "zero-rows": ("keep", "skip"),
    "edges": ("directed", "undirected"),
    "matrix": ("row-to-column", "column-to-row"),
    "two-way": ("undirected", "feedback"),
    "keep": ("high", "low"),
}
# These pick out something in the file. The rest set a rule, which holds even with nothing to rule.
_NEEDS = {
    "kind-column": "the table has only its two columns of names",
    "keep": "no scores or p-values were found",
    "threshold": "no scores, weights or p-values were found",
    "undirected-relations": "no edge has a relation whose direction is in question",
}


def checked(options: Mapping[str, str]) -> dict[str, str]:
    values = dict(options)
    for option, value in options.items():
        if option not in PURPOSES:
            hint = did_you_mean(option, PURPOSES) or f" The options are: {', '.join(PURPOSES)}."
            raise ReadError(f"{shown(option)} is not an option for reading a graph.{hint}")
        if value and option in _FIXED_VALUES:
            values[option] = valid_value(option, value, _FIXED_VALUES[option])
    return values


def refuse_foreign_flags(chosen: Format, dialogue: Dialogue) -> None:
    for option in _demands(dialogue):
        if option not in (*COMMON_FLAGS, *chosen.flags):
            takers = [each.name for each in REGISTRY if option in each.flags]
            raise ReadError(
                f"--{option} cannot apply: the file was read as {chosen.label}, and the flag is "
                f"for {listed(takers, 4)}. Leave it out, or set --format."
            )


def refuse_idle_flags(chosen: Format, dialogue: Dialogue) -> None:
    for option in _demands(dialogue):
        if option in _NEEDS and not dialogue.asked(option):
            has_columns = option != "kind-column" and dialogue.asked("kind-column")
            raise ReadError(
                f"--{option} cannot apply: the file was read as {chosen.label}, and "
                f"{_NEEDS[option]}. Leave it out"
                + (", or name the column with --kind-column." if has_columns else ".")
            )


def _demands(dialogue: Dialogue) -> list[str]:
    """The flags given, apart from those that ask for nothing to be dropped or changed."""
    return [
        option
        for option, value in dialogue.options.items()
        if value
        and not (option in ("kind-column", "undirected-relations") and value == "none")
        and not (option == "threshold" and parse_number(value, False) == 0)
    ]
