"""`single/walls.py` in lock step: join sides into walls, and put cross slopes between those."""

import numpy as np

from ...arrays.dtypes import Flags, Indices
from ...arrays.ragged import firsts, neighbours, owners
from ...footprint.contacts import Side
from ...footprint.walls import typical_edge
from ...tolerances import BAND, STEP, STRAIGHT
from .footprints import FootprintBatch
from .sides import WallTable, lines, read_sides


def initial_walls(batch: FootprintBatch) -> tuple[WallTable, Indices]:
    """The walls, and the corners under them, wall after wall."""
    sides, is_straight = read_sides(batch)
    bends = np.bincount(sides.owner, ~is_straight)
    batch.is_declined |= bends < 3
    is_straight &= ~batch.is_declined[sides.owner]
    walls = sides
    if is_straight.any():
        order = _from_first_bends(batch, is_straight)
        sides = sides[order]
        walls = _joined(batch, sides, np.flatnonzero(~is_straight[order]))
    return _with_cross_slopes(batch, walls, sides), sides.tail


def _from_first_bends(batch: FootprintBatch, is_straight: Flags) -> Indices:
    owner, first = batch.owner, batch.first[batch.owner]
    bends = np.flatnonzero(~is_straight)
    start = bends[np.searchsorted(bends, batch.first)][owner]
    return np.asarray(first + (np.arange(len(owner)) + start - 2 * first) % batch.sizes[owner])


def _joined(batch: FootprintBatch, sides: WallTable, bends: Indices) -> WallTable:
    walls = sides[bends]
    walls.eaves = np.diff(bends, append=len(sides.tail))
    head = walls.tail[neighbours(np.bincount(walls.owner))[1]]
    walls.nx, walls.ny, walls.offset = lines(batch, walls.tail, head)
    # A fine curve is straight at every corner but not as a whole.
    bulge = abs(walls.gap(owners(walls.eaves), batch.x[sides.tail], batch.y[sides.tail]))
    batch.decline(sides.owner, bulge > (1 - BAND) * batch.tolerance[sides.owner])
    for wall in np.flatnonzero(walls.eaves > 1).tolist():
        run = slice(bends[wall], bends[wall] + walls.eaves[wall])
        corners = [*sides.tail[run].tolist(), head[wall]]
        points = [(batch.x.item(corner), batch.y.item(corner)) for corner in corners]
        parts = [Side(i, i + 1, edge) for i, edge in enumerate(sides.edge[run].tolist())]
        walls.edge[wall] = typical_edge(parts, points)
    return walls


def _with_cross_slopes(batch: FootprintBatch, walls: WallTable, sides: WallTable) -> WallTable:
    weight = walls.weight
    before = neighbours(np.bincount(walls.owner))[0]
    q = np.flatnonzero((weight[before] != weight) | (weight == 0))
    p = before[q]
    turn = np.arctan2(*walls.turn(p, q))
    changes = weight[p] != weight[q]
    batch.decline(walls.owner[q], ~changes & (turn < -STEP))
    p, q, turn = p[changes], q[changes], abs(turn[changes])
    batch.decline(walls.owner[q], abs(turn - STRAIGHT) < BAND * STRAIGHT)
    p, q = p[turn < STRAIGHT], q[turn < STRAIGHT]
    if not len(q):
        return walls
    comes_first, first = weight[p] > weight[q], firsts(walls.eaves)
    steps = sides[np.where(comes_first, first[p] + walls.eaves[p] - 1, first[q])]
    sign = np.where(comes_first, 1, -1)
    steps.tail, steps.eaves = walls.tail[q], np.zeros_like(q)
    steps.nx, steps.ny = sign * steps.ny, -sign * steps.nx
    steps.offset = steps.nx * batch.x[steps.tail] + steps.ny * batch.y[steps.tail]
    columns = zip(vars(walls).values(), vars(steps).values())
    return WallTable(*(np.insert(column, q, new) for column, new in columns))
