"""How long work reports on itself. A callback stops the work by raising."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from threading import Event
from typing import TypeVar

Listener = Callable[[str, float], None]
_Result = TypeVar("_Result")

# Each thread holds a few hundred megabytes of a large job.
_MOST_THREADS = 2

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(task: str, share_done: float) -> None:
    """Cheap enough to call a few thousand times a second."""
    listener = _listener.get()
    if listener is not None:
        listener(task, min(max(share_done, 0.0), 1.0))


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def side_by_side(
    task: str, job: Callable[[int], _Result], count: int, *, threaded: bool
) -> list[_Result]:
    """The results of jobs 0, 1, ... Only the caller's thread reaches the listener."""
    threads = min(count, os.cpu_count() or 1, _MOST_THREADS) if threaded else 1
    if threads < 2:
        results = []
        for index in range(count):
            report(task, index / count)
            results.append(job(index))
        return results
    stopped = Event()

    def check(_task: str = "", _share: float = 0) -> None:
        if stopped.is_set():
            raise CancelledError

    def run(index: int) -> _Result:
        check()
        with listening(check):
            return job(index)

    with ThreadPoolExecutor(threads) as pool:
        futures = [pool.submit(copy_context().run, run, index) for index in range(count)]
        try:
            while waiting := wait(futures, 0.1).not_done:
                report(task, 1 - len(waiting) / count)
        finally:
            stopped.set()
    return [future.result() for future in futures]
