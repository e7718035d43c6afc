"""A file's content, in each of the views that formats look at. A view is made when first used."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from ragrid_core.errors import ReadError
from ragrid_core.formats import limits
from ragrid_core.formats.networks.edge_tables.header import (
    header_row,
    kind_columns,
    named_ends,
    score_columns,
    with_cytoscape_ends,
)
from ragrid_core.formats.networks.shared.dialogue import Dialogue
from ragrid_core.formats.networks.shared.grid import Frame, find_frame, is_matrix
from ragrid_core.formats.tables.delimited import find_separator
from ragrid_core.formats.tables.headers import MOST_TITLE_LINES
from ragrid_core.formats.tables.numbers import parse_value
from ragrid_core.formats.tables.table import Table, text_table
from ragrid_core.lazy import cached_property

COLUMN_FLAGS = ("source-column", "target-column", "kind-column")
_XML = re.compile(
    r"<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|(?:graph|pathway)[\s>]|html|[\w:]++\s[^<>]*xmlns)",
    re.IGNORECASE,
)
_XML_ROOT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:\w+:)?(\w[\w.-]*)", re.DOTALL)
_JSON = re.compile(r'\{\s*+["}]|\[\s*+(?:[{\]]|\[(?! *-?\d))')
_COMMENTS = re.compile(r"^[ \t]*+(?:(?://|#)[^\n]*+|/\*.*?(?:\*/|\Z))", re.MULTILINE | re.DOTALL)
_LINE = re.compile(r"^[^\S\n]*+\S.*", re.MULTILINE)
_ROW_START = re.compile(r'\n *+"?\w')


@dataclass(frozen=True)
class Source:
    text: str
    ending: str
    """Of the file's name, in lower case and without .gz. It is only ever a hint."""
    options: Mapping[str, str]
    sheet: Table | None = None

    @cached_property
    def lines(self) -> list[str]:
        """The first few hundred that hold anything."""
        return [found[0][:2000] for found in islice(_LINE.finditer(self.text), 300)]

    @cached_property
    def start(self) -> str:
        return self.text.lstrip()[:100_000]

    @cached_property
    def code(self) -> str:
        """The start, without its comment lines."""
        return _COMMENTS.sub("", self.start).lstrip()

    @cached_property
    def xml_root(self) -> str:
        """The outermost element's name, or nothing if this is not XML."""
        tags = _XML_ROOT.finditer(self.start) if _XML.match(self.start) else iter(())
        return next((tag[1] for tag in tags if tag[1]), "")

    @cached_property
    def is_json(self) -> bool:
        return bool(_JSON.match(self.code))

    @cached_property
    def json(self) -> object:
        """Numbers stay text, so that an id or name such as 1e3 keeps its spelling."""
        for keys in (('"source":', '"target":'), ('"s":', '"t":')):
            if all(self.text.count(key) > limits.MOST_EDGES for key in keys):
                raise limits.too_many("edges", limits.MOST_EDGES)
        try:
            return json.loads(self.text, parse_int=str, parse_float=str, parse_constant=str)
        except RecursionError:
            raise limits.too_deep() from None
        except json.JSONDecodeError as error:
            raise ReadError(
                f"Line {error.lineno} is not valid JSON ({error.msg}). Correct it, or export the "
                "file again."
            ) from None

    @cached_property
    def table(self) -> Table:
        if self.sheet:
            return self.sheet
        self._check_row_count()
        return text_table(self.text)

    def noted_table(self, dialogue: Dialogue) -> Table:
        """The table, for the reader that takes it, with what was skipped passed on to the user."""
        dialogue.notes += self.table.notes
        return self.table

    @cached_property
    def names_its_ends(self) -> bool:
        """Whether a header or the user says which columns hold an edge's two names."""
        return self._is_told_columns or self.header_row is not None

    @cached_property
    def starts_with_edge_header(self) -> bool:
        """A glance at the first line, which spares parsing text that may be no table."""
        first = self.lines[0] if self.lines else ""
        return ">" not in first and named_ends(re.split("[\t,;]", first)) is not None

    @cached_property
    def edge_table(self) -> Table:
        return with_cytoscape_ends(self.table)

    @cached_property
    def header_row(self) -> int | None:
        return header_row(self.edge_table)

    @cached_property
    def frame(self) -> Frame | None:
        """Where the matrix lies, if the table is one."""
        table = self.table
        is_a_list = len(table.rows) > limits.MOST_VERTICES + 1 and len(table.rows[0]) < 4
        if self._is_told_columns or is_a_list:
            return None
        frame = find_frame(table)
        if frame is None or (self.header_row is not None and not _names_vertices(table, frame)):
            return None
        return frame if is_matrix(table, frame) else None

    @property
    def _is_told_columns(self) -> bool:
        return any(map(self.options.get, COLUMN_FLAGS[:2]))

    def _check_row_count(self) -> None:
        """With no numbers to rule rows out, each is an edge, so a long file is refused unread."""
        most = limits.MOST_EDGES + limits.MOST_VERTICES + MOST_TITLE_LINES
        if self.text.count("\n") <= most:
            return
        separator = find_separator(self.text).strip(" ") or None
        rows = [line.replace('"', "").split(separator) for line in self.lines]
        cells = (cell.strip() for row in rows if row[2:] for cell in row)
        has_numbers = any(parse_value(cell, True) is not None for cell in cells)
        if not has_numbers and next(islice(_ROW_START.finditer(self.text), most, None), None):
            raise limits.too_many("edges", limits.MOST_EDGES)


def _names_vertices(table: Table, frame: Frame) -> bool:
    """A matrix over Gene1 and Gene2 begins just as an edge list's header does."""
    header = table.rows[0]
    ends = named_ends(header)
    if not frame.top or ends is None:
        return False
    if frame.left:
        # "source" above the first column is no corner cell when "target" comes next.
        has_corner = len(header) > len(frame.column_names)
        return not (has_corner and (ends.source, ends.target) == (0, 1))
    describes_edges = kind_columns(header) or score_columns(header)
    return len(header) > 3 or (len(header) == 3 and not describes_edges)
