"""Mitred offsets: inward ones are contours of the roof, outward ones of the land around it."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from .errors import FootprintError
from .footprint.outline import read_outline
from .footprint.walls import Footprint, make_footprint
from .planar import Floats, area
from .roof.mesh import Roof, roof_over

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
            eave = _along_eave(vertices[list(face)])
            down.sort(key=lambda crossing: float(place(crossing) @ eave))
            up.sort(key=lambda crossing: float(place(crossing) @ eave))
        following.update(zip(down, up))
    rings = []
    while following:
        crossing, ring = next(iter(following)), []
        while crossing in following:
            ring.append(place(crossing))
            crossing = following.pop(crossing)
        rings.append(np.array(ring))
    return _tidy(rings, reach)


def outward_offset(footprint: Footprint, time: float) -> list[Floats]:
    """Where the walls are after moving outward for `time`."""
    outline = footprint.outline
    low, high = outline.corners.min(axis=0), outline.corners.max(axis=0)
    extent = float((high - low).max())
    rings = []
    for loop in _unpinched(footprint):
        corners = outline.corners[[corner for corner, _ in loop]]
        rings.append((corners, [footprint.profiles[edge][0][1] for _, edge in loop]))
    margin = 0.1 * extent + 2 * time * max(max(weights) for _, weights in rings)
    islands = [ring for ring in rings if _area(ring[0]) > 0]
    result = []
    for corners, weights in (ring for ring in rings if _area(ring[0]) < 0):
        result += _shrunk([corners], weights, time)
    while margin < WIDEST * extent:
        # The land is fenced by gables, far enough out that no mitre reaches them.
        (left, bottom), (right, top) = low - margin, high + margin
        fence = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
        weights = [0.0] * 4 + [weight for _, ring_weights in islands for weight in ring_weights]
        land = _shrunk([fence, *(corners for corners, _ in islands)], weights, time)
        outer = max(land, key=_area, default=fence[:0])
        if len(outer) == 4 and math.isclose(_area(outer), _area(fence), rel_tol=1e-9):
            result += [ring for ring in land if ring is not outer]
            return sorted((ring[::-1] for ring in result), key=_area, reverse=True)
        margin *= 4
    raise FootprintError(
        f"the offset is over {WIDEST:g} times as wide as the footprint", "lessen it"
    )


def _unpinched(footprint: Footprint) -> list[list[tuple[int, int]]]:
    """The loops as (corner, edge) pairs, parted wherever they touch themselves."""
    cycles = []
    for loop in footprint.loops:
        path: dict[int, int] = {}
        for side in (*(side for wall in loop for side in wall), loop[0][0]):
            if side.tail in path:
                cycle: list[tuple[int, int]] = []
                while side.tail in path:
                    cycle.append(path.popitem())
                cycles.append(cycle[::-1])
            path[side.tail] = side.edge
    return cycles


def _shrunk(rings: list[Floats], weights: list[float], time: float) -> list[Floats]:
    outline = read_outline(rings, None)
    footprint = make_footprint(outline, [((0.0, weight),) for weight in weights])
    reach = outline.tolerance * outline.unit
    return contours(roof_over(footprint, 2 * time + 16 * reach), time, reach)


def _along_eave(corners: Floats) -> Floats:
    """The level direction in a face's plane that has its uphill side on the left."""
    corners = corners - corners[0]
    normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
    return np.array([-normal[1], normal[0]])


def _tidy(rings: Iterable[Floats], reach: float) -> list[Floats]:
    """Without the doubled points that a contour through a node has, and largest first."""
    kept = []
    for ring in rings:
        ring = ring[np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1) > reach / 1024]
        if len(ring) > 2:
            kept.append(ring)
    return sorted(kept, key=_area, reverse=True)


def _area(ring: Floats) -> float:
    return area([(x, y) for x, y in ring.tolist()])
