"""Choose the faces or loops that get roofs: the selected ones in Edit Mode, else the top ones."""

from dataclasses import replace

import numpy as np

from ...geom.arrays.ragged import maxima, sums
from ...geom.arrays.vectors import lengths, rows
from ...geom.tolerances import FOLD
from ..properties.settings import Settings
from .face_regions import face_regions, reaches_past
from .loop_regions import loop_regions
from .polygons import PolygonTable, measure_faces
from .regions import UPWARD, Regions
from .snapshot import Snapshot

UPRIGHT = 0.5  # a face whose normal rises less is a wall


def selected_regions(snapshot: Snapshot, settings: Settings, upward_only: bool = False) -> Regions:
    """`upward_only` leaves out walls and floors, which inherit a stored selection by extrusion."""
    faces, edges = snapshot.selected_faces, snapshot.selected_edges
    if not faces.any():
        return loop_regions(snapshot, edges, settings.individual)
    polygons = measure_faces(snapshot)
    if upward_only:
        level = faces & _level_faces(snapshot, polygons)
        regions = face_regions(snapshot, polygons, level, settings)
        regions = regions.only(regions.normals[:, 2] > 0)
    else:
        regions = face_regions(snapshot, polygons, faces, settings)
    # Selecting faces by their vertices also selects stray edges between them.
    taken = np.zeros(len(snapshot.points), bool)
    taken[snapshot.corner_vertices[faces[snapshot.corner_faces]]] = True
    if not (edges := edges & ~taken[snapshot.edges].any(axis=1)).any():
        return regions
    return Regions.stacked([regions, loop_regions(snapshot, edges, settings.individual).sound()])


def has_selected_top(snapshot: Snapshot) -> bool:
    return bool((measure_faces(snapshot).normals[snapshot.selected_faces, 2] > UPWARD).any())


def is_whole_body(snapshot: Snapshot) -> bool:
    """Whether all of a mesh with walls is selected."""
    is_wall = np.abs(measure_faces(snapshot).normals[:, 2]) < UPRIGHT
    return bool(snapshot.selected_faces.all() and is_wall.any())


def other_tops(snapshot: Snapshot, settings: Settings) -> Regions:
    """For Edit Mode: the tops that are not selected."""
    polygons = measure_faces(snapshot)
    level = _level_faces(snapshot, polygons) & ~snapshot.selected_faces
    return _tops(snapshot, polygons, level, ~snapshot.selected_edges, settings).sound()


def upward_regions(snapshot: Snapshot, settings: Settings) -> Regions:
    """For Object Mode: the tops of buildings, and flat plans whichever way they face.

    Faces hidden in Edit Mode count, because Object Mode shows them.
    """
    edges = np.ones(len(snapshot.edges), bool)
    if not len(snapshot.face_starts):
        return loop_regions(snapshot, edges, settings.individual)
    polygons = measure_faces(snapshot)
    polygons = _right_side_out(snapshot, polygons) if settings.join else polygons
    level = _level_faces(snapshot, polygons)
    if len((tops := _tops(snapshot, polygons, level, edges, settings)).normals):
        return tops
    # Nothing faces up, but a plan that stands on edge is still a plan.
    regions = face_regions(snapshot, polygons, ~level, Settings())
    alone = regions.only(~_neighbours(snapshot, regions)[0])
    plans = np.isin(np.arange(len(level)), alone.sides.faces)
    return face_regions(snapshot, polygons, plans, settings)


def _tops(
    snapshot: Snapshot,
    polygons: PolygonTable,
    level: np.ndarray,
    edges: np.ndarray,
    settings: Settings,
) -> Regions:
    """The tops among the faces `level`, and with Join the `edges` that top open walls."""
    regions = face_regions(snapshot, polygons, level, settings)
    count, sides, labels = len(regions.normals), regions.sides, regions.labels
    joined, enclosed = _neighbours(snapshot, regions)
    solid = np.zeros(count, bool)
    solid[labels[~polygons.slivers[sides.faces]]] = True
    kept = (regions.normals[:, 2] > 0) & (solid | ~joined)
    if (kept & enclosed).any():
        # Scripts often leave a building's floor facing up.
        above, below = (reaches_past(snapshot, sides.tails, labels, count, s) for s in (1, -1))
        kept &= ~(enclosed & above & ~below)
    regions = _most_level(snapshot, regions.only(kept)) if kept.any() else regions.only(kept)
    if not settings.join or not (edges := edges & _open_wall_tops(snapshot, polygons)).any():
        return regions
    loops = loop_regions(snapshot, edges, settings.individual).sound()
    return Regions.stacked([regions, loops.only(loops.normals[:, 2] > UPWARD)])


def _right_side_out(snapshot: Snapshot, polygons: PolygonTable) -> PolygonTable:
    """In a body that is inside out, the tops of lower parts would pass for undersides."""
    islands, heights = snapshot.islands, snapshot.points[:, 2]
    firsts = snapshot.corner_vertices[snapshot.face_starts]
    above = heights[firsts] + maxima(islands, -heights, len(islands))[islands[firsts]]
    volumes = sums(islands[firsts], above * polygons.areas * polygons.normals[:, 2], len(islands))
    is_flipped = volumes[islands[firsts], None] < 0
    return replace(polygons, normals=np.where(is_flipped, -polygons.normals, polygons.normals))


def _open_wall_tops(snapshot: Snapshot, polygons: PolygonTable) -> np.ndarray:
    """The nearly level edges that have a wall below them and no other face."""
    faces, found = snapshot.corner_faces, np.zeros(len(snapshot.edges), bool)
    corners = np.flatnonzero(~snapshot.shared & (np.abs(polygons.normals[faces, 2]) < UPRIGHT))
    if len(corners):
        points = snapshot.points[snapshot.corner_vertices]
        middles = np.bincount(faces, points[:, 2]) / np.bincount(faces)
        tails, heads = points[corners], snapshot.points[snapshot.next_vertices[corners]]
        is_top = lengths((heads - tails)[:, :2]) > UPWARD * lengths(heads - tails)
        is_top &= (tails + heads)[:, 2] / 2 > middles[faces[corners]]
        found[snapshot.corner_edges[corners[is_top]]] = True
    return found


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
