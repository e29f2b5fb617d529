"""Read a map into the store, and build its tiles into the folder."""

from __future__ import annotations

import argparse
import errno
import hashlib
import pickle
import shutil
import sqlite3
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np

from ...geom.gc_pause import collector_paused
from ...geom.jobs import run_job
from ...town.errors import KINDS, Log, LogTally
from ...town.read.lots import MapReader, Town
from ...town.write.report import nothing_built, report_head, write_report
from ..outputs import DRAFTS, staged_files, writing
from ..progress import ProgressBar
from .folder import TileEntry, TileFolder, check_folder
from .store import TileStore
from .tile import BuiltTile, TileOrder
from .workers import Crew, crew, version

SAMPLE = 4000  # outlines at most, by which the projection is chosen
REACH = 50.0  # metres beyond a tile's buildings: neighbours, and theirs, can shape its roofs


class StoredMap(NamedTuple):
    town: Town  # without its lots and remarks, which are in the store
    key: str  # a hash of all that its tiles depend on
    reach: float


def convert_tiles(arguments: argparse.Namespace, placed: list[Path]) -> tuple[LogTally, int]:
    """Returns the number of buildings too. The folder is added to `placed` once it is changed."""
    with (
        _scratch_folder(arguments.output) as scratch,
        crew(arguments.workers, arguments.scheduler) as workers,
        closing(TileStore(scratch / "lots.sqlite", arguments.tile_size)) as store,
    ):
        with _report_stream(arguments.report) as report:  # now, so that a wrong path costs no time
            stored, built = _stored(arguments, store, scratch / "polygons"), 0
            if store.lot_count:
                built = _build(arguments, stored, store, workers, placed)
            if report:
                remarks = {kind: store.remarks(kind) for kind in KINDS}
                write_report(report, report_head(stored.town, built), remarks)
        if not built:
            firsts = (next(store.remarks(kind), None) for kind in ("failed", "skipped", "ignored"))
            raise nothing_built(islice(filter(None, firsts), 1))
        return store.tally(stored.town.log.notes), built


@contextmanager
def _report_stream(name: str | None) -> Iterator[TextIO | None]:
    if name is None or name == "-":
        yield sys.stdout if name else None
        return
    with staged_files() as stage, writing(name), stage(Path(name)).open("w", encoding="utf-8") as f:
        yield f


@contextmanager
def _scratch_folder(folder: Path) -> Iterator[Path]:
    """Within the output, since a country is too large for the system's temporary folder."""
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    check_folder(folder)
    for left in folder.glob(f"{DRAFTS}*"):  # by a run that was killed
        shutil.rmtree(left, ignore_errors=True)
    try:
        with tempfile.TemporaryDirectory(prefix=DRAFTS, dir=folder) as scratch:
            yield Path(scratch)
    except sqlite3.Error as error:
        raise OSError(errno.EIO, str(error), str(folder)) from None
    finally:
        if is_new:
            with suppress(OSError):  # unless it is empty
                folder.rmdir()


def _stored(arguments: argparse.Namespace, store: TileStore, spool: Path) -> StoredMap:
    """In two passes, as only the whole file can tell what its tags and coordinates mean."""
    log, digest, count, has_parts = Log(), hashlib.sha256(), 0, False
    reader = MapReader(arguments.input, arguments.defaults, arguments.request, log)
    sample, stride = list[np.ndarray](), 1
    with writing(arguments.output), spool.open("w+b") as batches, ProgressBar() as bar:
        for progress, polygons in reader.scan():
            bar(round(100 * progress), 100, "% read")
            if polygons:
                digest.update(data := pickle.dumps(polygons))
                batches.write(data)
                outlines = [polygon.rings[0] for polygon in polygons if polygon.rings]
                sample += [ring.copy() for ring in outlines[-count % stride :: stride]]
                count += len(outlines)
                while len(sample) > SAMPLE:
                    sample, stride = sample[::2], 2 * stride
            if log.ignored:
                store.take_remarks(log)
        projection = reader.choose_projection(sample or [np.eye(2)])  # any will do for no lots
        end = batches.tell()
        batches.seek(0)
        while batches.tell() < end:
            with collector_paused():
                store.add_lots(lots := run_job(reader.lots_on(pickle.load(batches))))
            has_parts |= any(lot.spec.is_part for lot in lots)
            store.take_remarks(log)
            bar(100 * batches.tell() // end, 100, "% sorted")
    spool.unlink()
    reader.add_notes()
    town = Town([], replace(projection, to_lonlat=None), arguments.defaults, log)
    request = arguments.request
    asked = request.fields, request.elevation, arguments.join, arguments.tile_size
    digest.update(repr((town.projection, town.defaults, log.notes, asked)).encode())
    return StoredMap(town, digest.hexdigest()[:32], REACH * (arguments.join or has_parts))


def _build(
    arguments: argparse.Namespace,
    stored: StoredMap,
    store: TileStore,
    workers: Crew,
    placed: list[Path],
) -> int:
    projection, notes, built = stored.town.projection, stored.town.log.notes, 0
    head = {
        "generator": f"Roofwright {'.'.join(map(str, version()))}",
        "key": stored.key,
        "format": arguments.format,
        "tile_size": arguments.tile_size,
        "coordinates": projection.system,
        "crs": projection.crs,
        "origin": projection.origin,
    }
    total, folder = store.count_tiles(), TileFolder(arguments.output, head)
    placed.append(arguments.output)
    with ProgressBar() as bar, folder.index() as list_tile:
        for done, entry in enumerate(_tiles(arguments, stored, store, workers, folder), 1):
            list_tile(entry)
            built += entry.buildings
            notes += [note for note in entry.log.notes if note not in notes]
            store.take_remarks(entry.log)
            bar(done, total, " tiles")
    return built


def _tiles(
    arguments: argparse.Namespace,
    stored: StoredMap,
    store: TileStore,
    workers: Crew,
    folder: TileFolder,
) -> Iterator[TileEntry]:
    """Always in one order, so that no file depends on who builds which, or when."""
    town = replace(stored.town, log=Log())
    waiting: deque[TileEntry | Callable[[], BuiltTile]] = deque()

    def first() -> TileEntry:
        tile = waiting.popleft()
        return tile if isinstance(tile, TileEntry) else folder.add(tile())

    for square in store.squares():
        if entry := folder.finished(square):
            waiting.append(entry)
        else:
            lots = store.lots_near(square, stored.reach)
            order = TileOrder(square, lots, town, arguments.join, arguments.tile_suffix)
            waiting.append(workers.submit(order))
        while len(waiting) >= workers.capacity():
            yield first()
    while waiting:
        yield first()
