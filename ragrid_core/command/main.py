"""The `ragrid` command: a thin shell over the core."""

from __future__ import annotations

import io
import json
import sys
import time
from collections.abc import Sequence

from ragrid_core.command.arguments import parser
from ragrid_core.command.dashboard import launch
from ragrid_core.command.subcommands import SUBCOMMANDS
from ragrid_core.errors import RagridError
from ragrid_core.progress import Listener, listening

_SECONDS_BETWEEN_REPORTS = 2.0


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # Gene names and arrows must not crash a console whose code page lacks them.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parser().parse_args(argv)
    try:
        if arguments.command is None:
            launch(arguments.port, arguments.host, browser=not arguments.no_browser)
            return 0
        with listening(_progress_printer()):
            answer = SUBCOMMANDS[arguments.command](arguments)
    except RagridError as error:
        print(f"ragrid: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    for note in answer.notes:
        print(note, file=sys.stderr)
    print(json.dumps(answer.facts) if arguments.json else "\n".join(answer.lines))
    return 0


def _progress_printer() -> Listener:
    last = time.monotonic()

    def show(task: str, share: float) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            print(f"{task}: {share:.0%}", file=sys.stderr)

    return show
