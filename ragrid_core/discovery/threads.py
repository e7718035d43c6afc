"""Searches side by side on every core, with progress, and stopped when the listener raises."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from ragrid_core.discovery.scores import Integers
from ragrid_core.discovery.search import SLIDES, STOP
from ragrid_core.progress import report

SECONDS_BETWEEN_REPORTS = 0.1

Result = TypeVar("Result")


@dataclass(frozen=True)
class Job(Generic[Result]):
    run: Callable[[Integers], Result]
    """Takes the array by which a search is stopped and followed."""
    usual_slides: int


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def progress_text(task: str, done: int, searches: int) -> str:
    return f"{task}: {done:,} of {searches:,} searches done" if searches > 1 else task


def run_all(task: str, jobs: Sequence[Job[Result]], threads: int) -> list[Result]:
    signals = np.zeros((len(jobs), 2), np.int64)
    usual = np.array([job.usual_slides for job in jobs])
    pool = ThreadPoolExecutor(threads)
    try:
        report(progress_text(task, 0, len(jobs)), 0.0)
        futures = [pool.submit(job.run, own) for job, own in zip(jobs, signals, strict=True)]
        while wait(futures, SECONDS_BETWEEN_REPORTS, FIRST_EXCEPTION).not_done:
            done = [future.done() and future.result() is not None for future in futures]
            shares = np.where(done, 1.0, 1 - 0.2 ** (signals[:, SLIDES] / usual))
            report(progress_text(task, sum(done), len(jobs)), float(shares.mean()))
        return [future.result() for future in futures]
    finally:
        signals[:, STOP] = 1
        pool.shutdown(cancel_futures=True)
