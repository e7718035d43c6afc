"""The `ragrid` command: a thin shell over the core."""

from __future__ import annotations

import io
import json
import sys
import time
from argparse import Namespace
from collections.abc import Sequence

from ragrid_core.command.dashboard import dashboard_flags_alone, run_dashboard
from ragrid_core.errors import RagridError
from ragrid_core.progress import Listener, listening

_SECONDS_BETWEEN_REPORTS = 2.0


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a pipe its old code page, which has no κ and no arrow.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        arguments = dashboard_flags_alone(argv) or _all_flags(argv)
        if getattr(arguments, "command", None) is None:
            run_dashboard(arguments)
        else:
            _run_subcommand(arguments)
    except RagridError as error:
        print(f"ragrid: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _all_flags(argv: Sequence[str] | None) -> Namespace:
    from ragrid_core.command.arguments import parser

    return parser().parse_args(argv)


def _run_subcommand(arguments: Namespace) -> None:
    with listening(_progress_printer()):
        answer = arguments.run(arguments)
    for note in dict.fromkeys(filter(None, answer.notes)):
        print(note, file=sys.stderr)
    print(json.dumps(answer.facts) if arguments.json else "\n".join(filter(None, answer.lines)))


def _progress_printer() -> Listener:
    last = time.monotonic()

    def show(task: str, share: float) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            print(f"{task}: {share:.0%}", file=sys.stderr)

    return show
