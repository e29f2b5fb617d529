"""Round closed meshes to whole numbers, so that they stay closed and no face collapses or folds."""

from typing import NamedTuple

import numpy as np

from ...geom.arrays.dtypes import Flags, Floats, Indices
from ...geom.arrays.keys import components, hashes, pair_codes, repeated
from ...geom.arrays.ragged import any_of, neighbours, owners
from ...geom.arrays.vectors import cross
from ...geom.planar.fans import fan_triangles, fans
from ...geom.survey import Survey

SHORTEST = 2.0  # steps: the ends of a shorter edge become one vertex
THINNEST = 0.003  # metres: rounding to millimetres turns no thicker triangle over
NARROW = 0.99  # the cosine of the widest angle that counts as a narrow notch
TRIES = 60


class RoundedMeshes(NamedTuple):
    points: Floats  # whole numbers; some are no longer used
    corners: Indices  # of the faces that are left, as rows of `points`
    sizes: Indices
    faces: Indices  # which of the survey's each is


def rounded(measured: Survey, exact: Floats) -> RoundedMeshes:
    """`exact` is where the survey's vertices lie, in steps of the grid."""
    stand_ins = _welded(measured, exact)
    corners, sizes, faces = _faces_left(stand_ins[measured.corner_vertices], measured.face_sizes)
    # A face is sound if the triangles that tile it are, and those of its narrow notches.
    parts, counts, sources = fans(measured.uvs, measured.face_sizes, THINNEST)
    triangles = measured.corner_vertices[parts[fan_triangles(counts)]]
    sources = sources.repeat(counts - 2)
    normals = np.zeros((len(measured.face_sizes), 3))
    np.add.at(normals, sources, _normals(exact, triangles))
    notches, facing = _notches(exact, measured.corner_vertices, measured.face_sizes, normals)
    triangles = stand_ins[np.concatenate([triangles, notches])]
    normals = np.concatenate([normals[sources], facing])
    is_left = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    points = _nudged(exact, measured.vertex_owners, triangles[is_left], normals[is_left])
    return RoundedMeshes(points, corners, sizes, faces)


def _welded(measured: Survey, exact: Floats) -> Indices:
    """The stand-in of each vertex. A mesh that welding would pinch or flatten is left as it is."""
    tails, owner = measured.corner_vertices, measured.vertex_owners
    heads = tails[neighbours(measured.face_sizes)[1]]
    is_short = np.linalg.norm(exact[heads] - exact[tails], axis=1) < SHORTEST
    stand_ins = components(len(exact), tails[is_short], heads[is_short])
    corners, sizes, faces = _faces_left(stand_ins[tails], measured.face_sizes)
    sides = pair_codes(corners, corners[neighbours(sizes)[1]], len(exact))
    is_pinched = repeated(sides) | repeated(pair_codes(owners(sizes), corners, len(exact)))
    count = len(measured.vertex_starts)
    is_spoilt = any_of(owner[corners], is_pinched, count)
    is_spoilt |= np.bincount(measured.face_owners[faces], minlength=count) < 4
    return np.where(is_spoilt[owner], np.arange(len(exact)), stand_ins)


def _faces_left(corners: Indices, sizes: Indices) -> tuple[Indices, Indices, Indices]:
    """Without corners that repeat the one before, and faces that then have fewer than three."""
    is_kept, face_of = corners != corners[neighbours(sizes)[0]], owners(sizes)
    left = np.bincount(face_of[is_kept], minlength=len(sizes))
    faces = np.flatnonzero(left >= 3)
    return corners[is_kept & (left >= 3)[face_of]], left[faces], faces


def _notches(
    exact: Floats, corners: Indices, sizes: Indices, normals: Floats
) -> tuple[Indices, Floats]:
    """The triangle at the tip of each, and the way that it faces."""
    before, after = neighbours(sizes)
    sides = exact[corners[after]] - exact[corners]
    lengths = np.linalg.norm(sides, axis=1)
    tips = np.flatnonzero((sides * sides[before]).sum(axis=1) < -NARROW * lengths * lengths[before])
    triangles = corners[np.stack([before[tips], tips, after[tips]], axis=1)]
    normals = -normals[owners(sizes)[tips]]
    is_notch = (_normals(exact, triangles) * normals).sum(axis=1) > 0  # and no spike
    return triangles[is_notch], normals[is_notch]


def _nudged(exact: Floats, owner: Indices, triangles: Indices, normals: Floats) -> Floats:
    """The nearest points of the grid, or others close by where those spoil a triangle or coincide.

    Such corners are rounded again after a shift, which depends only on their place in their mesh.
    """
    points = np.rint(exact)
    for attempt in range(2 * TRIES):
        found = _normals(points, triangles)
        # A sliver that will not face the right way must at least have an area.
        is_sound = _agree(found, normals) if attempt < TRIES else found.any(axis=1)
        used = np.unique(triangles)
        is_shared = repeated(hashes(owner[used], *(points[used] + 0.0).T))
        moved = np.union1d(triangles[~is_sound], used[is_shared])
        if not len(moved):
            break
        places = moved - owner.searchsorted(owner[moved])
        bits = hashes(places, np.full(len(moved), attempt))
        shifts = bits.view(np.int16).reshape(-1, 4)[:, :3] / 2**15
        points[moved] = np.rint(exact[moved] + shifts * (0.5 + attempt / TRIES))
        is_open = np.isin(owner[triangles[:, 0]], owner[moved])
        triangles, normals = triangles[is_open], normals[is_open]
    return points


def _agree(found: Floats, normals: Floats) -> Flags:
    """Seen along the normal and along the nearest axis, since readers flatten a face either way."""
    products, axes = found * normals, abs(normals).argmax(axis=1)
    return np.asarray((products.sum(axis=1) > 0) & (products[np.arange(len(axes)), axes] > 0))


def _normals(points: Floats, triangles: Indices) -> Floats:
    a, b, c = (points[corner] for corner in triangles.T)
    return cross(b - a, c - a)
