"""What the user changed in how the conditions were read, in values that JSON has."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ragrid_core.evidence.conditions import PERTURBATIONS, Condition, Delivery
from ragrid_core.evidence.labels import Meaning

CONTROL, LEFT_OUT = "control", "left out"

Corrections = Mapping[str, Mapping[str, Any]]
"""By `key_of` a condition, any of: its `role`, its `targets`, and whether it `worked`."""


def key_of(condition: Condition) -> str:
    return f"{condition.source}\n{condition.label}"


def role_of(condition: Condition) -> str:
    """A kind of perturbation, `CONTROL` or `LEFT_OUT`."""
    if condition.skipped:
        return LEFT_OUT
    return CONTROL if condition.meaning.control else condition.perturbation


def with_corrections(delivery: Delivery, corrections: Corrections) -> Delivery:
    conditions = (_corrected(c, corrections.get(key_of(c), {})) for c in delivery.conditions)
    return replace(delivery, conditions=tuple(conditions))


def _corrected(condition: Condition, said: Mapping[str, Any]) -> Condition:
    role, meaning = said.get("role", role_of(condition)), condition.meaning
    if "targets" in said:
        meaning = Meaning(targets=tuple(sorted(said["targets"])))
    if role == CONTROL:
        meaning = Meaning(control=True)
    elif role != LEFT_OUT and meaning.control:
        meaning = Meaning()
    return replace(
        condition,
        meaning=meaning,
        perturbation=role if role in PERTURBATIONS else condition.perturbation,
        worked=said.get("worked", condition.worked) if meaning.targets else None,
        skipped=role == LEFT_OUT,
    )
