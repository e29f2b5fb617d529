"""The apex of a pyramid roof: over the middle of the region from which every wall is in sight."""

from ..footprint.walls import Footprint
from ..planar.clip import clipped
from ..planar.predicates import Point, area, left_normal, turn

NEAREST = 0.05  # of the roof's half-width: an apex nearer a wall's line would make a cliff of it


def apex_distances(footprint: Footprint, half_width: float) -> dict[int, float] | None:
    """How far each edge's line is from the centre of the footprint's kernel, if it has one.

    With weights in these proportions the wavefront shrinks to that point without changing shape.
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
    x, y = _centroid(kernel)
    distances = {}
    for wall, (a, b) in zip(loop, walls):
        nx, ny = left_normal(a, b)
        distances.update({side.edge: (x - a[0]) * nx + (y - a[1]) * ny for side in wall})
    return distances if min(distances.values()) > NEAREST * half_width else None


def _centroid(polygon: list[Point]) -> Point:
    fan = [(polygon[0], polygon[i - 1], polygon[i]) for i in range(2, len(polygon))]
    total = 6 * area(polygon)
    x, y = (sum(turn(*t) * sum(p[axis] for p in t) for t in fan) / total for axis in (0, 1))
    return x, y
