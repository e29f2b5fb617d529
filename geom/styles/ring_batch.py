"""Read footprints of one ring and one pitch straight into a `WallBatch`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.ragged import firsts, neighbours, owners, ranges
from ..floats.batch.footprints import FootprintBatch, OneRing
from ..floats.batch.walls import initial_walls
from ..planar.loop_table import LoopTable
from .walls import WallBatch


class EaveCorners(NamedTuple):
    """The corners as they were given, and how they lie along the walls."""

    places: Complexes  # footprint after footprint
    stand_in: Indices  # for each, itself; or the first of its ring if it repeats that
    order: Indices  # those under the walls, wall after wall
    counts: Indices  # for each wall


class RingBatch(NamedTuple):
    rows: list[int]  # of the rings that are taken
    given: WallBatch
    eaves: EaveCorners
    is_gable: Flags  # for each wall
    weights: Floats  # for each footprint


def read_rings(rings: Sequence[OneRing]) -> RingBatch | None:
    """Those that the float filter takes, with one pitch and no two gables side by side."""
    batch = FootprintBatch(rings)
    walls, eaves = initial_walls(batch)
    is_gable, weights = walls.weight == 0, np.maximum.reduceat(batch.weights, batch.first)
    batch.decline(batch.owner, (batch.weights != 0) & (batch.weights != weights[batch.owner]))
    is_paired = is_gable & is_gable[neighbours(np.bincount(walls.owner))[0]]
    batch.decline(walls.owner, is_paired | (walls.eaves == 0))
    is_taken = ~batch.is_declined
    if not len(rows := np.flatnonzero(is_taken)):
        return None

    # From here on the corners are those of the rings that are taken, with any closing ones.
    sizes, counts = batch.sizes[rows], (batch.sizes + batch.is_closed)[rows]
    starts, numbers = firsts(counts), np.zeros(len(batch.owner), np.intp)
    numbers[is_taken[batch.owner]] = ranges(starts, sizes)
    stand_in = ranges(0 * counts, counts) % sizes.repeat(counts) + starts.repeat(counts)
    places = np.zeros(len(stand_in), complex)
    x, y = batch.corners[is_taken[batch.owner]].T
    places[ranges(starts, sizes)] = x + 1j * y
    order, kept = numbers[eaves[is_taken[batch.owner]]], np.flatnonzero(is_taken[walls.owner])
    walls, own = walls[kept], (is_taken.cumsum() - 1)[walls.owner[kept]]
    # A side runs along the edge that leaves its tail, or against the one that leaves its head.
    heads = order[neighbours(sizes)[1]]
    is_forward = (heads - order) % sizes.repeat(sizes) == 1
    edge_walls = np.full(len(places), -1)
    edge_walls[np.where(is_forward, order, heads)] = owners(walls.eaves)
    table = LoopTable(places[numbers[walls.tail]], own, own, len(rows))
    taken = [rings[row] for row in rows.tolist()]
    lengths = (batch.tolerance * batch.unit)[rows], np.array([ring.tolerance for ring in taken])
    outlines, is_pinched = [[ring.ring] for ring in taken], np.zeros(len(rows), bool)
    given = WallBatch(table, walls.edge, outlines, counts, edge_walls, *lengths, is_pinched)
    corners = EaveCorners(places, stand_in, order, walls.eaves)
    return RingBatch(rows.tolist(), given, corners, is_gable[kept], weights[rows])
