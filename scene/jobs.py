"""Work that can be paused: a generator that yields its progress and returns its result.

A job changes nothing of the user's until after its last yield, so dropping it is a clean stop.
"""

from collections.abc import Generator
from contextlib import closing
from typing import TypeVar

T = TypeVar("T")
Job = Generator[float, None, T]


def run_job(job: Job[T]) -> T:
    while True:
        try:
            next(job)
        except StopIteration as stop:
            return stop.value


def subjob(job: Job[T], index: int, count: int) -> Job[T]:
    """The job as one of `count` equal parts of a longer one."""
    return _rescaled(job, index / count, 1 / count)


def held_at(job: Job[T], progress: float) -> Job[T]:
    """The job, reporting the same `progress` throughout."""
    return _rescaled(job, progress, 0.0)


def _rescaled(job: Job[T], start: float, share: float) -> Job[T]:
    with closing(job):
        while True:
            try:
                yield start + share * next(job)
            except StopIteration as stop:
                return stop.value
