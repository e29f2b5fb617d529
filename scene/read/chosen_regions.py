"""Choose the faces or loops that get roofs: the selected ones in Edit Mode, else the top ones."""

import numpy as np

from ...geom.arrays.ragged import maxima, sums
from ...geom.arrays.vectors import lengths, rows
from ...geom.tolerances import FOLD
from .face_regions import face_regions, reaches_past
from .loop_regions import loop_regions
from .polygons import PolygonTable, measure_faces
from .regions import UPWARD, Regions
from .snapshot import Snapshot


def selected_regions(snapshot: Snapshot, individual: bool, upward_only: bool = False) -> Regions:
    """`upward_only` leaves out walls and floors, which inherit a stored selection by extrusion."""
    faces, edges = snapshot.selected_faces, snapshot.selected_edges
    if not faces.any():
        return loop_regions(snapshot, edges, individual)
    polygons = measure_faces(snapshot)
    if upward_only:
        level = faces & _level_faces(snapshot, polygons)
        regions = face_regions(snapshot, polygons, level, individual)
        regions = regions.only(regions.normals[:, 2] > 0)
    else:
        regions = face_regions(snapshot, polygons, faces, individual)
    # Selecting faces by their vertices also selects stray edges between them.
    taken = np.zeros(len(snapshot.points), bool)
    taken[snapshot.corner_vertices[faces[snapshot.corner_faces]]] = True
    if not (edges := edges & ~taken[snapshot.edges].any(axis=1)).any():
        return regions
    loops = loop_regions(snapshot, edges, individual)
    closed = np.array([index not in loops.faults for index in range(len(loops.normals))], bool)
    return regions + loops.only(closed)


def curve_regions(snapshot: Snapshot, individual: bool) -> Regions:
    """The filled front of a curve or text, however it is turned, extruded or bevelled."""
    facing = np.cross(*snapshot.axes.T[:2]) * (-1 if snapshot.mirrored else 1)
    depths = snapshot.points @ (facing / np.linalg.norm(facing))
    islands = snapshot.islands
    behind = depths < maxima(islands, depths, len(islands))[islands] - snapshot.tolerances
    faces = sums(snapshot.corner_faces, behind[snapshot.corner_vertices], len(snapshot.face_starts))
    if not (faces == 0).any():
        return upward_regions(snapshot, individual)
    # Its faces are triangles that the user never drew, so they are always joined.
    regions = face_regions(snapshot, measure_faces(snapshot), faces == 0, False)
    backward = (regions.normals @ facing < 0) & (regions.normals[:, 2] < UPWARD)
    regions.normals[backward] *= -1
    return regions


def upward_regions(snapshot: Snapshot, individual: bool) -> Regions:
    """For Object Mode: the tops of buildings, and flat plans whichever way they face.

    Faces hidden in Edit Mode count, because Object Mode shows them.
    """
    if not len(snapshot.face_starts):
        return loop_regions(snapshot, np.ones(len(snapshot.edges), bool), individual)
    polygons = measure_faces(snapshot)
    level = _level_faces(snapshot, polygons)
    regions = face_regions(snapshot, polygons, level, individual)
    count, sides, labels = len(regions.normals), regions.sides, regions.labels
    joined, enclosed = _neighbours(snapshot, regions)
    solid = np.zeros(count, bool)
    solid[labels[~polygons.slivers[sides.faces]]] = True
    kept = (regions.normals[:, 2] > 0) & (solid | ~joined)
    if (kept & enclosed).any():
        # Scripts often leave a building's floor facing up.
        above, below = (reaches_past(snapshot, sides.tails, labels, count, s) for s in (1, -1))
        kept &= ~(enclosed & above & ~below)
    if kept.any():
        return _most_level(snapshot, regions.only(kept))
    # Nothing faces up, but a plan that stands on edge is still a plan.
    regions = face_regions(snapshot, polygons, ~level, False)
    alone = regions.only(~_neighbours(snapshot, regions)[0])
    plans = np.isin(np.arange(len(level)), alone.sides.faces)
    return face_regions(snapshot, polygons, plans, individual)


def _level_faces(snapshot: Snapshot, polygons: PolygonTable) -> np.ndarray:
    """Faces that are nearly level, either way up. A sliver is judged by the slope of its edges."""
    level = np.abs(polygons.normals[:, 2]) > UPWARD
    if not polygons.slivers.any():
        return level
    corners = np.flatnonzero(polygons.slivers[snapshot.corner_faces])
    tails, heads = snapshot.corner_vertices[corners], snapshot.next_vertices[corners]
    steps = rows(snapshot.points, heads) - rows(snapshot.points, tails)
    faces, count = snapshot.corner_faces[corners], len(level)
    runs = maxima(faces, lengths(steps[:, :2]), count)
    return np.where(polygons.slivers, runs >= UPWARD * maxima(faces, lengths(steps), count), level)


def _most_level(snapshot: Snapshot, regions: Regions) -> Regions:
    """Without the bevels and finished roofs that slope beside a building's flat top."""
    elevations = np.arcsin(np.minimum(regions.normals[:, 2], 1))
    if elevations.min() > elevations.max() - FOLD:
        return regions
    firsts = np.searchsorted(regions.labels, np.arange(len(regions.normals)))
    islands = snapshot.islands[regions.sides.tails[firsts]]
    return regions.only(elevations > maxima(islands, elevations, islands.max() + 1)[islands] - FOLD)


def _neighbours(snapshot: Snapshot, regions: Regions) -> tuple[np.ndarray, np.ndarray]:
    """For each region, whether some of its border meets other faces, and whether all of it does."""
    shared = snapshot.shared[regions.sides.corners]
    meeting, free = np.zeros((2, len(regions.normals)), bool)
    meeting[regions.labels[regions.border & shared]] = True
    free[regions.labels[regions.border & ~shared]] = True
    return meeting, meeting & ~free
