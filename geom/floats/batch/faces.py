"""`single/faces.py` in lock step."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import firsts, neighbours, owners, ranges
from ...tolerances import APART, BAND, FIRM, GLANCING, IN_ORDER, IN_ORDER_BESIDE_GABLES, LEVEL_RIDGE
from .sweep import EAVE, BatchSweep


class FaceTable(NamedTuple):
    sizes: Indices  # each wall's number of nodes
    loops: Indices  # those nodes end to end
    loose: Indices  # the corners along whose arcs the weld may slide a node, in order
    is_unfinished: Flags  # the footprints that need the weld, or have a ridge of several arcs


def read_faces(sweep: BatchSweep, eaves: Indices) -> FaceTable:
    """The ridges of all but the unfinished footprints are levelled in place."""
    batch, arcs = sweep.batch, np.flatnonzero(sweep.end)
    has_gable = np.minimum.reduceat(sweep.walls.weight, firsts(sweep.sizes)) == 0
    loose, is_unfinished = _loose_arcs(sweep, arcs, has_gable), np.zeros_like(has_gable)
    is_unfinished[sweep.owner[loose]] = True
    sizes, loops = _faces(sweep, eaves)
    for faces in _narrow_faces(sweep, sizes, loops):
        is_unfinished[sweep.walls.owner[faces]] = True
    _level_ridges(sweep, arcs, is_unfinished)
    return FaceTable(sizes, loops, loose, is_unfinished & ~batch.is_declined)


def _loose_arcs(sweep: BatchSweep, arcs: Indices, has_gable: Flags) -> Indices:
    batch, walls, (x, y, z) = sweep.batch, sweep.walls, sweep.nodes
    stretch = np.sqrt(1 + walls.weight**2)
    start, end, sides = sweep.start[arcs], sweep.end[arcs], sweep.inn[arcs] + sweep.out[arcs]

    def clearance(third: Indices, node: Indices) -> Floats:
        gap = walls.gap(third, x[node], y[node]) - walls.weight[third] * z[node]
        return np.asarray(abs(gap) / stretch[third])

    back, ahead = clearance(sweep.wall_sum[end] - sides, start), np.full(len(arcs), np.inf)
    inner = np.flatnonzero(sweep.wall_sum[start])
    ahead[inner] = clearance(sweep.wall_sum[start[inner]] - sides[inner], end[inner])
    firm = np.where(has_gable, IN_ORDER_BESIDE_GABLES, FIRM) * batch.tolerance
    least = np.minimum(back, ahead)
    near = np.flatnonzero(~(least > firm[sweep.owner[arcs]]))
    owner, step = sweep.owner[arcs[near]], sweep.nodes[:, end[near]] - sweep.nodes[:, start[near]]
    tolerance, length = batch.tolerance[owner], np.linalg.norm(step, axis=0)
    in_order = np.minimum(IN_ORDER * tolerance, GLANCING * (length - tolerance))
    batch.decline(owner, ~(least[near] > in_order))
    is_loose = has_gable[owner] | (ahead[near] <= firm[owner]) | (step[2] <= tolerance)
    return np.asarray(arcs[near[is_loose]])


def _faces(sweep: BatchSweep, eaves: Indices) -> tuple[Indices, Indices]:
    """Walk round all faces at once. A declined footprint's have nothing but their eaves."""
    walls = sweep.walls
    origins = np.stack([sweep.start, sweep.end], axis=1).ravel()
    face = np.flatnonzero(~sweep.batch.is_declined[walls.owner])
    half, visits = sweep.first_half[face], []
    sizes = np.maximum(walls.eaves, sweep.batch.is_declined[walls.owner])
    while len(face):
        visits.append((face, sizes[face], origins[half]))
        sizes[face] += 1
        half = sweep.following[half]
        going = np.flatnonzero(half != EAVE)
        face, half = face[going], half[going]
    first, loops = firsts(sizes), np.repeat(sweep.eave_nodes[walls.tail], sizes)
    loops[ranges(first, walls.eaves)] = sweep.eave_nodes[eaves]
    for face, rank, node in visits:
        loops[first[face] + rank] = node
    return sizes, loops


def _narrow_faces(sweep: BatchSweep, sizes: Indices, loops: Indices) -> Iterator[Indices]:
    """Those with a node that is not apart from a side that it is not on."""
    batch, walls, (x, y, z) = sweep.batch, sweep.walls, sweep.nodes
    first, whose, heights = firsts(sizes), owners(sizes), z[loops]
    all_u = x[loops] * walls.ny[whose] - y[loops] * walls.nx[whose]
    all_v = heights * np.sqrt(1 + walls.weight**2)[whose]
    # If every arc runs back along the eave by more than `apart`, none can come near another.
    before, margin = neighbours(sizes)[0], (APART * batch.tolerance[walls.owner])[whose]
    is_stalled, is_raised = all_u[before] - all_u <= margin, heights != 0
    is_odd = (is_stalled & (is_raised | is_raised[before])) | (is_raised & (all_v <= margin))
    suspects = np.flatnonzero(np.bincount(whose[is_odd]))
    for size in np.flatnonzero(np.bincount(sizes[suspects])).tolist():
        face, rank = suspects[sizes[suspects] == size], np.arange(size)
        owner, places = walls.owner[face], first[face] + rank[:, None]
        u, v = all_u[places], all_v[places]
        du, dv = u[rank - 1] - u, v[rank - 1] - v
        apart, length = APART * batch.tolerance[owner], np.sqrt(du * du + dv * dv)
        # Axes: the node, the side that ends in a node, the face.
        is_near = abs(du * v[:, None] - dv * u[:, None] - (du * v - dv * u)) <= apart * length
        is_near[rank, rank] = is_near[rank - 1, rank] = False
        if is_near.any():
            node, side, row = np.nonzero(is_near & (v != 0)[:, None])
            at = side, row
            along = ((u[node, row] - u[at]) * du[at] + (v[node, row] - v[at]) * dv[at]) / length[at]
            yield face[row[(along > -apart[row]) & (along < length[at] + apart[row])]]


def _level_ridges(sweep: BatchSweep, arcs: Indices, is_unfinished: Flags) -> None:
    batch, (x, y, z) = sweep.batch, sweep.nodes
    a, b, owner = sweep.start[arcs], sweep.end[arcs], sweep.owner[arcs]
    flat = np.flatnonzero(abs(z[a] - z[b]) < 2 * batch.tolerance[owner])
    a, b, owner = a[flat], b[flat], owner[flat]
    rise, run = abs(z[a] - z[b]), abs(x[a] - x[b]) + abs(y[a] - y[b])
    limit = np.min([batch.tolerance[owner], z[a] / 8, z[b] / 8, LEVEL_RIDGE * run], axis=0)
    uses = np.bincount(np.concatenate([a, b]))
    is_unfinished[owner[(abs(rise - limit) <= BAND * limit) | (uses[a] + uses[b] > 2)]] = True
    is_level = (rise < limit) & ~is_unfinished[owner]
    a, b = a[is_level], b[is_level]
    z[a] = z[b] = np.maximum(z[a], z[b])
