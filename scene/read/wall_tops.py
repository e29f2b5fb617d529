"""The walls under a roof, by which downpipes, soffits and rafter tails are placed."""

from __future__ import annotations

import numpy as np

from ...geom.arrays.keys import components
from ...geom.arrays.ragged import firsts, neighbours, owners, sums
from ...geom.arrays.vectors import cross, dot, unit
from ...geom.details.eaves import WallTops
from .buildings.bases import find_bases
from .buildings.tops import Tops
from .footprints import MeshFootprints
from .regions import Provenance

STRAIGHT = np.cos(np.radians(0.5))  # sides that turn less are one wall


def read_wall_tops(footprints: MeshFootprints) -> WallTops:
    """In the snapshot's space. Where a top has no walls, their feet are at the top."""
    rows = np.flatnonzero(~footprints.buildings.is_obstacle[footprints.owners])
    if not len(rows):
        return WallTops(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0))
    sides, points = footprints.walls[rows], footprints.snapshot.points
    tails, heads = points[sides.tails], points[sides.heads]
    is_forward = ring_signs(footprints, rows, tails, heads) > 0

    headings, (before, after) = unit(heads - tails), neighbours(ring_sizes(footprints, rows))
    runs_on = dot(headings, headings[after]) > STRAIGHT
    walls = components(len(rows), np.flatnonzero(runs_on), after[runs_on])
    starts, ends = (np.flatnonzero(~flags) for flags in (runs_on[before], runs_on))
    starts, ends = (own[walls[own].argsort()] for own in (starts, ends))
    pairs = tails[starts], heads[ends]
    tails, heads = np.where(is_forward[starts, None], pairs, pairs[::-1])

    with np.errstate(all="ignore"):
        bases = find_bases(footprints.flat, Tops.of(footprints.flat, {}))
    bases[footprints.provenances == Provenance.DRAWN] = np.nan
    feet = bases[footprints.owners[rows[starts]]]
    return WallTops(tails, heads, np.where(np.isnan(feet), tails[:, 2], feet))


def ring_sizes(footprints: MeshFootprints, rows: np.ndarray) -> np.ndarray:
    """How many of these walls each ring has. They are all the walls of some footprints."""
    starts = footprints.starts
    holes = [starts[index] + own for index, own in footprints.holes.items()]
    return np.diff(np.unique(np.searchsorted(rows, np.concatenate([starts, *holes]))))


def ring_signs(
    footprints: MeshFootprints, rows: np.ndarray, tails: np.ndarray, heads: np.ndarray
) -> np.ndarray:
    """For each of these walls 1 if, seen from above, its footprint is on its left; or else -1."""
    sizes = ring_sizes(footprints, rows)
    is_outline = np.diff(footprints.owners[rows[firsts(sizes)]], prepend=-1) != 0
    areas = sums(owners(sizes), cross(tails, heads)[:, 2], len(sizes))
    return np.where((areas > 0) == is_outline, 1, -1).repeat(sizes)
