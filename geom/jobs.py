"""Work that can be paused: a generator that yields its progress and returns its result.

A job changes nothing of the user's until after its last yield, so dropping it is a clean stop.
"""

from collections.abc import Generator
from contextlib import closing
from typing import TypeVar, cast

T = TypeVar("T")
Job = Generator[float, None, T]


def run_job(job: Job[T]) -> T:
    while True:
        try:
            next(job)
        except StopIteration as stop:
            return cast(T, stop.value)


def subjob(job: Job[T], index: int, count: int) -> Job[T]:
    """The job as one of `count` equal parts of a longer one."""
    return between(job, index / count, (index + 1) / count)


def held_at(job: Job[T], progress: float) -> Job[T]:
    """The job, reporting the same `progress` throughout."""
    return between(job, progress, progress)


def between(job: Job[T], start: float, end: float) -> Job[T]:
    """The job as the stretch of a longer one from progress `start` to `end`."""
    with closing(job):
        while True:
            try:
                yield start + (end - start) * next(job)
            except StopIteration as stop:
                return cast(T, stop.value)
