"""`TileFolder`: the tiles and their index, and what an earlier run has left there.

The index has a line for its head, and then one for each tile. It grows under another name, and so
is also the record by which a stopped run goes on.
"""

from __future__ import annotations

import errno
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from ...town.errors import KINDS, Log, Remark, Source
from ..outputs import staged_files, writing
from ..signals import signals_held
from .names import INDEX, TILE_FILE, UNFINISHED, Square
from .tile import BuiltTile

OURS = b'{"generator": "Roofwright'


class TileEntry(NamedTuple):
    """What the index says of a tile."""

    square: Square
    files: dict[str, int]  # the size of each, by name
    buildings: int
    log: Log


def check_folder(path: Path) -> None:
    """Raises an `OSError` if the index would replace a file of the user's."""
    for file in (path / INDEX, path / UNFINISHED):
        if file.exists() and not _head_of(file).startswith(OURS):
            raise OSError(errno.EEXIST, "it exists, and is no index of tiles", str(file))


class TileFolder:
    """Nothing in it changes until there is a tile to put there. It is then added to `placed`."""

    def __init__(self, path: Path, head: dict[str, Any], placed: list[Path]) -> None:
        """`head` must differ if the tiles would. Those of another head will be deleted."""
        self._path, self._placed, self._is_open = path, placed, False
        self._head = json.dumps(head).removesuffix("}").encode() + b', "tiles": [\n'
        self._record = path / (INDEX if (path / INDEX).exists() else UNFINISHED)
        self._is_resumed = self._record.exists() and _head_of(self._record) == self._head
        self._earlier = dict(self._lines_by_square()) if self._is_resumed else {}

    def write_index(self, entries: Iterable[TileEntry]) -> None:
        """Of those that have files. If none has, the folder stays as it is."""
        lines = (_line_of(entry) for entry in entries if entry.files)
        if (first := next(lines, None)) is None:
            return
        self._open()
        path = self._path / INDEX
        with staged_files() as stage, writing(path), stage(path).open("wb") as index:
            index.write(self._head + first)
            index.writelines(b",\n" + line for line in lines)
            index.write(b"\n]}\n")
        self._record.unlink()

    def finished(self, square: Square) -> TileEntry | None:
        """The tile as an earlier run has left it, unless a file of it is gone or changed."""
        if (place := self._earlier.get(square)) is None:
            return None
        with suppress(OSError, ValueError, LookupError, TypeError):
            entry = self._entry_at(place)
            if all((self._path / name).stat().st_size == n for name, n in entry.files.items()):
                return entry
        return None

    def add(self, tile: BuiltTile) -> TileEntry:
        sizes = {name: len(data) for name, data in tile.files.items()}
        entry = TileEntry(tile.square, sizes, tile.buildings, tile.log)
        if not tile.files:
            return entry
        self._open()
        with signals_held():
            with staged_files() as stage:
                for name, data in tile.files.items():
                    with writing(draft := stage(self._path / name)):
                        draft.write_bytes(data)
            with writing(self._record), self._record.open("ab") as lines:
                lines.write(b"\n" + _line_of(entry))  # the last line may have been cut off
        return entry

    def _open(self) -> None:
        """Marks the folder as unfinished, and deletes the tiles of another map."""
        if self._is_open:
            return
        unfinished = self._path / UNFINISHED
        with signals_held(), staged_files() as stage:
            if not self._is_resumed:  # first, so that a full disk leaves the old tiles
                with writing(draft := stage(unfinished)):
                    draft.write_bytes(self._head)
            self._placed.append(self._path)
            if self._record.exists():
                os.replace(self._record, unfinished)
                for file in () if self._is_resumed else self._path.iterdir():
                    if TILE_FILE.fullmatch(file.name):
                        file.unlink()
        self._record, self._is_open = unfinished, True

    def _lines_by_square(self) -> Iterator[tuple[Square, int]]:
        """Where each one's line begins in the record."""
        with self._record.open("rb") as lines:
            place = 0
            for line in lines:
                if found := re.match(rb'\{"column": (-?\d+), "row": (-?\d+),', line):
                    yield (int(found[1]), int(found[2])), place
                place += len(line)

    def _entry_at(self, place: int) -> TileEntry:
        with self._record.open("rb") as lines:
            lines.seek(place)
            fields = json.loads(lines.readline().strip().removesuffix(b","))
        log = Log(notes=fields.get("notes", []))
        for kind in KINDS:
            for remark in fields.get(kind, ()):
                getattr(log, kind).append(Remark(**remark | {"source": Source(**remark["source"])}))
        square = fields["column"], fields["row"]
        return TileEntry(square, fields["files"], fields["buildings"], log)


def _line_of(entry: TileEntry) -> bytes:
    (column, row), files, buildings, log = entry
    fields = {"column": column, "row": row, "files": files, "buildings": buildings}
    return json.dumps(fields | {kind: said for kind, said in asdict(log).items() if said}).encode()


def _head_of(index: Path) -> bytes:
    with index.open("rb") as lines:
        return lines.readline(100_000)
