"""Starts the dashboard. This is the only place where the core touches Streamlit."""

from __future__ import annotations

import gc
import os
from argparse import ArgumentError, ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ragrid_core.errors import RagridError
from ragrid_core.projects.store import policy

_CLASS_UPLOAD_MB = 200


def add_dashboard_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the dashboard").add_argument
    add("--port", type=int, help="the dashboard's port (default: 8501, or the next)")
    add("--host", help="serve others, from this address of your computer")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--keep-nothing", action="store_true", help="write no one's work to the disk")
    add(
        "--keep-days",
        metavar="DAYS",
        help=f"for a class: delete projects unused for this long (default: {policy.CLASS_DAYS})",
    )
    add(
        "--keep-mb",
        metavar="MB",
        help="for a class: the space for all work, of which one browser gets a tenth (default: "
        f"{policy.CLASS_MB})",
    )
    add(
        "--export-kept",
        type=Path,
        metavar="FOLDER",
        help="start nothing, but write the projects kept on this computer as project files",
    )


def dashboard_flags_alone(argv: Sequence[str] | None) -> Namespace | None:
    """None if anything else is asked for. The full parser imports what would delay the server."""
    parser = ArgumentParser("ragrid", add_help=False, allow_abbrev=False, exit_on_error=False)
    add_dashboard_flags(parser)
    with suppress(ArgumentError):
        flags, others = parser.parse_known_args(argv)
        if not others:
            return flags
    return None


def run_dashboard(flags: Namespace) -> None:
    arguments = streamlit_arguments(flags.port, flags.host, browser=not flags.no_browser)
    # The pages read these from the environment, so that `streamlit run` can be given them too.
    switches = {
        policy.KEEP_NOTHING: flags.keep_nothing and "1",
        policy.KEEP_DAYS: flags.keep_days,
        policy.KEEP_MB: flags.keep_mb,
    }
    os.environ.update({name: value for name, value in switches.items() if value})
    chosen = policy.policy_for(flags.host or "127.0.0.1")
    if flags.export_kept is not None:
        from ragrid_core.projects.store.exporting import export_kept

        print("\n".join(export_kept(chosen or policy.own_policy(), flags.export_kept)))
        return
    print(chosen.terms if chosen else "No work is kept.")
    # Imports make many objects and no garbage, so looking for some only delays the start.
    gc.disable()
    from streamlit.web.cli import main

    gc.freeze()
    gc.enable()
    main(arguments, prog_name="streamlit")


def streamlit_arguments(port: int | None, host: str | None, *, browser: bool) -> list[str]:
    if port is not None and not 0 < port < 2**16:
        raise RagridError(f"There is no port {port}. Choose one from 1024 to 65535.")
    if host in ("0.0.0.0", "::"):
        raise RagridError(
            "Give --host the one address that others will type, such as 192.168.1.20."
        )
    package = Path(__file__).resolve().parents[1]
    # A wheel carries the pages inside the package; a checkout has them beside it.
    app = package / "_dashboard" / "app.py"
    arguments = ["run", str(app if app.exists() else package.parent / "app.py")]
    if port is not None:
        arguments += ["--server.port", str(port)]
    if host is not None:
        arguments += ["--server.address", host, "--server.allowedHosts", host]
    if host not in (None, *policy.THIS_COMPUTER):
        # An upload is held in memory, which a whole class now shares.
        arguments += ["--server.maxUploadSize", str(_CLASS_UPLOAD_MB)]
    return arguments if browser else [*arguments, "--server.headless", "true"]
