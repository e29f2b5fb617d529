"""`plan` in lock step: sides are joined into walls, and cross slopes are put between those."""

from __future__ import annotations

import numpy as np

from ...arrays.dtypes import Flags, Indices
from ...arrays.ragged import firsts, neighbours, owners
from ...footprint.contacts import Side
from ...footprint.walls import typical_edge
from ...wavefront.start import STRAIGHT
from ..margins import BAND
from .footprints import Parcels
from .sides import Walls, lines, read_sides


def read_plans(parcels: Parcels) -> tuple[Walls, Indices]:
    """The walls, and the corners under them, wall after wall."""
    sides, is_straight = read_sides(parcels)
    bends = np.bincount(sides.owner, ~is_straight)
    parcels.is_doubtful |= bends < 3
    is_straight &= ~parcels.is_doubtful[sides.owner]
    walls = sides
    if is_straight.any():
        order = _from_first_bends(parcels, is_straight)
        sides = sides[order]
        walls = _joined(parcels, sides, np.flatnonzero(~is_straight[order]))
    return _with_cross_slopes(parcels, walls, sides), sides.tail


def _from_first_bends(parcels: Parcels, is_straight: Flags) -> Indices:
    owner, first = parcels.owner, parcels.first[parcels.owner]
    bends = np.flatnonzero(~is_straight)
    start = bends[np.searchsorted(bends, parcels.first)][owner]
    return np.asarray(first + (np.arange(len(owner)) + start - 2 * first) % parcels.sizes[owner])


def _joined(parcels: Parcels, sides: Walls, bends: Indices) -> Walls:
    walls = sides[bends]
    walls.eaves = np.diff(bends, append=len(sides.tail))
    head = walls.tail[neighbours(np.bincount(walls.owner))[1]]
    walls.nx, walls.ny, walls.offset = lines(parcels, walls.tail, head)
    # A fine curve is straight at every corner but not as a whole.
    bulge = abs(walls.gap(owners(walls.eaves), parcels.x[sides.tail], parcels.y[sides.tail]))
    parcels.doubt(sides.owner, bulge > (1 - BAND) * parcels.tolerance[sides.owner])
    for wall in np.flatnonzero(walls.eaves > 1).tolist():
        run = slice(bends[wall], bends[wall] + walls.eaves[wall])
        corners = [*sides.tail[run].tolist(), head[wall]]
        points = [(parcels.x.item(corner), parcels.y.item(corner)) for corner in corners]
        parts = [Side(i, i + 1, edge) for i, edge in enumerate(sides.edge[run].tolist())]
        walls.edge[wall] = typical_edge(parts, points)
    return walls


def _with_cross_slopes(parcels: Parcels, walls: Walls, sides: Walls) -> Walls:
    nx, ny, weight = walls.nx, walls.ny, walls.weight
    before = neighbours(np.bincount(walls.owner))[0]
    q = np.flatnonzero(weight[before] != weight)
    p = before[q]
    turn = abs(np.arctan2(nx[p] * ny[q] - ny[p] * nx[q], nx[p] * nx[q] + ny[p] * ny[q]))
    parcels.doubt(walls.owner[q], abs(turn - STRAIGHT) < BAND * STRAIGHT)
    p, q = p[turn < STRAIGHT], q[turn < STRAIGHT]
    if not len(q):
        return walls
    comes_first, first = weight[p] > weight[q], firsts(walls.eaves)
    steps = sides[np.where(comes_first, first[p] + walls.eaves[p] - 1, first[q])]
    sign = np.where(comes_first, 1, -1)
    steps.tail, steps.eaves = walls.tail[q], np.zeros_like(q)
    steps.nx, steps.ny = sign * steps.ny, -sign * steps.nx
    steps.offset = steps.nx * parcels.x[steps.tail] + steps.ny * parcels.y[steps.tail]
    return Walls(*(np.insert(a, q, b) for a, b in zip(vars(walls).values(), vars(steps).values())))
