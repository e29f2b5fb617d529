"""Where tiles are built: in this process, in several, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple

from ..signals import interrupt_blocked
from .tile import BuiltTile, TileOrder, build_tile

AHEAD = 4  # tiles in hand for each worker, so that a slow one does not leave the others idle


class Workers(NamedTuple):
    submit: Callable[[TileOrder], Callable[[], BuiltTile]]  # gives a call that waits for the tile
    capacity: Callable[[], int]  # how many tiles may be in hand


def workers_for(count: int, scheduler: str | None) -> AbstractContextManager[Workers]:
    return _cluster(scheduler) if scheduler else _processes(count)


@contextmanager
def _processes(count: int) -> Iterator[Workers]:
    if count == 1:
        yield Workers(lambda order: lambda: build_tile(order), lambda: 1)
        return
    pool = ProcessPoolExecutor(count, initializer=_serve_the_command)

    def submit(order: TileOrder) -> Callable[[], BuiltTile]:
        with interrupt_blocked():  # it may start a worker, which takes a while to load the engine
            return pool.submit(build_tile, order).result

    try:
        yield Workers(submit, lambda: AHEAD * count)
    finally:
        pool.shutdown(cancel_futures=True)


def _serve_the_command() -> None:
    """A worker leaves Ctrl-C to the command, and ends if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    from .cluster import connected

    with connected(address) as cluster:
        yield Workers(cluster.submit, lambda: AHEAD * max(cluster.threads, 1))
