"""Small tables as HTML, which screen readers and the browser's search can read."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

_MOST_WITHOUT_SCROLLING = 20

TABLE_CSS = """
.ragrid-table { overflow: auto; }
.ragrid-table.long { max-height: 500px; border-bottom: 2px solid rgba(128, 128, 128, 0.6); }
.ragrid-rows { margin: 2px 8px 0; font-size: 14px; font-style: italic; }
.ragrid-table table { width: 100%; border-collapse: collapse; font-size: 15px; }
.ragrid-table th, .ragrid-table td {
  padding: 4px 8px; border-bottom: 1px solid rgba(128, 128, 128, 0.3); text-align: left;
  font-variant-numeric: tabular-nums;
}
"""


def table_html(rows: Sequence[Sequence[object]], label: str) -> str:
    """The first row is the header. A table that has to scroll says so."""

    def row(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row(cells, "td") for cells in rows[1:])
    kind, sign = "ragrid-table", ""
    if (count := len(rows) - 1) > _MOST_WITHOUT_SCROLLING:
        kind += " long"
        sign = f'<p class="ragrid-rows">{count:,} rows: scroll the table to see them all.</p>'
    return (
        f'<div class="{kind}" role="region" tabindex="0" aria-label="{escape(label)}">'
        f"<table><thead>{row(rows[0], 'th')}</thead><tbody>{body}</tbody></table></div>{sign}"
    )
