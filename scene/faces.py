"""Regions from faces: neighbours in one plane are joined, whatever their normals and doubles."""

from __future__ import annotations

import numpy as np

from .arrays import close_pairs, components, dot, leaders, maxima, sums, unit
from .failures import Failure
from .planes import Planes
from .regions import FOLD, LEVEL, WARP, Regions, Sides
from .snapshot import Snapshot


def face_regions(
    snapshot: Snapshot, planes: Planes, chosen: np.ndarray, individual: bool
) -> Regions:
    """The regions that the faces in the mask `chosen` form, in the order of their first faces."""
    corners = np.flatnonzero(chosen[snapshot.corner_faces])
    tails, heads = snapshot.corner_vertices[corners], snapshot.next_vertices[corners]
    faces = snapshot.corner_faces[corners]
    sides = Sides(tails, heads, snapshot.corner_edges[corners], corners, faces)
    border = snapshot.welded[tails] != snapshot.welded[heads]
    a, b = _seams(snapshot, planes, sides, border, individual)
    border[a] = border[b] = False

    # Node 2f is the front of face f and 2f + 1 its back. Faces that run along their seam in the
    # same direction join front to back, so one pass finds both the regions and the flipped faces.
    twisted = snapshot.welded[tails[a]] == snapshot.welded[tails[b]]
    here, there = 2 * faces[a], 2 * faces[b] + twisted
    sheets = components(2 * len(chosen), np.r_[here, here ^ 1], np.r_[there, there ^ 1])
    front, back = sheets[2 * faces], sheets[2 * faces + 1]
    names, labels = np.unique(np.minimum(front, back), return_inverse=True)
    tails, heads = np.where(front > back, (heads, tails), (tails, heads))
    sides = Sides(tails, heads, sides.edges, corners, faces)

    alike = dot(planes.normals[faces[a]], planes.normals[faces[b]]) > 0
    folded = (alike == twisted) & ~planes.slivers[faces[a]] & ~planes.slivers[faces[b]]
    faults = {int(labels[side]): _overlap(snapshot, sides, side) for side in a[folded]}
    normals = _rising(snapshot, planes, sides, labels, len(names))
    order = np.argsort(labels, kind="stable")
    return Regions(normals, sides[order], labels[order], border[order], faults)


def reaches_past(
    snapshot: Snapshot, vertices: np.ndarray, labels: np.ndarray, count: int, sign: int
) -> np.ndarray:
    """For each region, whether the mesh joined to it reaches higher (sign 1) or lower (-1)."""
    points, pieces = snapshot.points, snapshot.pieces
    heights = sign * points[:, 2]
    limits = maxima(pieces, heights, len(pieces))[pieces[vertices]]
    gaps = maxima(labels, limits, count) - maxima(labels, heights[vertices], count)
    widths = [maxima(labels, x, count) + maxima(labels, -x, count) for x in points[vertices, :2].T]
    return gaps > WARP * np.hypot(*widths) + maxima(labels, snapshot.tolerances[vertices], count)


def _seams(
    snapshot: Snapshot, planes: Planes, sides: Sides, long: np.ndarray, individual: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of sides along which faces join. A face with a slit joins itself there."""
    # A face squashed to a line would come between the two neighbours that meet across it.
    usable = np.flatnonzero(long & (np.bincount(sides.faces, long)[sides.faces] >= 3))
    keys = snapshot.edge_keys(sides.tails[usable], sides.heads[usable])
    a, b = (usable[ends] for ends in close_pairs(keys, np.zeros_like(keys)))
    f, g = sides.faces[a], sides.faces[b]
    if individual:
        return a[f == g], b[f == g]
    allowed = np.minimum(FOLD + planes.play[f] + planes.play[g], np.pi)
    flat = np.abs(dot(planes.normals[f], planes.normals[g])) >= np.cos(allowed)
    flat |= planes.slivers[f] | planes.slivers[g]
    joined = flat & snapshot.marks.alike(f, g)
    return a[joined], b[joined]


def _rising(
    snapshot: Snapshot, planes: Planes, sides: Sides, labels: np.ndarray, count: int
) -> np.ndarray:
    """The side that most of a region faces; but a plan or a building's top always rises."""
    faces, firsts = np.unique(sides.faces, return_index=True)
    regions, areas = labels[firsts], planes.areas[faces]
    vectors = planes.normals[faces] * areas[:, None]
    largest = vectors[leaders(regions, areas, count)]
    signs = np.sign(dot(vectors, largest[regions]))
    normals = unit(sums(regions, vectors * signs[:, None], count))
    normals[normals[:, 2] < 0] *= -1
    majority = dot(sums(regions, vectors, count), normals)
    backwards = majority < -1e-4 * sums(regions, areas, count)  # an even split rises
    if backwards.any():
        covered = reaches_past(snapshot, sides.tails, labels, count, 1)
        normals[backwards & (covered | (normals[:, 2] < LEVEL))] *= -1
    return normals


def _overlap(snapshot: Snapshot, sides: Sides, side: int) -> Failure:
    middle = snapshot.points[[sides.tails[side], sides.heads[side]]].mean(axis=0)
    return Failure(
        "faces lie on top of each other",
        "delete the spare face or unfold them",
        position=snapshot.world(middle),
        culprits=[int(sides.edges[side])],
    )
