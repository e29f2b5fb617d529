"""`TileStore`: a map's lots by tile, and the remarks on them, in a scratch database."""

from __future__ import annotations

import math
import pickle
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...geom.planar.boxes import ring_boxes
from ...town.errors import KINDS, Log, LogTally, Remark
from ...town.read.lots import Lot
from .names import Square

FARTHEST = 1e15  # in tiles; a stray corner beyond that must still fit the database
WIDEST = 20  # tiles: how far neighbours are sought, at most
# The boxes are apart from the lots, so that a search for neighbours reads only those that it finds.
TABLES = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE lots (number INTEGER PRIMARY KEY, lot BLOB);
CREATE TABLE boxes (col, row, number, west, south, east, north,
    PRIMARY KEY (col, row, number)) WITHOUT ROWID;
CREATE TABLE remarks (kind, feature, number, remark BLOB,
    PRIMARY KEY (kind, feature, number)) WITHOUT ROWID;
"""
TILES = """
CREATE TABLE tiles (col, row, west, south, east, north, PRIMARY KEY (col, row)) WITHOUT ROWID;
INSERT INTO tiles SELECT col, row, MIN(west), MIN(south), MAX(east), MAX(north)
    FROM boxes GROUP BY col, row;
"""
OVERSHOOT = """
SELECT MAX(MAX(col - west / :size, east / :size - col - 1, row - south / :size,
    north / :size - row - 1)) FROM tiles
"""
MEETS = "east >= :west AND west <= :east AND north >= :south AND south <= :north"
TILES_NEAR = (
    f"SELECT col, row FROM tiles WHERE col = :col AND row BETWEEN :low AND :high AND {MEETS}"
)
LOTS_NEAR = f"""
SELECT number, lot FROM boxes JOIN lots USING (number) WHERE col = :col AND row = :row AND {MEETS}
"""


class TileStore:
    """A lot belongs to the tile that holds the middle of its box."""

    def __init__(self, path: Path, size: float) -> None:
        self._base, self._size = sqlite3.connect(path), size
        self._base.executescript(TABLES)
        self.lot_count = self._remark_count = 0
        self._overshoot = 0.0  # in tiles: how far any lot reaches beyond its own

    def close(self) -> None:
        self._base.close()

    def add_lots(self, lots: Sequence[Lot]) -> None:
        if not lots:
            return
        lows, highs = ring_boxes([lot.rings[0] for lot in lots])
        squares = np.floor((lows / 2 + highs / 2) / self._size).clip(-FARTHEST, FARTHEST)
        numbers = range(self.lot_count, self.lot_count + len(lots))
        boxes = zip(*squares.astype(np.int64).T.tolist(), numbers, *np.c_[lows, highs].T.tolist())
        self._base.executemany("INSERT INTO boxes VALUES (?, ?, ?, ?, ?, ?, ?)", boxes)
        self._base.executemany(
            "INSERT INTO lots VALUES (?, ?)", zip(numbers, map(pickle.dumps, lots))
        )
        self.lot_count += len(lots)

    def count_tiles(self) -> int:
        """Call it once, when all lots are in."""
        self._base.executescript(TILES)
        [overshoot] = self._base.execute(OVERSHOOT, {"size": self._size}).fetchone()
        self._overshoot = min(max(overshoot, 0.0), WIDEST)
        return int(self._base.execute("SELECT COUNT(*) FROM tiles").fetchone()[0])

    def squares(self) -> Iterator[Square]:
        """From west to east, and within a column from south to north."""
        return self._base.execute("SELECT col, row FROM tiles ORDER BY col, row")

    def lots_near(self, square: Square, reach: float) -> list[tuple[bytes, bool]]:
        """In the file's order: the tile's own, and if there is a reach, those within it of them."""
        query = "SELECT west, south, east, north FROM tiles WHERE col = ? AND row = ?"
        west, south, east, north = self._base.execute(query, square).fetchone()
        box = {"west": west - reach, "south": south - reach}
        box |= {"east": east + reach, "north": north + reach}
        span = min(math.ceil(2 * self._overshoot + reach / self._size), WIDEST) if reach else 0
        rows, found = {"low": square[1] - span, "high": square[1] + span}, []
        for col in range(square[0] - span, square[0] + span + 1):
            for _, row in self._base.execute(TILES_NEAR, box | rows | {"col": col}):
                lots = self._base.execute(LOTS_NEAR, box | {"col": col, "row": row})
                found += [(number, lot, (col, row) == square) for number, lot in lots]
        return [(lot, is_own) for _, lot, is_own in sorted(found)]

    def take_remarks(self, log: Log) -> None:
        """They are moved out of the log."""
        for kind in KINDS:
            remarks = getattr(log, kind)
            rows = (
                (kind, remark.source.number, number, pickle.dumps(remark))
                for number, remark in enumerate(remarks, self._remark_count)
            )
            self._base.executemany("INSERT INTO remarks VALUES (?, ?, ?, ?)", rows)
            self._remark_count += len(remarks)
            remarks.clear()

    def remarks(self, kind: str) -> Iterator[Remark]:
        """In the file's order."""
        query = "SELECT remark FROM remarks WHERE kind = ? ORDER BY feature, number"
        return (pickle.loads(remark) for [remark] in self._base.execute(query, [kind]))

    def tally(self, notes: Sequence[str]) -> LogTally:
        counts = dict(self._base.execute("SELECT kind, COUNT(*) FROM remarks GROUP BY kind"))
        causes = Counter(remark.cause for remark in self.remarks("failed"))
        return LogTally(Counter(counts), causes, tuple(notes))
