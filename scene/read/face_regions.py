"""Regions from faces: neighbours in one plane are joined, whatever their normals and doubles."""

import numpy as np

from ...geom.arrays.keys import components, pairs_within
from ...geom.arrays.ragged import first_largest, maxima, sums
from ...geom.arrays.vectors import dot, rows, unit
from ...geom.tolerances import FOLD, WARP
from ..failures import Failure
from ..properties.settings import Settings
from .polygons import PolygonTable
from .regions import UPWARD, Regions, SideArrays
from .snapshot import Snapshot

# Two triangles of a warped top fold by less than this, and their areas are within this ratio.
CREASE, UNEQUAL = 4 * FOLD, 10


def face_regions(
    snapshot: Snapshot, polygons: PolygonTable, chosen: np.ndarray, settings: Settings
) -> Regions:
    """The regions that the faces in the mask `chosen` form, in the order of their first faces."""
    corners = np.flatnonzero(chosen[snapshot.corner_faces])
    tails, heads = snapshot.corner_vertices[corners], snapshot.next_vertices[corners]
    faces = snapshot.corner_faces[corners]
    sides = SideArrays(tails, heads, snapshot.corner_edges[corners], corners, faces)
    border = snapshot.stand_in[tails] != snapshot.stand_in[heads]
    labels = (chosen.cumsum() - 1)[faces]
    faults: dict[int, Failure] = {}
    if snapshot.shared.any():
        a, b = _joins(snapshot, polygons, sides, border, settings)
        border[a] = border[b] = False
        sides, labels, faults = _joined(snapshot, polygons, sides, a, b)
        order = labels.argsort(kind="stable")
        sides, labels, border = sides[order], labels[order], border[order]
    return Regions(_roof_normals(snapshot, polygons, sides, labels), sides, labels, border, faults)


def reaches_past(
    snapshot: Snapshot, vertices: np.ndarray, labels: np.ndarray, count: int, sign: int
) -> np.ndarray:
    """For each region, whether the mesh joined to it reaches higher (sign 1) or lower (-1)."""
    points, islands = snapshot.points, snapshot.islands
    heights = sign * points[:, 2]
    limits = maxima(islands, heights, len(islands))[islands[vertices]]
    gaps = maxima(labels, limits, count) - maxima(labels, heights[vertices], count)
    widths = [maxima(labels, x, count) + maxima(labels, -x, count) for x in points[vertices, :2].T]
    return gaps > WARP * np.hypot(*widths) + maxima(labels, snapshot.tolerances[vertices], count)


def _joins(
    snapshot: Snapshot,
    polygons: PolygonTable,
    sides: SideArrays,
    long: np.ndarray,
    settings: Settings,
) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of sides along which faces join. A face with a slit joins itself there."""
    # A face squashed to a line would come between the two neighbours that meet across it.
    usable = long & (np.bincount(sides.faces, long)[sides.faces] >= 3)
    usable = np.flatnonzero(usable & snapshot.shared[sides.corners])
    keys = snapshot.edge_keys(sides.tails[usable], sides.heads[usable])
    a, b = (usable[ends] for ends in pairs_within(keys, 0))
    f, g = sides.faces[a], sides.faces[b]
    if settings.individual:
        return a[f == g], b[f == g]
    allowed = np.minimum(FOLD + polygons.noise[f] + polygons.noise[g], np.pi)
    cosines = dot(rows(polygons.normals, f), rows(polygons.normals, g))
    is_sliver = polygons.slivers[f] | polygons.slivers[g]
    flat = (np.abs(cosines) >= np.cos(allowed)) | is_sliver
    if settings.join or settings.use_upright:
        flat |= _are_halves(snapshot, polygons, f, g) & (np.abs(cosines) > np.cos(CREASE))
    if settings.join:  # a storey lies back to back on the one below
        is_opposite = snapshot.stand_in[sides.tails[a]] == snapshot.stand_in[sides.heads[b]]
        flat &= ~(is_opposite & (cosines < 0)) | is_sliver
    joined = flat & snapshot.marks.alike(f, g)
    return a[joined], b[joined]


def _are_halves(
    snapshot: Snapshot, polygons: PolygonTable, f: np.ndarray, g: np.ndarray
) -> np.ndarray:
    """For pairs of faces, whether they may be the halves of a warped top. A bevel's are slender."""
    sizes = np.diff(snapshot.face_starts, append=len(snapshot.corner_vertices))
    is_half = (sizes == 3) & (np.abs(polygons.normals[:, 2]) > UPWARD)
    is_alike = np.abs(np.log(polygons.areas[f] / polygons.areas[g])) < np.log(UNEQUAL)
    return is_half[f] & is_half[g] & is_alike


def _joined(
    snapshot: Snapshot, polygons: PolygonTable, sides: SideArrays, a: np.ndarray, b: np.ndarray
) -> tuple[SideArrays, np.ndarray, dict[int, Failure]]:
    """The sides turned to agree across the joins a–b, the region of each, and regions' faults."""
    # Node 2f is the front of face f and 2f + 1 its back. Faces that run along their join in the
    # same direction join front to back, so one pass finds both the regions and the flipped faces.
    faces = sides.faces
    twisted = snapshot.stand_in[sides.tails[a]] == snapshot.stand_in[sides.tails[b]]
    here, there = 2 * faces[a], 2 * faces[b] + twisted
    sheets = components(2 * len(polygons.areas), np.r_[here, here ^ 1], np.r_[there, there ^ 1])
    front, back = sheets[2 * faces], sheets[2 * faces + 1]
    names = np.minimum(front, back)
    labels = ((np.bincount(names) > 0).cumsum() - 1)[names]
    tails, heads = np.where(front > back, (sides.heads, sides.tails), (sides.tails, sides.heads))
    sides = SideArrays(tails, heads, sides.edges, sides.corners, faces)

    alike = dot(rows(polygons.normals, faces[a]), rows(polygons.normals, faces[b])) > 0
    folded = (alike == twisted) & ~polygons.slivers[faces[a]] & ~polygons.slivers[faces[b]]
    return sides, labels, {int(labels[side]): _overlap(snapshot, sides, side) for side in a[folded]}


def _roof_normals(
    snapshot: Snapshot, polygons: PolygonTable, sides: SideArrays, labels: np.ndarray
) -> np.ndarray:
    """The way that each roof rises: where most of its region faces, but up from a flat top."""
    firsts = sides.corners == snapshot.face_starts[sides.faces]
    faces, regions = sides.faces[firsts], labels[firsts]
    areas, count = polygons.areas[faces], int(labels[-1]) + 1 if len(labels) else 0
    normals = vectors = rows(polygons.normals, faces) * areas[:, None]
    if count < len(faces):
        signs = np.sign(dot(vectors, rows(vectors, first_largest(regions, areas, count)[regions])))
        normals = sums(regions, vectors * signs[:, None], count)
        vectors, areas = sums(regions, vectors, count), sums(regions, areas, count)
    normals = unit(normals)
    normals[normals[:, 2] < 0] *= -1
    backwards = dot(vectors, normals) < -1e-4 * areas  # an even split rises
    if backwards.any():
        covered = reaches_past(snapshot, sides.tails, labels, count, 1)
        normals[backwards & (covered | (normals[:, 2] < UPWARD))] *= -1
    return normals


def _overlap(snapshot: Snapshot, sides: SideArrays, side: int) -> Failure:
    middle = snapshot.points[[sides.tails[side], sides.heads[side]]].mean(axis=0)
    return Failure(
        "faces lie on top of each other",
        "delete the spare face or unfold them",
        position=snapshot.world(middle),
        culprits=[int(sides.edges[side])],
    )
