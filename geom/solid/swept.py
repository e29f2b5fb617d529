"""The terrain over a boundary: from the exact engine, the float filter, or a draft."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..floats.single.build import float_roof
from ..footprint.pitches import Profile
from ..footprint.walls import Footprint, footprint_of
from ..planar.offsets import Boundary
from ..planar.predicates import left_normal
from ..roof.mesh import Roof
from ..roof.methods import Method
from ..roof.pipeline import weld_roof
from .terrain import Slant, Terrain


def swept_terrain(
    like: Footprint,
    boundary: Boundary,
    profiles: Sequence[Profile],
    base: float,
    limit: float | None,
    method: Method,
) -> Terrain:
    """From `base` up, or down if `limit` is negative, by the tolerance and rules of `like`."""
    points, edges = zip(*(corner for loop in boundary for corner in loop))
    footprint = footprint_of(boundary, profiles, like.outline.tolerance)
    footprint = replace(footprint, has_cross_slopes=like.has_cross_slopes)
    outline, raw = footprint.outline, method.construct(footprint, limit and abs(limit))
    mesh, polygons, z_scale = weld_roof(footprint, raw)
    (left, low), unit, nodes = outline.origin, outline.unit, mesh.nodes
    places = [*points, *((left + x * unit, low + y * unit) for x, y, _ in nodes[len(points) :])]
    terrain, up = Terrain(), -1 if limit and limit < 0 else 1
    for face, loop in polygons:
        plane = mesh.planes[face]
        if plane.run == 0:
            ahead = [plane.flatten(nodes[node])[0] for node in loop]
            heights = [nodes[node][2] for node in loop]
            terrain.has_cliffs |= _is_cliff(ahead, heights, outline.tolerance)
        elif plane.edge >= 0 or up > 0:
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
    return None if roof is None else _terrain_of(roof, boundary, weights, base, tolerance)


def drafted_terrain(
    footprint: Footprint, draft: Roof, boundary: Boundary, weights: Mapping[int, float], base: float
) -> Terrain | None:
    """`draft` is a roof over the footprint, whose boundary this is, with weights in proportion."""
    outline, corners = footprint.outline, [corner for loop in boundary for corner in loop]
    vertices = (draft.vertices - (*outline.origin, 0.0)) / outline.unit
    # The boundary has no corners along a straight wall.
    bends = {corner.point for corner in corners}
    is_kept = [z > 0 or (x, y) in bends for x, y, z in vertices.tolist()]
    faces = [tuple([vertex for vertex in face if is_kept[vertex]]) for face in draft.faces]
    wall_of = {corner.edge: wall for wall, corner in enumerate(corners)}
    if len(wall_of) < len(corners) or set(draft.face_edges.tolist()) != set(wall_of):
        return None
    walls = np.array([wall_of[edge] for edge in draft.face_edges.tolist()])
    roof = replace(draft, vertices=vertices, faces=faces, face_edges=walls)
    return _terrain_of(roof, boundary, weights, base, outline.tolerance)


def _terrain_of(
    roof: Roof, boundary: Boundary, weights: Mapping[int, float], base: float, tolerance: float
) -> Terrain | None:
    """None if a wall has several faces, as a cross slope is not in its wall's plane."""
    walls = [wall for loop in boundary for wall in pairwise([*loop, loop[0]])]
    if len(set(roof.face_edges.tolist())) < len(roof.faces):
        return None
    points, terrain = [(x, y) for x, y, _ in roof.vertices.tolist()], Terrain()
    for face, wall in zip(roof.faces, roof.face_edges.tolist()):
        ((x, y), edge), (end, _) = walls[wall]
        (nx, ny), ring = left_normal((x, y), end), [points[vertex] for vertex in face]
        if weight := weights[edge]:
            slant = Slant(nx / weight, ny / weight, base - (nx * x + ny * y) / weight, edge)
            terrain.patches.append((slant, ring))
        else:
            ahead = [x * ny - y * nx for x, y in ring]
            terrain.has_cliffs |= _is_cliff(ahead, roof.vertices[face, 2].tolist(), tolerance)
            terrain.gables[edge] = ring
    return terrain


def _is_cliff(ahead: list[float], heights: list[float], slack: float) -> bool:
    """Whether a gable, given along its wall and up, has a foot above the wall tops."""
    return any(
        ahead[i] > ahead[i - 1] + slack and heights[i] + heights[i - 1] > 0
        for i in range(len(ahead))
    )
