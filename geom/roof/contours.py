"""`Skeleton.offset`: the contours of a roof, or outward those of a roof on the surroundings."""

import math
from collections.abc import Iterable

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.vectors import polygon_normal
from ..errors import FootprintError
from ..footprint.pitches import Profile
from ..footprint.walls import Footprint, boundary_of, footprint_of
from ..planar.offsets import Boundary, surroundings
from ..planar.predicates import area
from ..planar.rings import rings_of
from ..tolerances import NEGLIGIBLE, SMALLEST
from .mesh import Roof
from .methods import Method
from .pipeline import exact_roof

Crossing = tuple[int, int]  # an arc that the contour crosses: its lower and its upper vertex

WIDEST = 1e4  # footprints; beside a wider offset the footprint's own detail is lost


def contours(roof: Roof, height: float, reach: float) -> list[Floats]:
    """The rings round all of the roof that is higher than `height`; a flat top counts as higher."""
    vertices = roof.vertices
    is_above = (vertices[:, 2] > height).tolist()
    for face, edge in zip(roof.faces, roof.face_edges):
        if edge < 0:
            for vertex in face:
                is_above[vertex] = True

    def place(crossing: Crossing) -> Floats:
        low, high = vertices[crossing[0]], vertices[crossing[1]]
        share = (height - low[2]) / (high[2] - low[2]) if high[2] > low[2] else 0.0
        return np.asarray(low[:2] + share * (high[:2] - low[:2]))

    following: dict[Crossing, Crossing] = {}
    for face in roof.faces:
        sides = [(face[i - 1], face[i]) for i in range(len(face))]
        down = [(b, a) for a, b in sides if is_above[a] and not is_above[b]]
        up = [(a, b) for a, b in sides if is_above[b] and not is_above[a]]
        if down[1:]:
            x, y, _ = polygon_normal(vertices[list(face)])
            eave = np.array([-y, x])  # level, with the uphill side on its left
            down.sort(key=lambda crossing: float(place(crossing) @ eave))
            up.sort(key=lambda crossing: float(place(crossing) @ eave))
        following.update(zip(down, up))
    return _tidy((np.array([place(c) for c in ring]) for ring in rings_of(following)), reach)


def outward_offset(footprint: Footprint, time: float) -> list[Floats]:
    """Where the walls are after moving outward for `time`."""
    outline, boundary = footprint.outline, boundary_of(footprint)
    extent, rise = float(np.ptp(outline.points, axis=0).max()), time / outline.unit
    profiles = [*footprint.profiles, ((0.0, 0.0),)]
    fastest = max(profiles[wall.edge][0][1] for loop in boundary for wall in loop)
    margin = 0.1 * extent + 2 * rise * fastest
    while margin < WIDEST * extent:
        # The land is fenced by gables, far enough out that no mitre reaches them.
        land = surroundings(boundary, margin)
        rings = _shrunk(land, profiles, rise, outline.tolerance)
        fence = area([corner.point for corner in land[0]])
        if rings and len(rings[0]) == 4 and math.isclose(_area(rings[0]), fence, rel_tol=1e-9):
            return [ring[::-1] * outline.unit + outline.origin for ring in reversed(rings[1:])]
        margin *= 4
    raise FootprintError(
        f"the offset is over {WIDEST:g} times as wide as the footprint", "lessen it"
    )


def _shrunk(
    boundary: Boundary, profiles: list[Profile], time: float, tolerance: float
) -> list[Floats]:
    footprint = footprint_of(boundary, profiles, tolerance)
    reach = footprint.outline.tolerance * footprint.outline.unit
    return contours(exact_roof(footprint, 2 * time + SMALLEST * reach, Method()), time, reach)


def _tidy(rings: Iterable[Floats], reach: float) -> list[Floats]:
    """Without the doubled points that a contour through a node has, and largest first."""
    kept = []
    for ring in rings:
        ring = ring[np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1) > NEGLIGIBLE * reach]
        if len(ring) > 2:
            kept.append(ring)
    return sorted(kept, key=_area, reverse=True)


def _area(ring: Floats) -> float:
    return area([(x, y) for x, y in ring.tolist()])
