"""What GEO's two formats share: how they describe a sample."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ragrid_core.formats.measurements.layout.stated import Labels

NO_VALUES = (
    "For sequencing studies GEO keeps the values apart: download the table of counts from the "
    "supplementary files on the study's page."
)
_ABOUT_THE_STUDY = re.compile(
    r"(contact|supplementary|data)_.*|\w+_protocol(_ch2)?|\w+_date|relation|status"
)


def split_attribute(key: str, value: str) -> tuple[str, str]:
    """
    >>> split_attribute("!Sample_characteristics_ch1", "genotype: wild type")
    ('genotype', 'wild type')
    """
    key = key.removeprefix("!Sample_").removesuffix("_ch1")
    tag, colon, rest = value.partition(":")
    if key.startswith("characteristics") and colon:
        return tag.strip() + key.removeprefix("characteristics"), rest.strip()
    return key, value


def described(samples: Sequence[Sequence[tuple[str, str]]]) -> Labels:
    """Each sample's attributes, as one label for each kind of attribute."""
    labels: dict[str, dict[int, list[str]]] = {}
    for place, attributes in enumerate(samples):
        for key, value in attributes:
            if value and not _ABOUT_THE_STUDY.fullmatch(key) and len(labels) < 500:
                labels.setdefault(key, {}).setdefault(place, []).append(value)
    return [
        (key, ["; ".join(values.get(place, ())) for place in range(len(samples))])
        for key, values in labels.items()
    ]
