"""The exact engine from end to end: footprint → raw skeleton → weld → polygons → check → `Roof`."""

from bisect import bisect_left
from itertools import chain

import numpy as np

from ..errors import EngineError
from ..footprint.walls import Footprint
from ..gc_pause import collector_paused
from ..planar.proximity import CrowdedError
from ..tolerances import PLANARITY
from ..wavefront.raw_skeleton import RawSkeleton
from ..weld.face_planes import places_of
from ..weld.positions import level_ridges, refit
from ..weld.side_mesh import SideMesh
from ..weld.welder import Welder
from .check import check
from .manifold import split_shared_edges
from .mesh import Roof
from .methods import Method
from .polygons import polygons_of

FaceLoops = list[tuple[int, list[int]]]  # a face of the side mesh, and a loop of its nodes


@collector_paused()  # until the side mesh is gone, or the collector would search it once
def exact_roof(footprint: Footprint, max_height: float | None, method: Method) -> Roof:
    welded = weld_roof(footprint, method.construct(footprint, max_height))
    return export(footprint, *welded, max_height)


@collector_paused()
def weld_roof(footprint: Footprint, raw: RawSkeleton) -> tuple[SideMesh, FaceLoops, float]:
    """The checked roof in local coordinates, and the factor that its heights are multiplied by."""
    outline, tolerance = footprint.outline, footprint.outline.tolerance
    # Steep walls magnify noise in height, so the weld sees them as no steeper than 45°.
    z_scale = min(1.0, max(slope.weight for slope in raw.slopes)) or 1.0
    try:
        welder = Welder(raw, len(outline.points), tolerance, z_scale)
        mesh = welder.mesh
        if raw.is_displaced:
            refit(mesh, tolerance)
        level_ridges(mesh, tolerance)
        polygons = _polygons(welder)
        sides = split_shared_edges(mesh, [loop for _, loop in polygons])
        check(footprint, mesh, [face for face, _ in polygons], sides)
    except CrowdedError:
        raise EngineError("a face of the roof is too crowded to weld") from None
    return mesh, polygons, z_scale


def _polygons(welder: Welder) -> FaceLoops:
    mesh = welder.mesh
    while True:
        found = {face: polygons_of(mesh, face, welder.reach) for face in mesh.planes}
        tangled = [face for face, loops in found.items() if loops is None]
        if not tangled:
            return [(face, loop) for face, loops in found.items() for loop in loops or ()]
        if welder.reach >= PLANARITY * welder.tolerance:
            raise EngineError("a face of the roof is not a simple polygon")
        welder.untangle(tangled)


def export(
    footprint: Footprint,
    mesh: SideMesh,
    polygons: FaceLoops,
    z_scale: float,
    max_height: float | None,
) -> Roof:
    """The welded mesh in the caller's coordinates, without the nodes that no face uses."""
    outline = footprint.outline
    used = sorted(set(chain.from_iterable([loop for _, loop in polygons])))
    index = dict(zip(used, range(len(used))))
    vertices = outline.restore(places_of(mesh.nodes)[used] / (1, 1, z_scale))
    corners = used[: bisect_left(used, mesh.corners)]
    vertices[: len(corners), :2] = outline.corners[corners]
    faces = [tuple(map(index.__getitem__, loop)) for _, loop in polygons]
    face_edges = [mesh.planes[face].edge for face, _ in polygons]
    if max_height is not None:
        vertices[:, 2] = np.minimum(vertices[:, 2], max_height)
        vertices[[v for face, e in zip(faces, face_edges) if e < 0 for v in face], 2] = max_height
    corner_vertices = [index.get(corner, -1) for corner in footprint.stand_in]
    return Roof(vertices, faces, np.array(face_edges, np.intp), np.array(corner_vertices, np.intp))
