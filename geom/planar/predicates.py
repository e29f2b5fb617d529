"""Measurements of points, segments and loops in the plane, in floats."""

import math
from collections.abc import Sequence

Point = tuple[float, float]


def turn(a: Point, b: Point, c: Point) -> float:
    """Twice the signed area of the triangle: positive if `c` is left of the line a → b."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def area(loop: Sequence[Point]) -> float:
    """The signed area: positive for a counter-clockwise loop."""
    if not loop:
        return 0.0
    (x, y), total, last_x, last_y = loop[0], 0.0, 0.0, 0.0
    for next_x, next_y in loop:
        next_x, next_y = next_x - x, next_y - y
        total += last_x * next_y - last_y * next_x
        last_x, last_y = next_x, next_y
    return total / 2


def heading(a: Point, b: Point) -> float:
    return math.atan2(b[1] - a[1], b[0] - a[0])


def left_normal(a: Point, b: Point) -> Point:
    length = math.dist(a, b)
    return (a[1] - b[1]) / length, (b[0] - a[0]) / length


def distance_to_segment(point: Point, a: Point, b: Point) -> float:
    x, y, dx, dy = point[0] - a[0], point[1] - a[1], b[0] - a[0], b[1] - a[1]
    along = x * dx + y * dy
    if along <= 0:
        return math.hypot(x, y)
    if along >= dx * dx + dy * dy:
        return math.hypot(x - dx, y - dy)
    return abs(x * dy - y * dx) / math.hypot(dx, dy)


def crossing(a: Point, b: Point, c: Point, d: Point) -> Point | None:
    """Where the segments ab and cd cross, each passing to the other side of the other."""
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = a, b, c, d
    x, y = dx - cx, dy - cy
    before, after = x * (ay - cy) - y * (ax - cx), x * (by - cy) - y * (bx - cx)  # as `turn`
    if before * after >= 0 or turn(a, b, c) * turn(a, b, d) >= 0:
        return None
    share = before / (before - after)
    point = ax + share * (bx - ax), ay + share * (by - ay)
    # Segments on one line have signs that are all rounding, wherever they lie on it.
    axis = abs(x) < abs(y)
    return point if (point[axis] - c[axis]) * (point[axis] - d[axis]) <= 0 else None
