"""The sides of many footprints, which must need no tidying but the joining of straight walls."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import neighbours, ranges
from ..margins import APART, BAND, BENT
from .footprints import Parcels


@dataclass
class Walls:
    """The lines `nx·x + ny·y = offset + weight·t`, counter-clockwise round each footprint."""

    owner: Indices
    edge: Indices  # of the input
    tail: Indices  # the corner that it begins at
    eaves: Indices  # how many sides it stands on: none under a cross slope
    weight: Floats
    nx: Floats
    ny: Floats
    offset: Floats

    def __getitem__(self, rows: Indices) -> Walls:
        return Walls(*(column[rows] for column in vars(self).values()))

    def gap(self, wall: Indices, x: Floats, y: Floats) -> Floats:
        """How far the points are inside these walls' eaves."""
        return self.nx[wall] * x + self.ny[wall] * y - self.offset[wall]


def lines(parcels: Parcels, tail: Indices, head: Indices) -> tuple[Floats, Floats, Floats]:
    """The normals and offsets of the lines through these corners."""
    x, y = parcels.x[tail], parcels.y[tail]
    nx, ny = y - parcels.y[head], parcels.x[head] - x
    length = np.sqrt(nx * nx + ny * ny)
    nx, ny = nx / length, ny / length
    return nx, ny, nx * x + ny * y


def read_sides(parcels: Parcels) -> tuple[Walls, Flags]:
    """A wall for each side, and whether it goes straight on from the one before."""
    x, y, owner = parcels.x, parcels.y, parcels.owner
    before, after = neighbours(parcels.sizes)
    is_clockwise = (np.add.reduceat(x * y[after] - y * x[after], parcels.first) < 0)[owner]
    first = parcels.first[owner]
    rank = np.arange(len(owner)) - first
    edge = np.where(is_clockwise, parcels.sizes[owner] - 1 - rank, rank)
    tail = np.where(is_clockwise, after[first + edge], first + edge)
    weight = parcels.weights[first + edge] / parcels.squash[owner]
    sides = Walls(owner, edge, tail, np.ones_like(tail), weight, *lines(parcels, tail, tail[after]))

    x, y, bent = x[tail], y[tail], BENT * parcels.tolerance[owner]
    ahead = sides.gap(before, x[after], y[after])
    is_bent = np.minimum(abs(ahead), abs(sides.gap(after, x, y))[before]) > bent
    is_straight = np.zeros_like(is_bent)
    slight = np.flatnonzero(~is_bent)
    is_straight[slight] = _are_straight(parcels, sides, before[slight], slight, after[slight])
    laps = np.bincount(owner, (sides.nx[before] < 0) & (sides.nx >= 0))
    is_convex = np.logical_and.reduceat(is_bent & (ahead > 0), parcels.first) & (laps == 1)
    _require_apart(parcels, sides, np.flatnonzero(~(is_convex | parcels.is_doubtful)[owner]), after)
    return sides, is_straight


def _are_straight(parcels: Parcels, sides: Walls, p: Indices, q: Indices, r: Indices) -> Flags:
    """For corners that are barely bent. A spike, or a very short side, is doubtful."""
    a, b, c = (parcels.x[tail] + 1j * parcels.y[tail] for tail in sides.tail[np.array([p, q, r])])
    owner = sides.owner[q]
    local = (b - a) * (abs(c - a) / (c - a)) / parcels.tolerance[owner]
    chord, bulge = abs(c - a) / parcels.tolerance[owner], abs(local.imag)
    is_between = (local.real > APART) & (local.real < chord - APART) & (bulge < BENT)
    parcels.doubt(owner, ~is_between | (abs(bulge - 1) < BAND))
    return np.asarray((bulge < 1) & (sides.weight[p] == sides.weight[q]))


def _require_apart(parcels: Parcels, sides: Walls, rows: Indices, after: Indices) -> None:
    """Try each of these sides against the later ones that do not adjoin it."""
    x, y, owner = parcels.x[sides.tail], parcels.y[sides.tail], sides.owner
    first, apart = parcels.first[owner[rows]], APART * parcels.tolerance[owner]
    counts = np.maximum(first + parcels.sizes[owner[rows]] - (rows == first) - rows - 2, 0)
    i, j = np.repeat(rows, counts), ranges(rows + 2, counts)
    for axis in (x, y):
        low, high = np.minimum(axis, axis[after]), np.maximum(axis, axis[after]) + apart
        overlap = np.flatnonzero((low[i] <= high[j]) & (low[j] <= high[i]))
        i, j = i[overlap], j[overlap]

    def is_beside(wall: Indices, side: Indices) -> Flags:
        a, b = (sides.gap(wall, x[end], y[end]) for end in (side, after[side]))
        return np.asarray((a * b > 0) & (np.minimum(abs(a), abs(b)) > apart[i]))

    parcels.doubt(owner[i], ~(is_beside(i, j) | is_beside(j, i)))
