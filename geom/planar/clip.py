"""Cut a polygon along a line."""

from .predicates import Point


def parted(
    polygon: list[Point], line: tuple[float, float, float]
) -> tuple[list[Point], list[Point]]:
    """The parts on which `a·x + b·y + c` is negative and positive."""
    a, b, c = line
    values = [a * x + b * y + c for x, y in polygon]
    return clipped(polygon, [-value for value in values]), clipped(polygon, values)


def clipped(polygon: list[Point], values: list[float]) -> list[Point]:
    """The part on which a linear function, given at the corners, is positive.

    Separate parts stay joined by sides that run there and back along the cut.
    """
    if not values or max(values) <= 0:
        return []
    if min(values) >= 0:
        return polygon
    part = []
    for i, (q, after) in enumerate(zip(polygon, values)):
        p, before = polygon[i - 1], values[i - 1]
        if before * after < 0:
            share = before / (before - after)
            part.append((p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])))
        if after >= 0:
            part.append(q)
    return part
