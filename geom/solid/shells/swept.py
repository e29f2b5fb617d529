"""The terrain over a boundary: from the exact engine, the float filter, or a draft."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...floats.single.build import float_roof
from ...footprint.pitches import Profile
from ...footprint.walls import footprint_of
from ...planar.offsets import Boundary, lines_of
from ...planar.predicates import left_normal
from ...roof.mesh import Roof
from ...roof.methods import Method
from ...roof.pipeline import weld_roof
from ..site import Site
from ..terrain import Slant, Terrain


def swept_terrain(
    boundary: Boundary,
    profiles: Sequence[Profile],
    base: float,
    limit: float | None,
    tolerance: float,
    method: Method,
    has_cross_slopes: bool,
) -> Terrain:
    """From `base` up, or down if `limit` is negative."""
    points, edges = zip(*(corner for loop in boundary for corner in loop))
    footprint = footprint_of(boundary, profiles, tolerance)
    footprint = replace(footprint, has_cross_slopes=has_cross_slopes)
    outline, raw = footprint.outline, method.construct(footprint, limit and abs(limit))
    mesh, polygons, z_scale = weld_roof(footprint, raw)
    (left, low), unit, nodes = outline.origin, outline.unit, mesh.nodes
    places = [*points, *((left + x * unit, low + y * unit) for x, y, _ in nodes[len(points) :])]
    terrain, up = Terrain(), -1 if limit and limit < 0 else 1
    for face, loop in polygons:
        plane = mesh.planes[face]
        if plane.run and (plane.edge >= 0 or up > 0):
            scale = up / (plane.run * z_scale)
            dx, dy = plane.inward[0] * plane.rise * scale, plane.inward[1] * plane.rise * scale
            z0 = base - plane.offset * scale * unit - dx * left - dy * low
            slant = Slant(dx, dy, z0, edges[plane.edge] if plane.edge >= 0 else -1)
            terrain.patches.append((slant, [places[node] for node in loop]))
    return terrain


def float_terrain(
    boundary: Boundary, weights: Mapping[int, float], base: float, tolerance: float
) -> Terrain | None:
    """None if the float filter declines."""
    speeds = [weights[corner.edge] for loop in boundary for corner in loop]
    roof = float_roof([[c.point for c in loop] for loop in boundary], None, speeds, tolerance)
    return None if roof is None else _terrain_of(roof, boundary, weights, base)


def drafted_terrain(
    site: Site, draft: Roof, boundary: Boundary, weights: Mapping[int, float], base: float
) -> Terrain | None:
    """`draft` is a roof over this boundary in the caller's units, with weights in proportion."""
    corners = [corner for loop in boundary for corner in loop]
    vertices = (draft.vertices - (*site.origin, 0.0)) / site.unit
    # The boundary has no corners along a straight wall.
    bends = {corner.point for corner in corners}
    is_kept = [z > 0 or (x, y) in bends for x, y, z in vertices.tolist()]
    faces = [tuple([vertex for vertex in face if is_kept[vertex]]) for face in draft.faces]
    wall_of = {corner.edge: wall for wall, corner in enumerate(corners)}
    if len(wall_of) < len(corners) or set(draft.face_edges.tolist()) != set(wall_of):
        return None
    walls = np.array([wall_of[edge] for edge in draft.face_edges.tolist()])
    roof = replace(draft, vertices=vertices, faces=faces, face_edges=walls)
    return _terrain_of(roof, boundary, weights, base)


def _terrain_of(
    roof: Roof, boundary: Boundary, weights: Mapping[int, float], base: float
) -> Terrain | None:
    """None if a wall has several faces, as a cross slope is not in its wall's plane."""
    walls = lines_of(boundary)
    if len(set(roof.face_edges.tolist())) < len(roof.faces):
        return None
    points, terrain = [(x, y) for x, y, _ in roof.vertices.tolist()], Terrain()
    for face, wall in zip(roof.faces, roof.face_edges.tolist()):
        (x, y), end, edge = walls[wall]
        (nx, ny), ring = left_normal((x, y), end), [points[vertex] for vertex in face]
        if weight := weights[edge]:
            slant = Slant(nx / weight, ny / weight, base - (nx * x + ny * y) / weight, edge)
            terrain.patches.append((slant, ring))
    return terrain
