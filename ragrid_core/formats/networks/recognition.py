"""Which format a text or a table is in."""

from __future__ import annotations

import re

from ragrid_core.formats.networks import bif, dot_syntax, gml, tetrad
from ragrid_core.formats.networks.arrow_text import SIGNATURE, is_arrow_text
from ragrid_core.formats.networks.edge_header import (
    header_row,
    kind_columns,
    named_ends,
    score_columns,
)
from ragrid_core.formats.networks.edge_list import with_cytoscape_ends
from ragrid_core.formats.networks.matrix import has_endpoints
from ragrid_core.formats.networks.sif import is_sif, is_tabbed_sif
from ragrid_core.formats.tables.grid import find_frame, is_matrix
from ragrid_core.formats.tables.table import Table

_XML = re.compile(r"<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|graph\s|html)", re.IGNORECASE)
_JSON = re.compile(r'\{\s*+["}]|\[\s*+[\[{\]]')
_COMMENTS = re.compile(r"^[ \t]*+(?:(?://|#)[^\n]*+|/\*.*?(?:\*/|\Z))", re.MULTILINE | re.DOTALL)


def _first_lines(text: str) -> list[str]:
    return [line[:2000] for line in text.lstrip("\n").split("\n", 300)[:300] if line.strip()]


def text_format(text: str, file_name: str) -> str | None:
    """None for what can only be a table."""
    lines = _first_lines(text)
    start = text.lstrip()[:100_000]
    if is_tabbed_sif(lines, _is_named_sif(file_name)):
        return "sif"
    if start.startswith(SIGNATURE):
        return "arrow-text"
    if _XML.match(start):
        return "graphml"
    code = _COMMENTS.sub("", start)
    if _JSON.match(code.lstrip()):
        return "cytoscape-json"
    if opening := dot_syntax.OPENING.search(code):
        return "dot" if opening["kind"].lower().endswith("graph") else "dagitty"
    for name, pattern in (("gml", gml.OPENING), ("bif", bif.OPENING), ("tetrad", tetrad.HEADING)):
        if pattern.search(code):
            return name
    has_header = any(named_ends(re.split("[\t,;]", line)) for line in lines[:1] if ">" not in line)
    return "arrow-text" if not has_header and is_arrow_text(lines) else None


def table_format(table: Table, file_name: str = "") -> str:
    if header_row(with_cytoscape_ends(table)) is not None and not _is_named_matrix(table):
        return "edge-list"
    frame = find_frame(table)
    if frame and is_matrix(table, frame):
        return "causal-learn" if has_endpoints(table, frame) else "matrix"
    fits_sif = all(len(row) - row.count("") != 2 for row in table.rows)
    return "sif" if is_sif(table) or (_is_named_sif(file_name) and fits_sif) else "edge-list"


def is_plainly_a_graph(table: Table) -> bool:
    """Any two columns pass for an edge list; this asks for better evidence."""
    return header_row(table) is not None or table_format(table) != "edge-list"


def _is_named_matrix(table: Table) -> bool:
    """A matrix over Gene1 and Gene2 begins just as an edge list's header does."""
    frame = find_frame(table)
    header = table.rows[0]
    ends = named_ends(header)
    if frame is None or not frame.top or ends is None:
        return False
    if frame.left:
        # "source" above the first column is no corner cell when "target" comes next.
        has_corner = len(header) > len(frame.column_names)
        plausible = not (has_corner and (ends.source, ends.target) == (0, 1))
    else:
        describes_edges = kind_columns(header) or score_columns(header)
        plausible = len(header) > 3 or (len(header) == 3 and not describes_edges)
    return plausible and is_matrix(table, frame)


def _is_named_sif(file_name: str) -> bool:
    return file_name.lower().removesuffix(".gz").endswith(".sif")
