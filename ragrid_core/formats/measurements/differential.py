"""Tables of differential expression: for each gene a fold change and a p-value, but no samples."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ragrid_core.errors import ReadError
from ragrid_core.formats.measurements import programs
from ragrid_core.formats.measurements.headings import GENE_HEADING, TEST_FIGURE
from ragrid_core.formats.measurements.measured import Request
from ragrid_core.formats.measurements.opening import open_source
from ragrid_core.formats.measurements.programs import Figures, Tool, key_of, marked_tool, tool_of
from ragrid_core.formats.tables.cells import Cells, cells_of
from ragrid_core.formats.tables.headers import filled_length, is_one_cell_short
from ragrid_core.formats.tables.numbers import Kind
from ragrid_core.formats.tables.table import Source, Table, sheet_table
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import counted, listed

_FOLD_CHANGE = re.compile(r"log.{0,3}(fold|fc)|lfc", re.IGNORECASE)
_NAMES = re.compile(rf"names?|id|x|rownames?|unnamed0|responseid|{GENE_HEADING.pattern}")
_GROUPS = (
    "perturbation", "targetgene", "condition", "contrast", "comparison", "group", "cluster",
    "target", "knockout", "ko", "coef", "grnatarget", "targetedgene", "perturbedgene",
)  # fmt: skip
_CAUSES = {"source", "from", "regulator", "tf"}
_HEADER_ROWS = 3
_SAMPLES_TOO = "If it holds each sample's values too, delete the other columns to learn from those."


@dataclass(frozen=True, eq=False)
class Comparison:
    """One figure for each gene, with NaN where it was not tested or is not given."""

    genes: tuple[str, ...]
    log2_fold_change: NDArray[np.float64]
    standard_error: NDArray[np.float64]
    p_value: NDArray[np.float64]
    adjusted_p_value: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class DifferentialTable:
    tool: str
    """Empty where the headings are those of no known program."""
    groups: Mapping[str, Comparison]
    """In the file's order. A lone comparison with no name has the label ""."""
    filtered: bool
    """Genes that did not pass a filter are left out, so an absent gene may have been tested."""
    notes: tuple[str, ...] = ()


def is_differential(header: Sequence[str]) -> bool:
    """An edge list that carries fold changes is not."""
    return tool_of(header) is not None and _CAUSES.isdisjoint(map(key_of, header))


def differential_phrase(first_rows: Sequence[Sequence[str]]) -> str | None:
    tool = next((tool_of(row) for row in first_rows if is_differential(row)), None)
    return None if tool is None else _phrase(tool)


def refuse_differential(first_rows: Sequence[Sequence[str]]) -> None:
    if phrase := differential_phrase(first_rows):
        raise ReadError(
            f"This is {phrase}, not of samples, so no network can be learned from it. To correct "
            "a network with it, load it on the Results page or with ragrid record. " + _SAMPLES_TOO
        )
    for row in first_rows:
        figures = list(filter(TEST_FIGURE.search, row)) if len(row) < 1000 else []
        # Illumina's arrays give each sample a p-value for its detection.
        figures = [heading for heading in figures if "detection" not in heading.lower()]
        if len(figures) >= max(2, len(row) / 5):
            raise ReadError(
                f"This is {_phrase(marked_tool(row))} ({listed(figures, 3)}), not of samples. To "
                "serve as results, each comparison needs its own rows or file, with columns such "
                f"as gene, log2FoldChange and padj. {_SAMPLES_TOO}"
            )


def _phrase(tool: Tool) -> str:
    return "a table of differential expression" + (f" from {tool.name}" if tool.name else "")


def read_differential(
    source: bytes | Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    known_genes: Collection[str] = (),
) -> DifferentialTable | None:
    """None if the file is no such table. Of several columns of names, `known_genes` picks one.

    >>> table = read_differential(b",logFC,t,P.Value,adj.P.Val\\nMek,-2,-8,0.001,0.002")
    >>> table.tool, table.groups[""].genes, table.groups[""].standard_error.tolist()
    ('limma', ('Mek',), [0.25])
    """
    opened = open_source(source, sheet, encoding)
    if not isinstance(opened, Source):
        return None
    request = Request(known_genes=known_genes)
    read = {
        name: found for name, table in _tables(opened, sheet) if (found := _read(table, request))
    }
    if not read:
        return None
    first = next(iter(read.values()))
    groups, notes = dict(first.groups), [*opened.notes, *first.notes]
    if len(read) > 1:
        groups = {
            f"{name} {label}".strip(): comparison
            for name, each in read.items()
            for label, comparison in each.groups.items()
        }
        notes += [note for each in read.values() for note in each.notes]
        notes.append(f"Each of these sheets was read as a comparison: {listed(read)}.")
    filtered = any(each.filtered for each in read.values())
    return DifferentialTable(first.tool, groups, filtered, tuple(dict.fromkeys(notes)))


def _tables(source: Source, sheet: str | None) -> list[tuple[str, Table]]:
    """Those that may be results. A large table of samples is not parsed to find that out."""
    if (book := source.book) is None:
        return [("", source.table)] if _FOLD_CHANGE.search(source.text, 0, 100_000) else []
    names = [book.find(sheet)] if sheet else book.sheets
    likely = [name for name in names if differential_phrase(book.first_rows(name, 40))]
    return [(name, table) for name in likely if (table := sheet_table(book, name))]


def _read(table: Table, request: Request) -> DifferentialTable | None:
    tops = [top for top, row in enumerate(table.rows[:_HEADER_ROWS]) if is_differential(row)]
    if not tops or (tool := tool_of(table.rows[tops[0]])) is None:
        return None
    rows, lines = table.rows[tops[0] :], table.line_numbers[tops[0] :]
    if is_one_cell_short(rows):
        rows = [["", *rows[0][: filled_length(rows[0])]], *rows[1:]]
    if len(rows) < 2:
        raise ReadError("The table of differential expression has no rows. Export it again.")
    header, keys = rows[0], [key_of(heading) for heading in rows[0]]
    body = cells_of(rows, lines, table.separator, table.decimal_comma).below(1)
    notes = list(table.notes)
    wanted = [place for place, key in enumerate(keys) if key in programs.FIGURES]
    figures = Figures({keys[place]: _numbers(body, place, header[place]) for place in wanted})
    grouping = next((keys.index(key) for key in _GROUPS if key in keys), None)
    naming = _naming_column(body, keys, grouping, request)
    grouping = None if grouping == naming else grouping
    genes = body.column(naming)
    labels = [""] * len(genes) if grouping is None else body.column(grouping)
    columns = figures.of(tool, notes)
    groups = {
        label: Comparison(tuple(genes[row] for row in kept), *(each[kept] for each in columns))
        for label, kept in _grouped(labels, genes, notes).items()
    }
    return DifferentialTable(tool.name, groups, _is_filtered(tool, groups, notes), tuple(notes))


def _numbers(body: Cells, place: int, heading: str) -> NDArray[np.float64]:
    numbers = body.numbers[:, place].copy()
    for row in np.flatnonzero(body.kinds[:, place] == Kind.TEXT).tolist():
        # A gene that one group never expresses has an infinite fold change.
        if not re.fullmatch(r"[-+]?inf(inity)?", text := body.text(row, place), re.IGNORECASE):
            raise ReadError(
                f"Line {body.line(row)} has {shown(text)} under {shown(heading)}, which is not a "
                "number. Correct it, or write NA."
            )
        numbers[row] = float(text)
    if key_of(heading) in programs.PROBABILITIES and (wrong := (numbers < 0) | (numbers > 1)).any():
        row = int(wrong.argmax())
        raise ReadError(
            f"Line {body.line(row)} has {shown(body.text(row, place))} under {shown(heading)}, but "
            "a p-value lies between 0 and 1. Check that the headings stand above their columns."
        )
    return numbers


def _naming_column(body: Cells, keys: list[str], grouping: int | None, request: Request) -> int:
    # Seurat numbers repeated row names (CD3E.1), so a column headed gene comes before them.
    headed = [place for place, key in enumerate(keys) if _NAMES.fullmatch(key) or not key]
    headed.sort(key=lambda place: (not body.worded[place], keys[place] in ("", "x", "unnamed0")))
    worded = [place for place in np.flatnonzero(body.worded).tolist() if place != grouping]
    # Row numbers name nothing, though Entrez IDs do.
    numbered = [p for p in headed if not body.worded[p] and _are_row_numbers(body.numbers[:, p])]
    places = [place for place in dict.fromkeys(headed + worded) if place not in numbered]
    # qPCR software calls the gene that it measures a target.
    if not places and grouping is not None and keys[grouping] == "target":
        return grouping
    if not places:
        raise ReadError(
            "The table of differential expression does not name its genes. Save it with its row "
            "names, or add a column called gene."
        )
    return max(places, key=lambda place: request.matches(body.column(place)))


def _are_row_numbers(numbers: NDArray[np.float64]) -> bool:
    return not (numbers > len(numbers)).any()


def _grouped(labels: list[str], genes: list[str], notes: list[str]) -> dict[str, list[int]]:
    """The rows of each comparison."""
    groups: dict[str, dict[str, list[int]]] = {}
    for row, (label, gene) in enumerate(zip(labels, genes, strict=True)):
        if gene:
            groups.setdefault(label, {}).setdefault(gene, []).append(row)
    if unnamed := genes.count(""):
        notes.append(f"Skipped {counted(unnamed, 'row')} with no gene name.")
    if not groups:
        raise ReadError("The table of differential expression names no gene. Export it again.")
    repeated = {gene for rows in groups.values() for gene in rows if len(rows[gene]) > 1}
    if len(repeated) > max(len(set(genes)) * 0.9, 1):
        raise ReadError(
            "The table gives its genes several times, so it seems to hold several comparisons. "
            "Tell them apart in a column called perturbation."
        )
    if repeated:
        notes.append(
            f"Of several rows for one gene, the first was read: {listed(sorted(repeated), 5)}."
        )
    return {label: [each[0] for each in rows.values()] for label, rows in groups.items()}


def _is_filtered(tool: Tool, groups: Mapping[str, Comparison], notes: list[str]) -> bool:
    p_values = np.concatenate([np.fmin(g.p_value, g.adjusted_p_value) for g in groups.values()])
    uneven = len({frozenset(group.genes) for group in groups.values()}) > 1
    if filtered := tool.filters or uneven or not (p_values > 0.1).any():
        notes.append(
            "The table seems to list only the genes that passed a filter, so nothing is known "
            "about a gene that is absent."
        )
    return filtered
