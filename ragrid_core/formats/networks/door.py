"""The one way in: bytes of any format to a graph, with an account of how it was read."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks import flags
from ragrid_core.formats.networks.reading import Reading
from ragrid_core.formats.networks.registry import BY_NAME, REGISTRY, recognise
from ragrid_core.formats.networks.shared.dialogue import Dialogue, Guess
from ragrid_core.formats.networks.shared.draft import Draft
from ragrid_core.formats.networks.shared.printed import printed_rows
from ragrid_core.formats.networks.shared.source import Source
from ragrid_core.formats.networks.unread import refuse_binary
from ragrid_core.formats.tables.delimited import no_collection
from ragrid_core.formats.tables.table import Table, refuse_unused, sheet_table
from ragrid_core.formats.tables.text import ENCODINGS, decode, shown, unpack
from ragrid_core.formats.tables.workbook import Workbook, is_workbook
from ragrid_core.wording import listed

FORMATS = {each.name: each.label for each in sorted(REGISTRY, key=lambda f: f.label.casefold())}
UPLOAD_HELP = f"Recognised by their content, in text or Excel: {listed(FORMATS.values(), 99)}."
OPTIONS = flags.PURPOSES

_GRAPH_SHEET = re.compile("network|edge|graph|adjacency|link|interaction|arc", re.IGNORECASE)


def read_bytes(data: bytes, name: str = "", options: Mapping[str, str] | None = None) -> Reading:
    """Read a graph in any format, going by content. `name` serves only as a hint.

    >>> reading = read_bytes(b"Raf -> Mek -- Erk")
    >>> reading.format, reading.first_edges
    ('Arrow text', ('Raf → Mek', 'Mek — Erk'))
    """
    with no_collection():
        return _read(data, name, Dialogue(flags.checked(options or {})))


def _read(data: bytes, name: str, dialogue: Dialogue) -> Reading:
    source = _opened(unpack(data), PurePath(name.lower().removesuffix(".gz")).suffix, dialogue)
    guess = Guess(dialogue.given("format") or recognise(source).name)
    chosen = BY_NAME[dialogue.one("format", "Which format is the file in?", FORMATS, guess)]
    flags.refuse_foreign_flags(chosen, dialogue)
    draft = Draft(dialogue)
    chosen.read(source, draft)
    flags.refuse_idle_flags(chosen, dialogue)
    reading = draft.finish(chosen.label)
    order = list(OPTIONS)
    choices = sorted(reading.choices, key=lambda choice: order.index(choice.option))
    return replace(reading, choices=tuple(choices))


def _opened(data: bytes, ending: str, dialogue: Dialogue) -> Source:
    refuse_binary(data)
    if is_workbook(data):
        refuse_unused(None, dialogue.given("encoding"))
        return _chosen_sheet(Workbook(data), dialogue)
    refuse_unused(dialogue.given("sheet"), None)
    text = _decoded(data, dialogue)
    if not text or text.isspace():
        raise ReadError("The file is empty. Choose another, or write edges such as A -> B.")
    if table := printed_rows(text):
        return _source_of(table, dialogue)
    return Source(text, ending, dialogue.options)


def _decoded(data: bytes, dialogue: Dialogue) -> str:
    given = dialogue.given("encoding")
    decoded = decode(data, given)
    if given or not decoded.text.isascii():
        guess = Guess(decoded.encoding)
        if decoded.guessed:
            words = re.split('[ \t\n,;"]', decoded.text)
            word = next((word for word in words if not word.isascii()), "")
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


def _chosen_sheet(book: Workbook, dialogue: Dialogue) -> Source:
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
    return _source_of(table, dialogue)


def _source_of(table: Table, dialogue: Dialogue) -> Source:
    text = "\n".join("\t".join(row) for row in table.rows)
    if all(len(row) == 1 for row in table.rows):
        # Text pasted into a sheet lands in one column.
        dialogue.notes += table.notes
        return Source(text, "", dialogue.options)
    return Source(text, "", dialogue.options, table)


def _likeliest_sheet(book: Workbook) -> Table | None:
    fallback = None
    for sheet in sorted(book.sheets, key=lambda sheet: not _GRAPH_SHEET.search(sheet)):
        if table := sheet_table(book, sheet):
            # Any two columns pass for an edge list, so better evidence is sought first.
            source, sif = Source("", "", {}, table), BY_NAME["sif"]
            if source.names_its_ends or source.frame or (sif.shape and sif.shape(source)):
                return table
            if fallback is None or len(fallback.rows[0]) < 2 <= len(table.rows[0]):
                fallback = table
    return fallback
