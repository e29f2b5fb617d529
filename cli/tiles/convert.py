"""Read a map into the store, and build its tiles into the folder."""

from __future__ import annotations

import argparse
import errno
import os
import shutil
import sqlite3
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from ...town.errors import Log, LogTally
from ...town.write.report import nothing_built
from ..outputs import DRAFTS, failing_as, staged_files
from ..progress import ProgressBar
from ..report import StagedReport
from ..signals import signals_held
from .folder import TileEntry, TileFolder, check_folder
from .reading import StoredMap, read_into
from .store import TileStore
from .tile import BuiltTile, TileOrder, generator, software
from .workers import Workers, workers_for


def convert_tiles(arguments: argparse.Namespace, placed: list[Path]) -> tuple[LogTally, int]:
    """Returns the number of buildings too. The folder is added to `placed` once it is changed."""
    with (
        _scratch_folder(arguments.output) as scratch,
        workers_for(arguments.workers, arguments.scheduler) as workers,
        closing(TileStore(scratch / "lots.sqlite", arguments.tile_size)) as store,
    ):
        with staged_files(placed) as stage:
            report = StagedReport(arguments.report, stage)
            stored = read_into(store, arguments, scratch)
            built = _build(arguments, stored, store, workers, placed) if store.lot_count else 0
            report.write(stored.town, built, store.remarks)
        if not built:
            remarks = chain.from_iterable(map(store.remarks, ("failed", "skipped", "ignored")))
            raise nothing_built(islice(remarks, 1))
        return store.tally(stored.town.log.notes), built


@contextmanager
def _scratch_folder(folder: Path) -> Iterator[Path]:
    """Within the output, since a country is too large for the system's temporary folder."""
    if folder.exists() and not folder.is_dir():
        raise OSError(errno.ENOTDIR, "it is a file, and tiles need a folder", str(folder))
    home = Path(os.path.realpath(folder))  # a link may lead to a folder that is yet to be made
    made = [path for path in (home, *home.parents) if not path.exists()]
    check_folder(folder)
    try:
        with failing_as(folder):
            home.mkdir(parents=True, exist_ok=True)
            _delete_drafts(folder)  # of a run that was killed
            scratch = Path(tempfile.mkdtemp(prefix=DRAFTS, dir=folder))
        yield scratch
    except sqlite3.Error as error:
        raise OSError(errno.EIO, str(error), str(folder)) from None
    finally:
        with signals_held(), suppress(OSError):
            _delete_drafts(folder)
            for path in made:
                path.rmdir()  # only if it is empty


def _delete_drafts(folder: Path) -> None:
    for drafts in folder.glob(f"{DRAFTS}*"):
        shutil.rmtree(drafts, ignore_errors=True)


def _build(
    arguments: argparse.Namespace,
    stored: StoredMap,
    store: TileStore,
    workers: Workers,
    placed: list[Path],
) -> int:
    projection, notes, built = stored.town.projection, stored.town.log.notes, 0
    head = {
        "generator": generator(),
        "key": stored.key,
        "format": arguments.format,
        "tile_size": arguments.tile_size,
        "coordinates": projection.system,
        "crs": projection.crs,
        "origin": projection.origin,
    }
    total, folder = store.count_tiles(), TileFolder(arguments.output, head, placed)

    def counted(entries: Iterator[TileEntry]) -> Iterator[TileEntry]:
        nonlocal built
        for done, entry in enumerate(entries, 1):
            yield entry
            built += entry.buildings
            notes.extend(note for note in entry.log.notes if note not in notes)
            store.take_remarks(entry.log)
            bar(done, total, " tiles")

    with ProgressBar() as bar:
        folder.write_index(counted(_tiles(arguments, stored, store, workers, folder)))
    return built


def _tiles(
    arguments: argparse.Namespace,
    stored: StoredMap,
    store: TileStore,
    workers: Workers,
    folder: TileFolder,
) -> Iterator[TileEntry]:
    """Always in one order, so that no file depends on who builds which, or when."""
    town, installed = replace(stored.town, log=Log()), software(arguments.format)
    waiting: deque[TileEntry | Callable[[], BuiltTile]] = deque()

    def first() -> TileEntry:
        tile = waiting.popleft()
        return tile if isinstance(tile, TileEntry) else folder.add(tile())

    for square in store.squares():
        if entry := folder.finished(square):
            waiting.append(entry)
        else:
            lots = store.lots_near(square, stored.reach)
            order = TileOrder(square, lots, town, arguments.join, arguments.format, installed)
            waiting.append(workers.submit(order))
        while len(waiting) >= workers.capacity():
            yield first()
    while waiting:
        yield first()
