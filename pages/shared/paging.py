"""Long lists, a part at a time."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st


def part_of(label: str, names: Sequence[str], most: int, key: str) -> range:
    """The places of the names to show. The user chooses which only if there are too many."""
    parts = [range(first, min(first + most, len(names))) for first in range(0, len(names), most)]
    if len(parts) < 2:
        return range(len(names))
    chosen: int = st.selectbox(
        label,
        range(len(parts)),
        format_func=lambda at: f"{names[parts[at][0]]} to {names[parts[at][-1]]}",
        key=f"{key}-part-{hash(tuple(names))}",
    )
    return parts[chosen]
