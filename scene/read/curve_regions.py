"""Regions from a curve or text: the area that its front fills, whatever overlaps there."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from bpy.types import Object

from ...geom import EngineError
from ...geom.arrays.keys import components
from ...geom.arrays.ragged import maxima, neighbours, sums
from ...geom.arrays.vectors import dot, unit
from ...geom.planar.boxes import box_pairs
from ...geom.planar.fill import FillRule, all_filled, by_direction, by_nesting, filled_areas
from ...geom.tolerances import WARP
from ..failures import Failure
from ..properties.settings import Settings
from .chosen_regions import upward_regions
from .doubles import coincident
from .face_regions import face_regions
from .loop_regions import edge_chains
from .polygons import measure_faces, measure_polygons
from .regions import UPWARD, Regions, SideArrays, plane_axes
from .snapshot import Snapshot, take_snapshot
from .splines import Splines, read_splines


@dataclass(frozen=True)
class _Contour:
    points: np.ndarray
    drawn: np.ndarray  # without the curve's offset
    normal: np.ndarray  # the way that its roof rises
    tolerance: float


@dataclass(frozen=True)
class _Area:
    rings: list[np.ndarray]
    normal: np.ndarray = field(default_factory=lambda: np.array([0.0, 0.0, 1.0]))
    tolerance: float = 0.0
    fault: Failure | None = None


def read_curve(obj: Object, settings: Settings, modifiers: bool) -> tuple[Snapshot, Regions]:
    """The snapshot holds the outlines of the filled areas. Raises a Failure if there is none."""
    data: Any = obj.data
    modified = modifiers and any(modifier.show_viewport for modifier in obj.modifiers)
    is_filled = data.dimensions == "2D" and data.fill_mode != "NONE"
    is_thick = bool(data.extrude or data.bevel_depth)
    splines = None if modified else read_splines(obj)
    if splines and not len(splines.drawn):
        raise _no_outline(obj, splines.snapshot)
    snapshot = take_snapshot(obj, modifiers, 0)
    if splines is None and len(snapshot.face_starts):
        front = _front_faces(snapshot)
        if snapshot.marks.layers or not front.any():
            return snapshot, _mesh_regions(snapshot, front, settings)
        areas = _areas(snapshot, _face_contours(snapshot, front), all_filled, False)
    elif snapshot.marks.layers:
        return snapshot, upward_regions(snapshot, settings)
    else:
        rule = by_direction if splines and obj.type == "FONT" else by_nesting
        splines = splines or Splines(snapshot, snapshot.points, snapshot.points)
        contours, faulty = _spline_contours(splines, is_filled, is_thick)
        areas = _areas(snapshot, contours, rule, settings.individual and not is_filled)
        areas += faulty
    if not areas:
        raise _no_outline(obj, snapshot)
    return _as_mesh(snapshot, areas)


def _no_outline(obj: Object, snapshot: Snapshot) -> Failure:
    data: Any = obj.data
    remedy = "type a letter" if obj.type == "FONT" else "draw a closed one"
    if data.offset < 0 and len(snapshot.points):
        remedy = "bring its Offset nearer to 0"
    return Failure("there is no outline", remedy, obj.name)


def _facing(snapshot: Snapshot) -> np.ndarray:
    return unit(np.cross(*snapshot.axes.T[:2])[None])[0] * (-1 if snapshot.mirrored else 1)


def _front_faces(snapshot: Snapshot) -> np.ndarray:
    depths, islands = snapshot.points @ _facing(snapshot), snapshot.islands
    behind = depths < maxima(islands, depths, len(islands))[islands] - snapshot.tolerances
    count = len(snapshot.face_starts)
    return sums(snapshot.corner_faces, behind[snapshot.corner_vertices], count) == 0


def _mesh_regions(snapshot: Snapshot, front: np.ndarray, settings: Settings) -> Regions:
    """Where modifiers have made a mesh with marks, or one without a flat front."""
    if not front.any():
        if len((regions := upward_regions(snapshot, settings)).normals):
            return regions
        remedy = "make it 2D and filled, without a taper or a modifier that bends it"
        raise Failure("it has no flat front", remedy, snapshot.name)
    # Its faces are triangles that the user never drew, so they are always joined.
    regions = face_regions(snapshot, measure_faces(snapshot), front, Settings())
    backward = (regions.normals @ _facing(snapshot) < 0) & (regions.normals[:, 2] < UPWARD)
    regions.normals[backward] *= -1
    return regions


def _face_contours(snapshot: Snapshot, front: np.ndarray) -> list[_Contour]:
    normal = _facing(snapshot)
    if front.all() and normal[2] < -UPWARD:
        normal = -normal
    faces = np.split(snapshot.corner_vertices, snapshot.face_starts[1:])
    return [
        _Contour(points := snapshot.points[face], points, normal, snapshot.tolerances[face].max())
        for face, is_front in zip(faces, front)
        if is_front
    ]


def _spline_contours(
    splines: Splines, is_filled: bool, is_thick: bool
) -> tuple[list[_Contour], list[_Area]]:
    """The closed splines, and the chains of edges that are none."""
    snapshot = splines.snapshot
    rings, faulty, edges = [], [], np.arange(len(snapshot.edges))
    # Closed splines stay apart where they touch. Open ones may then close end to end.
    for stand_in in (np.arange(len(snapshot.points)), snapshot.stand_in):
        sides, chains, faults = edge_chains(snapshot, edges, stand_in)
        found = np.split(sides.tails, np.flatnonzero(np.diff(chains)) + 1) if len(chains) else []
        rings += [ring for chain, ring in enumerate(found) if chain not in faults]
        faulty = [_Area([snapshot.points[found[n]]], fault=fault) for n, fault in faults.items()]
        edges = sides.edges[np.isin(chains, list(faults))]
    if not rings:
        return [], faulty
    if is_filled:  # beside a fill, an open spline is only a line
        faulty = []
    tails, sizes = np.concatenate(rings), np.array([len(ring) for ring in rings])
    heads, owners = tails[neighbours(sizes)[1]], np.arange(len(rings)).repeat(sizes)
    drawn, original = (
        measure_polygons(replace(snapshot, points=points), tails, heads, owners, len(rings))
        for points in (splines.drawn, splines.original)
    )
    ways = np.where(dot(drawn.normals, original.normals) < 0, -1, 1)
    normals = _roof_normals(snapshot, drawn.normals, is_filled, is_thick)
    contours = []
    for ring, way, normal, is_sliver in zip(rings, ways, normals, drawn.slivers):
        points, tolerance = snapshot.points[ring[::way]], snapshot.tolerances[ring].max()
        if not np.isfinite(points).all():
            fault = Failure("a coordinate is not a number", "move or delete that point")
            faulty.append(_Area([np.nan_to_num(points)], fault=fault))
        elif not is_sliver:
            contours.append(_Contour(points, splines.drawn[ring[::way]], normal, tolerance))
    return contours, faulty


def _roof_normals(
    snapshot: Snapshot, normals: np.ndarray, is_filled: bool, is_thick: bool
) -> np.ndarray:
    """Towards the front, but upward from a sheet that lies on its face or from a bare line."""
    normals = np.where((normals @ _facing(snapshot))[:, None] < 0, -normals, normals)
    lowest = -np.inf if is_thick else -UPWARD if is_filled else 0.0
    return np.where(normals[:, 2:] < lowest, -normals, normals)


def _areas(
    snapshot: Snapshot, contours: list[_Contour], rule: FillRule, individual: bool
) -> list[_Area]:
    areas: list[_Area] = []
    for group in ([contour] for contour in contours) if individual else _groups(contours):
        try:
            areas += _filled(group, rule)
        except EngineError:
            position = snapshot.world(group[0].points[0])
            cause, remedy = "too many outlines lie on top of each other", "delete the spare ones"
            areas.append(_Area([group[0].points], fault=Failure(cause, remedy, position=position)))
    return areas


def _groups(contours: list[_Contour]) -> Iterator[list[_Contour]]:
    """The contours that lie in one plane and may meet."""
    if not contours:
        return
    axes = plane_axes(contours[0].normal[None])[0, :2].T
    places = [np.concatenate([contour.points, contour.drawn]) @ axes for contour in contours]
    lows = np.array([p.min(axis=0) - c.tolerance for p, c in zip(places, contours)])
    highs = np.array([p.max(axis=0) + c.tolerance for p, c in zip(places, contours)])
    near = defaultdict(list)
    for index, label in enumerate(components(len(contours), *box_pairs(lows, highs)).tolist()):
        near[label].append(index)
    sizes = np.array([np.linalg.norm(np.ptp(contour.points, axis=0)) for contour in contours])
    for rest in near.values():
        while rest:
            largest = rest[sizes[rest].argmax()]
            plane = contours[largest]
            slack = WARP * sizes[largest] + plane.tolerance
            gaps = (np.abs((contours[i].points - plane.points[0]) @ plane.normal) for i in rest)
            group = {largest, *(i for i, gap in zip(rest, gaps) if gap.max() <= slack)}
            yield [replace(contours[i], normal=plane.normal) for i in sorted(group)]
            rest = [i for i in rest if i not in group]


def _filled(group: list[_Contour], rule: FillRule) -> Iterator[_Area]:
    normal, tolerance = group[0].normal, max(contour.tolerance for contour in group)
    axes = plane_axes(normal[None])[0]
    drawn = [[(x, y) for x, y in (contour.drawn @ axes[:2].T).tolist()] for contour in group]
    moved = [[(x, y) for x, y in (contour.points @ axes[:2].T).tolist()] for contour in group]
    # Points stay exactly where they are, even off the plane. Only crossings are new.
    known = {p: q for flat, contour in zip(moved, group) for p, q in zip(flat, contour.points)}
    depth = group[0].points[0] @ normal
    for rings in filled_areas(drawn, moved, rule, tolerance):
        places = [[known[p] if p in known else (*p, depth) @ axes for p in ring] for ring in rings]
        yield _Area([np.array(ring) for ring in places], normal, tolerance)


def _in_mesh_order(snapshot: Snapshot, rings: list[np.ndarray]) -> list[np.ndarray]:
    """Each from the side that Blender's mesh has first. That settles ties, as for a shed's eave."""
    ends = snapshot.edges[snapshot.corner_edges] if len(snapshot.face_starts) else snapshot.edges
    own = [(ring + np.roll(ring, -1, axis=0)) / 2 for ring in rings]
    middles = np.concatenate([snapshot.points[ends].mean(axis=1), *own])
    ranks = coincident(middles, np.full(len(middles), snapshot.tolerances.max()))[len(ends) :]
    each = np.split(ranks, np.cumsum([len(ring) for ring in rings[:-1]]))
    return [np.roll(ring, -rank.argmin(), axis=0) for ring, rank in zip(rings, each)]


def _as_mesh(snapshot: Snapshot, areas: list[_Area]) -> tuple[Snapshot, Regions]:
    rings = _in_mesh_order(snapshot, [ring for area in areas for ring in area.rings])
    labels = np.arange(len(areas)).repeat([sum(map(len, area.rings)) for area in areas])
    tails, heads = np.arange(len(labels)), neighbours(np.array([len(ring) for ring in rings]))[1]
    none, empty = np.full(len(tails), -1), np.zeros(0, np.intp)
    snapshot = replace(
        snapshot,
        points=np.concatenate(rings),
        tolerances=np.array([area.tolerance for area in areas])[labels],
        edges=np.column_stack([tails, heads]),
        face_starts=empty,
        corner_vertices=empty,
        corner_edges=empty,
        selected_faces=np.zeros(0, bool),
        attached_pitches=np.zeros(0),
        selected_edges=np.zeros(len(tails), bool),
    )
    return snapshot, Regions(
        np.array([area.normal for area in areas]),
        SideArrays(tails, heads, tails, none, none),
        labels,
        snapshot.stand_in[tails] != snapshot.stand_in[heads],
        {index: area.fault for index, area in enumerate(areas) if area.fault},
    )
