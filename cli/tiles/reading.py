"""Read a map into the store, with only a batch of it in memory at a time."""

from __future__ import annotations

import argparse
import hashlib
import pickle
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...geom.gc_pause import collector_paused
from ...geom.jobs import run_job
from ...town.errors import Log
from ...town.read import ground
from ...town.read.lots import Lot, MapReader, Town
from ..outputs import writing
from ..progress import ProgressBar
from .store import TileStore
from .tile import REACH, software

SAMPLE = 20_000  # outlines at most, by which the projection is chosen


class StoredMap(NamedTuple):
    town: Town  # without its lots and remarks, which are in the store
    key: str  # a hash of all that its tiles depend on
    reach: float  # metres: how far from a tile's lots others must be known


def read_into(store: TileStore, arguments: argparse.Namespace, scratch: Path) -> StoredMap:
    """In three passes, with the batches in a file between them.

    Only the whole file can tell which of its polygons are buildings, and only all of those can tell
    what their coordinates mean.
    """
    log, digest, sample = Log(), hashlib.sha256(), _OutlineSample()
    reach = REACH if arguments.join else 0.0
    reader = MapReader(arguments.input, arguments.defaults, arguments.request, log)
    with writing(arguments.output), ProgressBar() as bar:
        with (scratch / "polygons").open("wb") as spool:
            for progress, polygons in reader.scan():
                bar(round(100 * progress), 100, "% read")
                if polygons:
                    digest.update(data := pickle.dumps(polygons))
                    spool.write(data)
                if log.ignored:
                    store.take_remarks(log)
        with (scratch / "buildings").open("wb") as spool:
            for polygons in _batches(scratch / "polygons", bar, "% checked"):
                buildings = run_job(reader.buildings_among(polygons))
                pickle.dump(buildings, spool)
                sample.add(polygon.rings[0] for polygon, _ in buildings)
                store.take_remarks(log)
        projection = reader.choose_projection(sample.outlines or [np.eye(2)])  # any, for no lots
        for buildings in _batches(scratch / "buildings", bar, "% sorted"):
            store.add_lots(lots := run_job(reader.placed(buildings)))
            reach = max([reach, *map(_reach_of, lots)])
            store.take_remarks(log)
    reader.add_notes()
    request = arguments.request
    asked = request.fields, request.elevation, arguments.join, software(arguments.format)
    digest.update(repr((projection, arguments.defaults, log.notes, asked)).encode())
    town = Town([], projection, arguments.defaults, log)
    return StoredMap(town, digest.hexdigest()[:32], reach)


def _reach_of(lot: Lot) -> float:
    """How far from a tile the lots must be known, for the sake of one like this."""
    if lot.footing and not lot.footing.is_known:
        return REACH + ground.REACH
    return REACH if lot.spec.is_part else 0.0


def _batches(path: Path, bar: ProgressBar, unit: str) -> Iterator[Any]:
    """The pickles in a file, which is deleted after the last."""
    size = path.stat().st_size
    with path.open("rb") as spool:
        while spool.tell() < size:
            with collector_paused():
                yield pickle.load(spool)
            bar(100 * spool.tell() // size, 100, unit)
    path.unlink()


class _OutlineSample:
    """Evenly spaced ones, and at most `SAMPLE`, however many are added."""

    def __init__(self) -> None:
        self.outlines: list[np.ndarray] = []
        self._count, self._stride = 0, 1

    def add(self, outlines: Iterable[np.ndarray]) -> None:
        for outline in outlines:
            if not self._count % self._stride:
                self.outlines.append(outline.copy())  # a view would keep its whole batch
            self._count += 1
            if len(self.outlines) > SAMPLE:
                self.outlines, self._stride = self.outlines[::2], 2 * self._stride
