"""A round's bench sheet: a page to print, and a table that loads as results once filled in."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from ragrid_core.errors import RagridError
from ragrid_core.evidence.answer_sheet import MEASURE, RESPONSE, TARGET, WORKED
from ragrid_core.evidence.power import FALL, MOST_SAMPLES, POWER
from ragrid_core.formats.tables.table import write_csv
from ragrid_core.projects import summary
from ragrid_core.projects.bench import Measure, Task, has_amounts, tasks_of
from ragrid_core.projects.project import Project
from ragrid_core.projects.store.work import marks
from ragrid_core.wording import listed

_STYLE = """
body { max-width: 960px; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 sans-serif; }
h1, h2, td { overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; }
h2 { margin: 1.6rem 0 0; font-size: 1.2rem; }
h2, h2 + p { break-after: avoid; }
p { margin: 0.4rem 0; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
tr { break-inside: avoid; }
th, td { padding: 5px 8px; border: 1px solid #888; text-align: left; }
th:first-child { width: 14%; }
th:nth-child(4) { width: 4.5em; }
th:last-child { width: 13.5em; }
td:first-child { font-weight: bold; }
@media screen and (max-width: 700px) {
  table { table-layout: auto; }
  thead tr th:nth-child(n) { width: auto; }
}
@media print { body { margin: 0; font-size: 10.5pt; } }
"""
_BOXES = "☐\u00a0yes \u2003☐\u00a0no \u2003☐\u00a0unclear"
_HOW = (
    "Perturb one target at a time, beside controls that are handled alike. A gene that responds is "
    "downstream. Answer no only if the assay could have shown a response, and otherwise unclear. "
    "A perturbation that failed settles nothing."
)
_ALL_FAINT = "The controls predict no clear shift here, so the answer may stay unclear."
_SAMPLES = (
    "Sample numbers are generous estimates from the project's controls. Each is meant to give a "
    f"clear answer at least {POWER:.0%} of the time, if the target falls by {FALL:g} standard "
    "deviations and there is no batch effect. Half that fall needs four times the samples. “Too "
    "faint” means that the controls predict no clear shift, or one that would need over "
    f"{MOST_SAMPLES:,} samples. Measure every "
    "gene of the project if you can: the network is then learned again from the new samples too."
)


def bench_sheet(project: Project, extension: str) -> bytes:
    """Of the open round, or else of the one being planned."""
    if (write := {".html": _page, ".csv": _table}.get(extension.lower())) is None:
        raise RagridError(f"A bench sheet cannot end in “{extension}”. Choose .html or .csv.")
    if not project.plan.targets:
        raise RagridError(f"There is no bench sheet without a plan. {summary.headline(project)}")
    return write(project, tasks_of(project))


def _table(project: Project, tasks: Sequence[Task]) -> bytes:
    sized, remarks = has_amounts(project), listed(marks(project))
    header = [TARGET, MEASURE, RESPONSE, WORKED, "if it responds", "if it does not"]
    rows: list[Sequence[object]] = [[*header, *["samples (estimated)"] * sized, "round", "note"]]
    for task in tasks:
        note = (
            f"Measure {task.target} too, and write yes or no under {WORKED}. Under {RESPONSE} "
            "write yes, no or unclear."
        ) + f" The network is {remarks}." * bool(remarks)
        for each in task.measures:
            meanings = each.if_responds, each.if_silent, *[_samples(each)] * sized
            rows.append([task.target, each.gene, "", "", *meanings, project.round_number, note])
            note = ""
    return write_csv(rows)


def _page(project: Project, tasks: Sequence[Task]) -> bytes:
    remarks = f" ({', '.join(marks(project))})" * bool(marks(project))
    title = escape(f"Bench sheet, round {project.round_number}: {project.name}{remarks}")
    sized = has_amounts(project)
    body = [f"<h1>{title}</h1>", _paragraph(summary.headline(project)), _paragraph(_HOW)]
    for number, task in enumerate(tasks, 1):
        body += _section(project, number, task, sized)
    body.append("<h2>Notes</h2>")
    body += [_paragraph(_SAMPLES)] * sized
    body.append(
        _paragraph(
            "To record the results, load your tables on the Results page, or fill in the CSV form "
            "of this sheet and load that."
        )
    )
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; '
        "style-src 'unsafe-inline'\">"
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_STYLE}</style></head><body><main>"
        + "\n".join(body)
        + "</main></body></html>"
    ).encode()


def _section(project: Project, number: int, task: Task, sized: bool) -> list[str]:
    header = ["Measure", "If it responds", "If it does not", *["Samples"] * sized, "Responded?"]
    rows = (
        [each.gene, each.if_responds, each.if_silent, *[_samples(each)] * sized, _BOXES]
        for each in task.measures
    )
    again = project.planned.repeat_reasons.get(task.target)
    lead = _paragraph(
        f"This is a repeat, because {again}." if again else "",
        f"About {task.samples:,} samples, and as many controls." if task.samples else "",
        _ALL_FAINT * (sized and not task.samples),
        f"Measure {task.target} itself too. Did the perturbation work? \u2003{_BOXES}",
    )
    body = "".join(_row(cells, "td") for cells in rows)
    return [
        f"<h2>{number}. Perturb {escape(task.target)}</h2>",
        lead,
        f"<table><thead>{_row(header, 'th')}</thead><tbody>{body}</tbody></table>",
    ]


def _samples(measure: Measure) -> int | str:
    return measure.samples or "too faint"


def _row(cells: Sequence[object], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"


def _paragraph(*sentences: str) -> str:
    return f"<p>{escape(' '.join(filter(None, sentences)))}</p>"
