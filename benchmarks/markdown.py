"""The benchmarks print the tables that the docs hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

Sections = dict[str, tuple[str, Callable[[], Iterable[Sequence[str]]]]]
"""By name: the title, and a function that gives the header and then each row."""


class SkippedError(Exception):
    """Raised by a section that lacks what it needs, saying what."""


def print_table(title: str, rows: Iterable[Sequence[str]]) -> None:
    print(f"\n### {title}\n")
    for index, row in enumerate(rows):
        print(f"| {' | '.join(row)} |", flush=True)
        if index == 0:
            print("|---" * len(row) + "|")
