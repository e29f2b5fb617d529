"""`TileFolder`: the tiles and their index, and what an earlier run has left there.

The index has a line for its head, and then one for each tile. It grows under another name, and so
is also the record by which a stopped run goes on.
"""

from __future__ import annotations

import errno
import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from ...town.errors import KINDS, Log, Remark, Source
from ..outputs import staged_files, writing
from ..signals import signals_held
from .tile import BuiltTile, Square

INDEX, UNFINISHED = "index.json", "index.unfinished"
OURS = b'{"generator": "Roofwright'
TILE = re.compile(r"tile_-?\d+_-?\d+\.(obj|mtl|glb|svg|city\.json)")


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
    def __init__(self, path: Path, head: dict[str, Any]) -> None:
        """`head` must differ if the tiles would. Those of another head are deleted."""
        self._path = path
        self._head = json.dumps(head).removesuffix("}").encode() + b', "tiles": [\n'
        index, unfinished = path / INDEX, path / UNFINISHED
        if index.exists():
            os.replace(index, unfinished)
        if not unfinished.exists() or _head_of(unfinished) != self._head:
            for file in path.iterdir() if unfinished.exists() else ():
                if TILE.fullmatch(file.name):
                    file.unlink()
            with staged_files() as stage, writing(unfinished):
                stage(unfinished).write_bytes(self._head)
        self._earlier = dict(self._lines_by_square())  # where each one's line begins

    @contextmanager
    def index(self) -> Iterator[Callable[[TileEntry], None]]:
        """Gives the call that lists a tile. The index appears if the block succeeds."""
        path, start = self._path / INDEX, len(self._head)
        with staged_files() as stage, writing(path), stage(path).open("wb") as index:

            def list_tile(entry: TileEntry) -> None:
                if entry.files:
                    index.write(b",\n" * (index.tell() > start) + _line_of(entry))

            index.write(self._head)
            yield list_tile
            is_empty = index.tell() == start
            index.write(b"\n]}\n")
        (self._path / UNFINISHED).unlink()
        if is_empty:
            path.unlink()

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
        with signals_held():
            with staged_files() as stage:
                for name, data in tile.files.items():
                    with writing(draft := stage(self._path / name)):
                        draft.write_bytes(data)
            with writing(record := self._path / UNFINISHED), record.open("ab") as lines:
                lines.write(b"\n" + _line_of(entry))  # the last line may have been cut off
        return entry

    def _lines_by_square(self) -> Iterator[tuple[Square, int]]:
        with (self._path / UNFINISHED).open("rb") as lines:
            place = 0
            for line in lines:
                if found := re.match(rb'\{"column": (-?\d+), "row": (-?\d+),', line):
                    yield (int(found[1]), int(found[2])), place
                place += len(line)

    def _entry_at(self, place: int) -> TileEntry:
        with (self._path / UNFINISHED).open("rb") as lines:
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
