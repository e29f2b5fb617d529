"""`finish` in lock step. A footprint that needs the weld is doubtful here."""

from __future__ import annotations

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import firsts, ranges
from ...weld.positions import LEVEL
from ..margins import APART, BAND, FIRM, IN_ORDER, IN_ORDER_BESIDE_GABLES
from .sweep import EAVE, Fronts


def finished_faces(fronts: Fronts, eaves: Indices) -> tuple[Indices, Indices]:
    """Each wall's number of nodes, and those nodes end to end. Ridges are levelled in place."""
    arcs = np.flatnonzero(fronts.end)
    _require_firm_nodes(fronts, arcs)
    sizes, loops = _faces(fronts, eaves)
    _require_open_faces(fronts, sizes, loops)
    _level_ridges(fronts, arcs)
    return sizes, loops


def _require_firm_nodes(fronts: Fronts, arcs: Indices) -> None:
    parcels, walls, (x, y, z) = fronts.parcels, fronts.walls, fronts.nodes
    stretch = np.sqrt(1 + walls.weight**2)
    owner, start, end = fronts.owner[arcs], fronts.start[arcs], fronts.end[arcs]
    tolerance, sides = parcels.tolerance[owner], fronts.inn[arcs] + fronts.out[arcs]
    has_gable = (np.minimum.reduceat(walls.weight, firsts(fronts.sizes)) == 0)[owner]
    upward = np.where(has_gable, IN_ORDER_BESIDE_GABLES, FIRM) * tolerance
    downward = np.where(has_gable | (z[end] - z[start] <= tolerance), upward, IN_ORDER * tolerance)

    def is_near(third: Indices, node: Indices, margin: Floats) -> Flags:
        gap = walls.gap(third, x[node], y[node]) - walls.weight[third] * z[node]
        return np.asarray(~(abs(gap) / stretch[third] > margin))

    parcels.doubt(owner, is_near(fronts.wall_sum[end] - sides, start, downward))
    inner = np.flatnonzero(fronts.wall_sum[start])
    third = fronts.wall_sum[start[inner]] - sides[inner]
    parcels.doubt(owner[inner], is_near(third, end[inner], upward[inner]))


def _faces(fronts: Fronts, eaves: Indices) -> tuple[Indices, Indices]:
    """Walk round all faces at once. A doubtful footprint's have nothing but their eaves."""
    walls = fronts.walls
    origins = np.stack([fronts.start, fronts.end], axis=1).ravel()
    face = np.flatnonzero(~fronts.parcels.is_doubtful[walls.owner])
    half, visits = fronts.first_half[face], []
    sizes = np.maximum(walls.eaves, fronts.parcels.is_doubtful[walls.owner])
    while len(face):
        visits.append((face, sizes[face], origins[half]))
        sizes[face] += 1
        half = fronts.following[half]
        going = np.flatnonzero(half != EAVE)
        face, half = face[going], half[going]
    first, loops = firsts(sizes), np.repeat(fronts.eave_nodes[walls.tail], sizes)
    loops[ranges(first, walls.eaves)] = fronts.eave_nodes[eaves]
    for face, rank, node in visits:
        loops[first[face] + rank] = node
    return sizes, loops


def _require_open_faces(fronts: Fronts, sizes: Indices, loops: Indices) -> None:
    """Every node must be apart from the sides of its faces that it is not on."""
    parcels, walls, (x, y, z) = fronts.parcels, fronts.walls, fronts.nodes
    first = firsts(sizes)
    for size in (np.flatnonzero(np.bincount(sizes)[3:]) + 3).tolist():
        face, rank = np.flatnonzero(sizes == size), np.arange(size)
        owner, nodes = walls.owner[face], loops[first[face] + rank[:, None]]
        u = x[nodes] * walls.ny[face] - y[nodes] * walls.nx[face]
        v = z[nodes] * np.sqrt(1 + walls.weight[face] ** 2)
        du, dv = u[rank - 1] - u, v[rank - 1] - v
        apart, length = APART * parcels.tolerance[owner], np.sqrt(du * du + dv * dv)
        # Axes: the node, the side that ends in a node, the face.
        is_near = abs(du * v[:, None] - dv * u[:, None] - (du * v - dv * u)) <= apart * length
        is_near[rank, rank] = is_near[rank - 1, rank] = False
        if is_near.any():
            node, side, row = np.nonzero(is_near & (v != 0)[:, None])
            at = side, row
            along = ((u[node, row] - u[at]) * du[at] + (v[node, row] - v[at]) * dv[at]) / length[at]
            parcels.doubt(owner[row], (along > -apart[row]) & (along < length[at] + apart[row]))


def _level_ridges(fronts: Fronts, arcs: Indices) -> None:
    parcels, (x, y, z) = fronts.parcels, fronts.nodes
    a, b, owner = fronts.start[arcs], fronts.end[arcs], fronts.owner[arcs]
    flat = np.flatnonzero(abs(z[a] - z[b]) < 2 * parcels.tolerance[owner])
    a, b, owner = a[flat], b[flat], owner[flat]
    rise, run = abs(z[a] - z[b]), abs(x[a] - x[b]) + abs(y[a] - y[b])
    limit = np.min([parcels.tolerance[owner], z[a] / 8, z[b] / 8, LEVEL * run], axis=0)
    uses = np.bincount(np.concatenate([a, b]))
    parcels.doubt(owner, (abs(rise - limit) <= BAND * limit) | (uses[a] + uses[b] > 2))
    a, b = a[rise < limit], b[rise < limit]
    z[a] = z[b] = np.maximum(z[a], z[b])
