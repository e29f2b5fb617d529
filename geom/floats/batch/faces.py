"""`single/faces.py` in lock step. A footprint that needs the weld is declined."""

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import firsts, ranges
from ...tolerances import APART, BAND, FIRM, IN_ORDER, IN_ORDER_BESIDE_GABLES, LEVEL_RIDGE
from .sweep import EAVE, BatchSweep


def checked_faces(sweep: BatchSweep, eaves: Indices) -> tuple[Indices, Indices]:
    """Each wall's number of nodes, and those nodes end to end. Ridges are levelled in place."""
    arcs = np.flatnonzero(sweep.end)
    _require_firm_nodes(sweep, arcs)
    sizes, loops = _faces(sweep, eaves)
    _require_open_faces(sweep, sizes, loops)
    _level_ridges(sweep, arcs)
    return sizes, loops


def _require_firm_nodes(sweep: BatchSweep, arcs: Indices) -> None:
    batch, walls, (x, y, z) = sweep.batch, sweep.walls, sweep.nodes
    stretch = np.sqrt(1 + walls.weight**2)
    owner, start, end = sweep.owner[arcs], sweep.start[arcs], sweep.end[arcs]
    tolerance, sides = batch.tolerance[owner], sweep.inn[arcs] + sweep.out[arcs]
    has_gable = (np.minimum.reduceat(walls.weight, firsts(sweep.sizes)) == 0)[owner]
    upward = np.where(has_gable, IN_ORDER_BESIDE_GABLES, FIRM) * tolerance
    downward = np.where(has_gable | (z[end] - z[start] <= tolerance), upward, IN_ORDER * tolerance)

    def is_near(third: Indices, node: Indices, margin: Floats) -> Flags:
        gap = walls.gap(third, x[node], y[node]) - walls.weight[third] * z[node]
        return np.asarray(~(abs(gap) / stretch[third] > margin))

    batch.decline(owner, is_near(sweep.wall_sum[end] - sides, start, downward))
    inner = np.flatnonzero(sweep.wall_sum[start])
    third = sweep.wall_sum[start[inner]] - sides[inner]
    batch.decline(owner[inner], is_near(third, end[inner], upward[inner]))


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


def _require_open_faces(sweep: BatchSweep, sizes: Indices, loops: Indices) -> None:
    """Every node must be apart from the sides of its faces that it is not on."""
    batch, walls, (x, y, z) = sweep.batch, sweep.walls, sweep.nodes
    first = firsts(sizes)
    for size in (np.flatnonzero(np.bincount(sizes)[3:]) + 3).tolist():
        face, rank = np.flatnonzero(sizes == size), np.arange(size)
        owner, nodes = walls.owner[face], loops[first[face] + rank[:, None]]
        u = x[nodes] * walls.ny[face] - y[nodes] * walls.nx[face]
        v = z[nodes] * np.sqrt(1 + walls.weight[face] ** 2)
        du, dv = u[rank - 1] - u, v[rank - 1] - v
        apart, length = APART * batch.tolerance[owner], np.sqrt(du * du + dv * dv)
        # Axes: the node, the side that ends in a node, the face.
        is_near = abs(du * v[:, None] - dv * u[:, None] - (du * v - dv * u)) <= apart * length
        is_near[rank, rank] = is_near[rank - 1, rank] = False
        if is_near.any():
            node, side, row = np.nonzero(is_near & (v != 0)[:, None])
            at = side, row
            along = ((u[node, row] - u[at]) * du[at] + (v[node, row] - v[at]) * dv[at]) / length[at]
            batch.decline(owner[row], (along > -apart[row]) & (along < length[at] + apart[row]))


def _level_ridges(sweep: BatchSweep, arcs: Indices) -> None:
    batch, (x, y, z) = sweep.batch, sweep.nodes
    a, b, owner = sweep.start[arcs], sweep.end[arcs], sweep.owner[arcs]
    flat = np.flatnonzero(abs(z[a] - z[b]) < 2 * batch.tolerance[owner])
    a, b, owner = a[flat], b[flat], owner[flat]
    rise, run = abs(z[a] - z[b]), abs(x[a] - x[b]) + abs(y[a] - y[b])
    limit = np.min([batch.tolerance[owner], z[a] / 8, z[b] / 8, LEVEL_RIDGE * run], axis=0)
    uses = np.bincount(np.concatenate([a, b]))
    batch.decline(owner, (abs(rise - limit) <= BAND * limit) | (uses[a] + uses[b] > 2))
    a, b = a[rise < limit], b[rise < limit]
    z[a] = z[b] = np.maximum(z[a], z[b])
