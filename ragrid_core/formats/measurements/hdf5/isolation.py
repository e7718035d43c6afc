"""Reading in a child process, because a damaged file can crash or hang the HDF5 library."""

from __future__ import annotations

import faulthandler
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from ragrid_core.compiling import start_child
from ragrid_core.errors import RagridError, ReadError
from ragrid_core.formats import limits
from ragrid_core.progress import listening, report


class Bounds(NamedTuple):
    seconds: float
    """For one step: from one result or report of progress to the next."""
    memory: int
    """In bytes, where the system can enforce it."""


class _Progress(NamedTuple):
    task: str
    share_done: float


def isolated(
    steps: Callable[..., Iterator[Any]], arguments: tuple[Any, ...], bounds: Bounds, failure: str
) -> list[Any]:
    """All that `steps(*arguments)` yields. `failure` is the message if the child dies."""
    try:
        child = start_child(__name__, "_serve")
    except OSError as error:
        raise ReadError(f"The reader could not be started ({error}). Restart Ran-GrID.") from error
    assert child.stdin is not None and child.stdout is not None
    results = []
    try:
        pickle.dump((steps, arguments, bounds), child.stdin)
        child.stdin.flush()
        while (message := pickle.load(child.stdout)) is not None:
            if isinstance(message, RagridError):
                raise message
            if isinstance(message, _Progress):
                report(*message)
            else:
                results.append(message)
    except (OSError, EOFError, pickle.UnpicklingError):
        raise ReadError(failure) from None
    except MemoryError:
        raise limits.no_memory() from None
    finally:
        child.kill()
        with suppress(OSError), child:
            pass
    return results


def _serve() -> None:
    # Whatever a library prints must not land among the answers.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    steps, arguments, bounds = pickle.load(sys.stdin.buffer)

    def watch() -> None:
        # The one timer that fires while C code holds the interpreter's lock, on every system.
        faulthandler.dump_traceback_later(bounds.seconds, exit=True)

    def send(message: object) -> None:
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(message, channel, pickle.HIGHEST_PROTOCOL)
        channel.flush()
        watch()

    # A first import from a slow disk is no hang.
    for library in ("h5py", "scipy.sparse"):
        import_module(library)
    with suppress(ImportError, OSError, ValueError):
        resource = import_module("resource")
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (bounds.memory, bounds.memory))
    watch()
    try:
        with listening(lambda *progress: send(_Progress(*progress))):
            for result in steps(*arguments):
                send(result)
    except RagridError as error:
        send(error)
    send(None)
