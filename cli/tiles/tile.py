"""Build one tile. This is all that a worker does, and it shares no file with the command."""

from __future__ import annotations

import io
import pickle
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from ... import bl_info
from ...geom.gc_pause import collector_paused
from ...geom.jobs import run_job
from ...geom.planar.boxes import ring_boxes
from ...town.buildings import build_town
from ...town.errors import KINDS, ClusterError, Log
from ...town.read.lots import Lot, Town, finished_lots
from ...town.streets import joined_town
from ..formats import has_pyproj, write_town
from .names import Square, tile_name

REACH = 50.0  # metres beyond a tile's buildings: neighbours, and theirs, can shape its roofs


class TileOrder(NamedTuple):
    square: Square
    lots: list[tuple[bytes, bool]]  # each pickled, and whether it is the tile's own or only near
    town: Town  # without lots
    join: bool
    format: str
    software: str  # the command's, which the worker must have too


class BuiltTile(NamedTuple):
    square: Square
    files: dict[str, bytes]  # by name; none if nothing could be built
    buildings: int
    log: Log


def generator() -> str:
    return f"Roofwright {'.'.join(map(str, bl_info['version']))}"  # type: ignore[call-overload]


def software(tile_format: str) -> str:
    """What is installed here, as far as it decides what a tile holds."""
    if tile_format != "cityjson":
        return generator()
    return f"{generator()} {'with' if has_pyproj() else 'without'} the maps extra"


@collector_paused()
def build_tile(order: TileOrder) -> BuiltTile:
    """The lots that are only near shape its roofs, and are built with their own tiles."""
    if (found := software(order.format)) != order.software:
        raise ClusterError(f"a worker has {found}, but the command has {order.software}")
    lots, log = [pickle.loads(lot) for lot, _ in order.lots], Log()
    # The polygons of one feature have equal sources, and may be in different tiles.
    own = {id(lot.source) for lot, (_, is_own) in zip(lots, order.lots) if is_own}
    town = replace(order.town, lots=run_job(finished_lots(lots, log)), log=log)
    # Lots beyond the reach were only sent to lend their elevation.
    if order.join and (near := _within_reach(town.lots, own)):
        town = run_job(joined_town(replace(town, lots=near)))
    town = replace(town, lots=[lot for lot in town.lots if id(lot.source) in own])
    for remarks in (getattr(log, kind) for kind in KINDS):
        remarks[:] = [remark for remark in remarks if id(remark.source) in own]
    if not town.lots:
        return BuiltTile(order.square, {}, 0, log)
    files: dict[str, bytes] = {}
    path = Path(tile_name(order.square, order.format))
    built = write_town(town, build_town(town), path, lambda own: _MemoryFile(own.name, files))
    return BuiltTile(order.square, files if built else {}, built, log)


def _within_reach(lots: list[Lot], own: set[int]) -> list[Lot]:
    """Of the box round the tile's own, whose sources have these identities."""
    if not any(is_own := [id(lot.source) in own for lot in lots]):
        return []
    lows, highs = ring_boxes([lot.rings[0] for lot in lots])
    low, high = lows[is_own].min(axis=0) - REACH, highs[is_own].max(axis=0) + REACH
    return list(compress(lots, ((highs >= low) & (lows <= high)).all(axis=1)))


class _MemoryFile(io.BytesIO):
    """Its bytes go to `files` when it is closed."""

    def __init__(self, name: str, files: dict[str, bytes]) -> None:
        super().__init__()
        self._name, self._files = name, files

    def close(self) -> None:
        if not self.closed:
            self._files[self._name] = self.getvalue()
        super().close()
