"""The one way in: bytes of any format to a graph, with an account of how it was read."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.arrow_text import read_arrow_text
from ragrid_core.formats.networks.bif import read_bif
from ragrid_core.formats.networks.cytoscape_json import read_cytoscape_json
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess, valid_value
from ragrid_core.formats.networks.dot import read_dot
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.edge_list import check_pair_count, read_edge_list
from ragrid_core.formats.networks.gml import read_gml
from ragrid_core.formats.networks.graphml import read_graphml
from ragrid_core.formats.networks.matrix import read_endpoint_matrix, read_matrix
from ragrid_core.formats.networks.reading import Reading
from ragrid_core.formats.networks.recognition import is_plainly_a_graph, table_format, text_format
from ragrid_core.formats.networks.sif import read_sif, sif_rows
from ragrid_core.formats.networks.tetrad import read_tetrad
from ragrid_core.formats.tables.table import Table, sheet_table, text_table
from ragrid_core.formats.tables.text import ENCODINGS, decode, shown, unpack
from ragrid_core.formats.tables.workbook import Workbook, is_workbook
from ragrid_core.wording import did_you_mean, listed

FORMATS = {
    "arrow-text": "Arrow text",
    "edge-list": "Edge list",
    "matrix": "Adjacency matrix",
    "causal-learn": "causal-learn matrix",
    "tetrad": "Tetrad text",
    "dagitty": "dagitty",
    "dot": "DOT",
    "sif": "Cytoscape SIF",
    "graphml": "GraphML",
    "gml": "GML",
    "cytoscape-json": "Cytoscape JSON",
    "bif": "BIF",
}
UPLOAD_HELP = f"Recognised by their content, in text or Excel: {listed(FORMATS.values(), 99)}."
OPTIONS = {
    "format": f"read the file as this format: {', '.join(FORMATS)}",
    "encoding": "the text encoding, such as utf-8 or cp1252",
    "sheet": "the workbook's sheet that holds the graph",
    "header": "whether the first row names the columns: yes or no",
    "source-column": "the column of causes, by name or number",
    "target-column": "the column of effects, by name or number",
    "kind-column": "the column of kinds, signs or scores, by name or number, or none",
    "edges": "directed, or undirected to ignore every direction",
    "matrix": "which way a matrix's edges point: row-to-column or column-to-row",
    "two-way": "what a pair given both ways means: undirected or feedback",
    "threshold": "the least score or weight (or the greatest p-value) that counts as an edge",
    "undirected-relations": "the relations that have no direction, with commas between, or none",
    "names": "the attribute that names the vertices, or id",
}

_FIXED_VALUES = {
    "format": tuple(FORMATS),
    "header": ("yes", "no"),
    "edges": ("directed", "undirected"),
    "matrix": ("row-to-column", "column-to-row"),
    "two-way": ("undirected", "feedback"),
}
_TEXT_READERS: dict[str, Callable[[str, Draft], None]] = {
    "arrow-text": read_arrow_text,
    "tetrad": read_tetrad,
    "dagitty": read_dot,
    "dot": read_dot,
    "sif": lambda text, draft: read_sif(sif_rows(text), draft),
    "graphml": read_graphml,
    "gml": read_gml,
    "cytoscape-json": read_cytoscape_json,
    "bif": read_bif,
}
_TABLE_READERS: dict[str, Callable[[Table, Draft], None]] = {
    "edge-list": read_edge_list,
    "matrix": read_matrix,
    "causal-learn": read_endpoint_matrix,
}
_GRAPH_SHEET = re.compile("network|edge|graph|adjacency|link|interaction|arc", re.IGNORECASE)


def read_bytes(data: bytes, name: str = "", options: Mapping[str, str] | None = None) -> Reading:
    """Read a graph in any format, going by content. `name` serves only as a hint.

    >>> reading = read_bytes(b"Raf -> Mek -- Erk")
    >>> reading.format, reading.first_edges
    ('Arrow text', ('Raf → Mek', 'Mek — Erk'))
    """
    dialogue = Dialogue(_checked(options or {}))
    data = unpack(data)
    if is_workbook(data):
        return _read_sheet(Workbook(data), dialogue)
    text = _decoded(data, dialogue)
    if not text.strip():
        raise ReadError("The file is empty. Choose another, or write edges such as A -> B.")
    return _read(text, None, name, dialogue)


def _checked(options: Mapping[str, str]) -> dict[str, str]:
    checked = dict(options)
    for option, value in options.items():
        if option not in OPTIONS:
            hint = did_you_mean(option, OPTIONS) or f" The options are: {', '.join(OPTIONS)}."
            raise ReadError(f"{shown(option)} is not an option for reading a graph.{hint}")
        if value and option in _FIXED_VALUES:
            checked[option] = valid_value(option, value, _FIXED_VALUES[option])
    return checked


def _decoded(data: bytes, dialogue: Dialogue) -> str:
    given = dialogue.given("encoding")
    decoded = decode(data, given)
    if given or not decoded.text.isascii():
        guess = Guess(decoded.encoding)
        if decoded.guessed:
            words = re.split('[ \t\n,;"]', decoded.text)
            word = next(word for word in words if not word.isascii())
            note = (
                f"The file does not name its encoding, and was read as "
                f"{ENCODINGS[decoded.encoding]}. Check that {shown(word)} looks right."
            )
            guess = Guess(decoded.encoding, "notable", note)
        elif given:
            dialogue.options = {**dialogue.options, "encoding": decoded.encoding}
            guess = Guess(decoded.encoding, "quiet" if "utf" in decoded.encoding else "notable")
        dialogue.one("encoding", "How is the text encoded?", ENCODINGS, guess)
    return decoded.text


def _read_sheet(book: Workbook, dialogue: Dialogue) -> Reading:
    if given := dialogue.given("sheet"):
        dialogue.options = {**dialogue.options, "sheet": book.find(given)}
        table = sheet_table(book, book.find(given))
    else:
        table = _likeliest_sheet(book)
    if table is None or table.sheet is None:
        raise ReadError("The sheet is empty. Choose a sheet or a file that holds the network.")
    if len(book.sheets) > 1:
        note = f"Read the sheet {shown(table.sheet)}, one of {len(book.sheets)}."
        answers = {sheet: sheet for sheet in book.sheets}
        guess = Guess(table.sheet, "notable", note)
        dialogue.one("sheet", "Which sheet holds the network?", answers, guess)
    if all(len(row) == 1 for row in table.rows):
        # Text pasted into a sheet lands in one column.
        dialogue.notes += table.notes
        return _read("\n".join(row[0] for row in table.rows), None, "", dialogue)
    return _read("\n".join("\t".join(row) for row in table.rows), table, "", dialogue)


def _likeliest_sheet(book: Workbook) -> Table | None:
    fallback = None
    for sheet in sorted(book.sheets, key=lambda sheet: not _GRAPH_SHEET.search(sheet)):
        if table := sheet_table(book, sheet):
            if is_plainly_a_graph(table):
                return table
            if fallback is None or len(fallback.rows[0]) < 2 <= len(table.rows[0]):
                fallback = table
    return fallback


def _read(text: str, table: Table | None, name: str, dialogue: Dialogue) -> Reading:
    given = dialogue.given("format")
    found = text_format(text, name) if table is None else None
    if given in _TABLE_READERS or (found is None and given in ("", "sif")):
        check_pair_count(text)
        table = table or text_table(text)
        found = given or table_format(table, name)
    question = "Which format is the file in?"
    chosen = dialogue.one("format", question, FORMATS, Guess(found or given))
    draft = Draft(dialogue)
    if table and chosen in _TABLE_READERS:
        dialogue.notes += table.notes
        _TABLE_READERS[chosen](table, draft)
    elif table and chosen == "sif" and (table.separator not in " \t" or text.lstrip()[0] == '"'):
        # SIF that has been through a spreadsheet, which adds commas or quotes.
        dialogue.notes += table.notes
        cells = ([cell for cell in row if cell] for row in table.rows)
        read_sif(list(zip(table.line_numbers, cells, strict=True)), draft)
    else:
        _TEXT_READERS[chosen](text, draft)
    reading = draft.finish(FORMATS[chosen])
    order = list(OPTIONS)
    choices = sorted(reading.choices, key=lambda choice: order.index(choice.option))
    return replace(reading, choices=tuple(choices))
