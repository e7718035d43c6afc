"""XML, read safely and one element at a time."""

from __future__ import annotations

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.tables.text import shown


def tag_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def children(element: Element, tag: str) -> Iterator[Element]:
    return (child for child in element if tag_of(child) == tag)


def elements(text: str, root: str, label: str) -> Iterator[tuple[bool, str, Element]]:
    """Each element as it opens and as it closes: whether it is opening, its tag, and itself."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    body = text.lstrip()
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(body), events=("start", "end")):
            if depth == 0 and tag_of(element) != root:
                raise ReadError(
                    f"This is XML of the kind {shown(tag_of(element))}, not {label}. Choose "
                    "another format, or export the network as GraphML, SIF or an edge list."
                )
            depth += 1 if event == "start" else -1
            if depth > limits.MOST_DEPTH:
                raise limits.too_deep()
            yield event == "start", tag_of(element), element
    except DefusedXmlException:
        raise ReadError(
            "The file declares XML entities, which are refused because they can expand without "
            "limit. Remove its DOCTYPE, or export it again."
        ) from None
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(body))
        raise ReadError(
            f"Line {line} is not valid XML ({str(error).partition(':')[0]}). The file may be cut "
            "short: export it again."
        ) from None


def required(element: Element, attribute: str) -> str:
    value = element.get(attribute)
    if value is None:
        raise ReadError(
            f"One <{tag_of(element)}> has no {attribute}. Add it, or export the file again."
        )
    return value
