"""Where tiles are built: in this process, in several, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from ... import bl_info
from ...town.errors import ClusterError
from ..console import say
from .tile import BuiltTile, TileOrder, build_tile

AHEAD = 4  # tiles in hand for each worker, so that a slow one does not leave the others idle
PATIENCE = 15  # seconds to wait for the scheduler to answer


class Crew(NamedTuple):
    submit: Callable[[TileOrder], Callable[[], BuiltTile]]  # gives a call that waits for the tile
    capacity: Callable[[], int]  # how many tiles may be in hand


def crew(workers: int, scheduler: str | None) -> AbstractContextManager[Crew]:
    return _cluster(scheduler) if scheduler else _processes(workers)


def version() -> Any:
    return bl_info["version"]


@contextmanager
def _processes(count: int) -> Iterator[Crew]:
    if count == 1:
        yield Crew(lambda order: lambda: build_tile(order), lambda: 1)
        return
    pool = ProcessPoolExecutor(count, initializer=_serve_the_command)
    try:
        yield Crew(lambda order: pool.submit(build_tile, order).result, lambda: AHEAD * count)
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
def _cluster(address: str) -> Iterator[Crew]:
    """Dask gives the tiles of a worker that dies to the others."""
    import dask
    from distributed import Client, KilledWorker

    try:
        with dask.config.set({"distributed.comm.timeouts.connect": PATIENCE}):
            client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from None

    @contextmanager
    def explained() -> Iterator[None]:
        try:
            yield
        except KilledWorker:
            raise ClusterError(
                "one tile killed several workers; try a smaller --tile-size"
            ) from None
        except (CancelledError, OSError) as error:
            raise ClusterError(f"the cluster at {address} has failed: {error}") from None

    def submit(order: TileOrder) -> Callable[[], BuiltTile]:
        with explained():
            future = client.submit(build_tile, order, pure=False)
        return explained()(future.result)

    @explained()
    def capacity() -> int:
        return AHEAD * max(sum(client.nthreads().values()), 1)

    with client:
        _check_versions(client)
        if not client.nthreads():
            say(f"roofwright: waiting for a worker to join {address}", sys.stderr)
        yield Crew(submit, capacity)


def _check_versions(client: Any) -> None:
    wanted = ".".join(map(str, version()))
    remedy = f"install Roofwright {wanted} on the scheduler and on every worker"
    try:
        found = [client.run_on_scheduler(version), *client.run(version).values()]
    except Exception as error:  # it is the cluster's own, of whatever kind
        raise ClusterError(f"the cluster cannot load Roofwright ({error}); {remedy}") from None
    if any(tuple(own) != version() for own in found):
        raise ClusterError(f"the cluster has another version; {remedy}")
