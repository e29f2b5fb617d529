"""A short cut to the rakes: lengthen the roof past its gables, if that changes nothing else."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ..planar.offsets import Boundary, WallStart, is_clear
from ..planar.predicates import Point, left_normal
from .terrain import Slant, Terrain

GLANCING = 0.3  # sine; an arc that meets a gable more obliquely runs far along it


def raked(
    boundary: Boundary, terrain: Terrain, pushes: Sequence[float], base: float, reach: float
) -> tuple[Boundary, Terrain] | None:
    """With each gable pushed out and the arcs and eaves that end on it lengthened to match.

    None if any of them would come near another, or a pushed wall is no plain gable.
    """
    pushed = [(a, b) for loop in boundary for a, b in pairwise([*loop, loop[0]]) if pushes[a.edge]]
    if not pushed:
        return boundary, terrain
    if terrain.has_cliffs or any(start.edge not in terrain.gables for start, _ in pushed):
        return None
    corners = (point for loop in boundary for point, _ in loop)
    meeting = defaultdict(list, {point: [Slant(0, 0, base)] for point in corners})
    for slant, ring in terrain.patches:
        for point in ring:
            meeting[point].append(slant)
    moves: dict[Point, Point] = {}
    for (start, edge), (end, _) in pushed:
        (nx, ny), ring = left_normal(start, end), terrain.gables[edge]
        last = -math.inf
        for point in sorted(ring, key=lambda p: p[0] * ny - p[1] * nx):
            slid = None if point in moves else _slid(point, meeting[point], (nx, ny), pushes[edge])
            if slid is None or slid[0] * ny - slid[1] * nx < last + reach:
                return None
            moves[point], last = slid, slid[0] * ny - slid[1] * nx
    boundary = [[WallStart(moves.get(p, p), edge) for p, edge in loop] for loop in boundary]
    patches = [(slant, [moves.get(p, p) for p in ring]) for slant, ring in terrain.patches]
    rim = [(a.point, b.point) for loop in boundary for a, b in pairwise([*loop, loop[0]])]
    return (boundary, Terrain(patches)) if is_clear(rim, reach) else None


def _slid(point: Point, slants: list[Slant], inward: Point, push: float) -> Point | None:
    """Where the line in which two slants meet is `push` further out than `point`."""
    if len(slants) != 2:
        return None
    (p, q), (nx, ny) = slants, inward
    dx, dy, gap = p.dx - q.dx, p.dy - q.dy, p.height(point) - q.height(point)
    along = dx * ny - dy * nx
    if abs(along) <= GLANCING * max(p.steepness, q.steepness):
        return None
    slide = (push * (dx * nx + dy * ny) - gap) / along
    return point[0] - push * nx + slide * ny, point[1] - push * ny - slide * nx
