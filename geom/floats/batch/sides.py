"""The sides of many footprints. Any that needs snapping is declined."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import neighbours, ranges
from ...tolerances import APART, BAND, BENT
from .footprints import FootprintBatch


@dataclass
class WallTable:
    """The lines `nx·x + ny·y = offset + weight·t`, counter-clockwise round each footprint."""

    owner: Indices
    edge: Indices  # of the input
    tail: Indices  # the corner that it begins at
    eaves: Indices  # how many sides it stands on: none under a cross slope
    weight: Floats
    nx: Floats
    ny: Floats
    offset: Floats

    def __getitem__(self, rows: Indices) -> WallTable:
        return WallTable(*(column[rows] for column in vars(self).values()))

    def gap(self, wall: Indices, x: Floats, y: Floats) -> Floats:
        """How far the points are inside these walls' eaves."""
        return self.nx[wall] * x + self.ny[wall] * y - self.offset[wall]

    def turn(self, p: Indices, q: Indices) -> tuple[Floats, Floats]:
        """The sines and the cosines of the turns to the left from walls `p` to walls `q`."""
        px, py, qx, qy = self.nx[p], self.ny[p], self.nx[q], self.ny[q]
        return px * qy - py * qx, np.asarray(px * qx + py * qy)


def lines(batch: FootprintBatch, tail: Indices, head: Indices) -> tuple[Floats, Floats, Floats]:
    """The normals and offsets of the lines through these corners."""
    x, y = batch.x[tail], batch.y[tail]
    nx, ny = y - batch.y[head], batch.x[head] - x
    length = np.sqrt(nx * nx + ny * ny)
    nx, ny = nx / length, ny / length
    return nx, ny, nx * x + ny * y


def read_sides(batch: FootprintBatch) -> tuple[WallTable, Flags]:
    """A wall for each side, and whether it goes straight on from the one before."""
    x, y, owner = batch.x, batch.y, batch.owner
    before, after = neighbours(batch.sizes)
    is_clockwise = (np.add.reduceat(x * y[after] - y * x[after], batch.first) < 0)[owner]
    first = batch.first[owner]
    rank = np.arange(len(owner)) - first
    edge = np.where(is_clockwise, batch.sizes[owner] - 1 - rank, rank)
    tail = np.where(is_clockwise, after[first + edge], first + edge)
    weight = batch.weights[first + edge] / batch.z_scale[owner]
    line = lines(batch, tail, tail[after])
    sides = WallTable(owner, edge, tail, np.ones_like(tail), weight, *line)

    x, y, bent = x[tail], y[tail], BENT * batch.tolerance[owner]
    ahead = sides.gap(before, x[after], y[after])
    is_bent = np.minimum(abs(ahead), abs(sides.gap(after, x, y))[before]) > bent
    is_straight = np.zeros_like(is_bent)
    slight = np.flatnonzero(~is_bent)
    is_straight[slight] = _are_straight(batch, sides, before[slight], slight, after[slight])
    laps = np.bincount(owner, (sides.nx[before] < 0) & (sides.nx >= 0))
    is_convex = np.logical_and.reduceat(is_bent & (ahead > 0), batch.first) & (laps == 1)
    _require_apart(batch, sides, np.flatnonzero(~(is_convex | batch.is_declined)[owner]), after)
    return sides, is_straight


def _are_straight(
    batch: FootprintBatch, sides: WallTable, p: Indices, q: Indices, r: Indices
) -> Flags:
    """For corners that are barely bent. A spike, or a very short side, is declined."""
    a, b, c = (batch.x[tail] + 1j * batch.y[tail] for tail in sides.tail[np.array([p, q, r])])
    owner = sides.owner[q]
    local = (b - a) * (abs(c - a) / (c - a)) / batch.tolerance[owner]
    chord, bulge = abs(c - a) / batch.tolerance[owner], abs(local.imag)
    is_between = (local.real > APART) & (local.real < chord - APART) & (bulge < BENT)
    batch.decline(owner, ~is_between | (abs(bulge - 1) < BAND))
    return np.asarray((bulge < 1) & (sides.weight[p] == sides.weight[q]))


def _require_apart(batch: FootprintBatch, sides: WallTable, rows: Indices, after: Indices) -> None:
    """Try each of these sides against the later ones that do not adjoin it."""
    x, y, owner = batch.x[sides.tail], batch.y[sides.tail], sides.owner
    first, apart = batch.first[owner[rows]], APART * batch.tolerance[owner]
    counts = np.maximum(first + batch.sizes[owner[rows]] - (rows == first) - rows - 2, 0)
    i, j = np.repeat(rows, counts), ranges(rows + 2, counts)
    for axis in (x, y):
        low, high = np.minimum(axis, axis[after]), np.maximum(axis, axis[after]) + apart
        overlap = np.flatnonzero((low[i] <= high[j]) & (low[j] <= high[i]))
        i, j = i[overlap], j[overlap]

    def is_beside(wall: Indices, side: Indices) -> Flags:
        a, b = (sides.gap(wall, x[end], y[end]) for end in (side, after[side]))
        return np.asarray((a * b > 0) & (np.minimum(abs(a), abs(b)) > apart[i]))

    batch.decline(owner[i], ~(is_beside(i, j) | is_beside(j, i)))
