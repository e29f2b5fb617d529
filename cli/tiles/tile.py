"""Build one tile. This is all that a worker does, and it shares no file with the command."""

from __future__ import annotations

import pickle
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...geom.gc_pause import collector_paused
from ...geom.jobs import run_job
from ...town.buildings import build_town
from ...town.errors import KINDS, Log
from ...town.read.lots import Town, finished_lots
from ...town.streets import joined_town
from ..formats import write_town

Square = tuple[int, int]  # a tile's column and row


class TileOrder(NamedTuple):
    square: Square
    lots: list[tuple[bytes, bool]]  # each pickled, and whether it is the tile's own or only near
    town: Town  # without lots
    join: bool
    suffix: str


class BuiltTile(NamedTuple):
    square: Square
    files: dict[str, bytes]  # by name; none if nothing could be built
    buildings: int
    log: Log


def tile_name(square: Square, suffix: str) -> str:
    return f"tile_{square[0]}_{square[1]}{suffix}"


@collector_paused()
def build_tile(order: TileOrder) -> BuiltTile:
    """The lots that are only near shape its roofs, and are built with their own tiles."""
    lots, log = [pickle.loads(lot) for lot, _ in order.lots], Log()
    # The polygons of one feature have equal sources, and may be in different tiles.
    own = {id(lot.source) for lot, (_, is_own) in zip(lots, order.lots) if is_own}
    town = replace(order.town, lots=run_job(finished_lots(lots, log)), log=log)
    if order.join and town.lots:
        town = run_job(joined_town(town))
    town = replace(town, lots=[lot for lot in town.lots if id(lot.source) in own])
    for remarks in (getattr(log, kind) for kind in KINDS):
        remarks[:] = [remark for remark in remarks if id(remark.source) in own]
    with tempfile.TemporaryDirectory(prefix="roofwright-") as folder:
        path = Path(folder, tile_name(order.square, order.suffix))
        built = write_town(town, build_town(town), path) if town.lots else 0
        paths = sorted(path.parent.iterdir(), key=path.__ne__) if built else []
        return BuiltTile(order.square, {own.name: own.read_bytes() for own in paths}, built, log)
