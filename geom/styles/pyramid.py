"""The apex of a pyramid roof: over the middle of the region from which every wall is in sight."""

import math
from collections.abc import Sequence

from ..footprint.walls import Footprint
from ..planar.clip import clipped
from ..planar.headings import rounded
from ..planar.predicates import Point, area, left_normal, turn
from ..tolerances import REACH

NEAREST = 0.05  # of the roof's half-width: an apex nearer a wall's line would make a cliff of it


def apex_distances(
    footprint: Footprint, half_width: float, abuts: Sequence[bool]
) -> dict[int, float] | None:
    """How far each edge's line is from the centre of the footprint's kernel, if it has one.

    With weights in these proportions the wavefront shrinks to that point without changing shape.
    With an abutment the footprint is half of a whole one, so the point lies on the abutment.
    """
    points, [loop, *holes] = footprint.outline.points, footprint.loops
    walls = [(points[wall[0].tail], points[wall[-1].head]) for wall in loop]
    kernel = [] if holes else [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
    is_convex = all(turn(*walls[i - 1], walls[i][1]) >= 0 for i in range(len(walls)))
    if kernel and is_convex:  # clipping would take quadratic time on a round tower
        kernel = [a for a, _ in walls]
    for a, b in () if is_convex else walls:
        kernel = clipped(kernel, [turn(a, b, point) for point in kernel])
    if len(kernel) < 3 or area(kernel) <= 0:
        return None
    abutments = [ends for wall, ends in zip(loop, walls) if abuts[wall[0].edge]]
    reach = REACH * footprint.outline.tolerance
    x, y = _middle_on(abutments, kernel, reach) or _centroid(kernel)
    distances = {}
    for wall, (a, b) in zip(loop, walls):
        nx, ny = left_normal(a, b)
        distance = (x - a[0]) * nx + (y - a[1]) * ny
        distances.update({side.edge: distance for side in wall if not abuts[side.edge]})
    return distances if min(distances.values(), default=0) > NEAREST * half_width else None


def _middle_on(
    abutments: list[tuple[Point, Point]], kernel: list[Point], reach: float
) -> Point | None:
    """The middle of the kernel's part on the longest abutment, and on any others that meet it."""
    corners = kernel
    for a, b in sorted(abutments, key=lambda ends: -rounded(math.dist(*ends))):
        corners = [p for p in corners if turn(a, b, p) <= reach * math.dist(a, b)] or corners
    if corners is kernel:
        return None
    xs, ys = zip(*corners)
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2


def _centroid(polygon: list[Point]) -> Point:
    fan = [(polygon[0], polygon[i - 1], polygon[i]) for i in range(2, len(polygon))]
    total = 6 * area(polygon)
    x, y = (sum(turn(*t) * sum(p[axis] for p in t) for t in fan) / total for axis in (0, 1))
    return x, y
