"""Build tiles on the workers of a Dask scheduler. Dask gives those of one that dies to the rest."""

from __future__ import annotations

import asyncio
import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import dask
from distributed import Client, KilledWorker

from ...town.errors import ClusterError
from ..console import say
from .tile import BuiltTile, TileOrder, build_tile, generator

PATIENCE = 15  # seconds to wait for the scheduler to answer
PAUSE = 1.0  # seconds between counts of the workers


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    with _quiet(), dask.config.set({"distributed.comm.timeouts.connect": PATIENCE}):
        try:
            client = Client(address, timeout=PATIENCE, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from None
        try:
            yield Cluster(client, address)
        finally:
            with suppress(OSError, asyncio.TimeoutError):  # the scheduler may be gone
                client.close(timeout=PAUSE)


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self.threads, self._due = -1, 0.0  # of all workers, as last counted
        self._check_versions()
        with self._explained():
            self._count_threads()

    def submit(self, order: TileOrder) -> Callable[[], BuiltTile]:
        """Gives a call that waits for the tile."""
        with self._explained():
            future = self._client.submit(build_tile, order, pure=False)
        return lambda: self._result(future)

    def _result(self, future: Any) -> BuiltTile:
        with self._explained():
            while True:
                self._count_threads()
                with suppress(asyncio.TimeoutError):
                    return future.result(timeout=PAUSE)

    def _count_threads(self) -> None:
        """It tells the user when there comes to be none."""
        if time.monotonic() < self._due:
            return
        if self._client.status != "running":
            raise ClusterError(f"the scheduler at {self._address} is gone")
        before, self.threads = self.threads, sum(self._client.nthreads().values())
        self._due = time.monotonic() + PAUSE
        if before and not self.threads:
            say(f"roofwright: waiting for a worker to join {self._address}", sys.stderr)

    def _check_versions(self) -> None:
        """Before the map is read. Each tile checks again, for workers that join later."""
        remedy = f"install {generator()} on the scheduler and on every worker"
        try:
            found = {
                self._client.run_on_scheduler(generator),
                *self._client.run(generator).values(),
            }
        except Exception as error:  # it is the cluster's own, of whatever kind
            raise ClusterError(f"the cluster cannot load Roofwright ({error}); {remedy}") from None
        if found != {generator()}:
            raise ClusterError(f"the cluster has another version; {remedy}")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (ClusterError, MemoryError):
            raise
        except KilledWorker:
            message = "several workers died while building one tile; try a smaller --tile-size"
            raise ClusterError(message) from None
        except Exception as error:  # it is the cluster's own, of whatever kind
            if self._client.status != "running":
                raise ClusterError(f"the scheduler at {self._address} is gone") from None
            cause = f"{type(error).__name__}: {' '.join(str(error).split())[:300]}"
            raise ClusterError(f"the cluster at {self._address} has failed ({cause})") from None


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask would log a traceback for each failure that the command explains in a line."""
    logging.getLogger("asyncio").disabled = True  # it tells of abandoned waits as late as at exit
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
