"""The collar that walls sweep as they move outward: a roof on the land round the footprints."""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from .arrays.dtypes import Floats
from .build import build_roof
from .errors import FootprintError, renumbered
from .planar.offsets import Boundary, WallStart, reversed_loop, surroundings
from .planar.predicates import area
from .planar.rings import windings
from .roof.contours import WIDEST
from .roof.mesh import Roof
from .roof.polygons import cut_open
from .tolerances import TOLERANCE


def outset(
    footprints: Sequence[Sequence[Floats]],
    weights: Floats,
    distance: float,
    tolerance: float,
    is_walled: bool,
) -> Roof:
    """The collar rises from the walls to z = `distance`, at the offset. Collars that meet merge.

    Edges and corners are numbered through all the footprints. If `is_walled`, the collar faces down
    and flat tops cover all that is within the offset.
    """
    vertices: list[list[float]] = []
    faces: list[tuple[int, ...]] = []
    edges: list[int] = []
    corners = np.full(len(weights), -1)
    beyond = set()  # the sides of the land that the walls do not reach
    ends: dict[tuple[float, float], int] = {}  # lands touch where a footprint's rings do
    boundary, tails = _boundary(footprints)
    for loops, is_open in _lands(boundary):
        loops, roof = _swept(loops, is_open, weights, distance, tolerance)
        numbers = []
        for x, y, z in roof.vertices.tolist():
            numbers.append(len(vertices) if z else ends.setdefault((x, y), len(vertices)))
            if numbers[-1] == len(vertices):
                vertices.append([x, y, z])
        walls = [corner.edge for loop in loops for corner in loop]
        for (point, edge), vertex in zip((c for loop in loops for c in loop), roof.corner_vertices):
            if edge >= 0 and vertex >= 0:
                corners[tails[point]] = numbers[vertex]
        for face, edge in zip(roof.faces, roof.face_edges.tolist()):
            ring = tuple(numbers[vertex] for vertex in face)
            if edge < 0:
                beyond |= set(zip(ring, ring[1:] + ring[:1]))
            elif walls[edge] >= 0:
                faces.append(ring)
                edges.append(walls[edge])
    if is_walled:
        front = [
            (f[i - 1], f[i]) for f in faces for i in range(len(f)) if (f[i], f[i - 1]) in beyond
        ]
        flat = {tail: (vertices[tail][0], vertices[tail][1]) for tail, _ in front}
        reach = max(tolerance, TOLERANCE * np.ptp(vertices, axis=0).max())
        caps = [tuple(cap) for cap in cut_open(front, flat, reach)]
        faces, edges = [face[::-1] for face in faces] + caps, edges + [-1] * len(caps)
    return Roof(np.array(vertices), faces, np.array(edges, np.intp), corners)


def _boundary(
    footprints: Sequence[Sequence[Floats]],
) -> tuple[Boundary, dict[tuple[float, float], list[int]]]:
    """With the footprints on its left, and the numbers of the corners at each of its points."""
    boundary, numbers = [], count()
    tails: dict[tuple[float, float], list[int]] = {}
    for rings in footprints:
        for index, ring in enumerate(rings):
            loop = [WallStart((x, y), next(numbers)) for x, y in ring.tolist()]
            for point, corner in loop:
                tails.setdefault(point, []).append(corner)
            boundary.append(loop if (_area(loop) > 0) == (index == 0) else reversed_loop(loop))
    return boundary, tails


def _lands(boundary: Boundary) -> Iterator[tuple[Boundary, bool]]:
    """The loops round each courtyard and then those round the open land, and which it is."""
    outlines = [loop for loop in boundary if _area(loop) > 0]
    for hole in sorted((loop for loop in boundary if _area(loop) <= 0), key=_area, reverse=True):
        points = np.array([corner.point for corner in hole])
        sides = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
        islands = [
            loop
            for loop in outlines
            if _area(loop) < -_area(hole)
            and windings(np.mean([loop[0].point, loop[1].point], axis=0), sides).sum()
        ]
        outlines = [loop for loop in outlines if loop not in islands]
        yield [hole, *islands], False
    yield outlines, True


def _swept(
    loops: Boundary, is_open: bool, weights: Floats, distance: float, tolerance: float
) -> tuple[Boundary, Roof]:
    """The land's loops and its roof. Open land is fenced by gables, which no mitre may reach."""
    extent = float(np.ptp([corner.point for loop in loops for corner in loop], axis=0).max())
    margin = 0.1 * extent + 2 * distance * weights.max()
    while not is_open or margin < WIDEST * extent:
        land = surroundings(loops, margin)[not is_open :]
        rings = [[corner.point for corner in loop] for loop in land]
        edges = np.array([corner.edge for loop in land for corner in loop])
        speeds = np.where(edges < 0, 0.0, weights[edges])
        with renumbered(np.where(edges < 0, edges[-1], edges).tolist()):
            roof = build_roof(rings, weights=speeds, max_height=distance, tolerance=tolerance)
        sides = zip(roof.faces, roof.face_edges.tolist())
        fence = [face for face, edge in sides if edge >= 0 and edges[edge] < 0]
        if not is_open or sum(map(len, fence)) == 4 * 4:  # no mitre has touched its four quads
            return land, roof
        margin *= 4
    raise FootprintError(
        f"the offset is over {WIDEST:g} times as wide as the footprint", "lessen it"
    )


def _area(loop: list[WallStart]) -> float:
    return area([corner.point for corner in loop])
