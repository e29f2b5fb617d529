"""Divide a polygon into triangles, or into parts that can be drawn as fans of triangles."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ..tolerances import TOLERANCE
from .predicates import Point, turn

Triangle = tuple[int, int, int]


def triangles(polygon: Sequence[Point]) -> list[Triangle]:
    """Counter-clockwise triangles that tile a simple counter-clockwise polygon, as its indices.

    Every corner is used, also one in a straight edge, and no triangle is flat. The best-shaped ear
    is always cut off first.
    """
    count = len(polygon)
    before = {i: (i - 1) % count for i in range(count)}
    after = {i: (i + 1) % count for i in range(count)}

    def shape(corner: int) -> float:
        return _shape(polygon[before[corner]], polygon[corner], polygon[after[corner]])

    # Only a corner that is not convex can be the first to reach into an ear.
    blockers = {corner for corner in after if shape(corner) <= TOLERANCE}

    def rating(corner: int) -> float:
        """Positive for an ear."""
        ear = a, b, c = polygon[before[corner]], polygon[corner], polygon[after[corner]]
        if (rated := shape(corner)) <= 0:
            return rated - 1
        for point in (polygon[other] for other in blockers):
            if turn(a, b, point) >= 0 and turn(b, c, point) >= 0 and point not in ear:
                # A corner just behind the cut would be left with a flat triangle.
                rated = min(rated, _shape(a, c, point))
        return rated

    ratings = {corner: rating(corner) for corner in after}
    found = []
    while len(ratings) > 2:
        corner = max(ratings, key=ratings.__getitem__)
        if ratings[corner] <= TOLERANCE:  # a corner that blocked an ear may have become convex
            ratings = {corner: rating(corner) for corner in ratings}
            corner = max(ratings, key=ratings.__getitem__)
        left, right = before[corner], after[corner]
        found.append((left, corner, right))
        after[left], before[right] = right, left
        del ratings[corner]
        blockers -= {corner, *(end for end in (left, right) if shape(end) > TOLERANCE)}
        ratings[left], ratings[right] = rating(left), rating(right)
    return found


def fans(polygon: Sequence[Point]) -> list[list[int]]:
    """Few parts that tile the polygon, each starting at a corner that sees all of that part."""
    count = len(polygon)
    for first in range(count):
        ring = [(first + i) % count for i in range(count)]
        corners = [polygon[corner] for corner in ring]
        if all(_shape(corners[0], a, b) > -TOLERANCE for a, b in pairwise(corners[1:])):
            return [ring]
    # For each corner, its triangles: from the corner after it to the one before.
    around: list[dict[int, int]] = [{} for _ in polygon]
    for a, b, c in triangles(polygon):
        around[a][b], around[b][c], around[c][a] = c, a, b
    parts = []
    while around[hub := max(range(count), key=lambda corner: len(around[corner]))]:
        part = [hub, min(around[hub].keys() - around[hub].values())]
        while part[-1] in around[hub]:
            part.append(around[hub].pop(part[-1]))
            del around[part[-2]][part[-1]], around[part[-1]][hub]
        parts.append(part)
    return parts


def _shape(a: Point, b: Point, c: Point) -> float:
    """The triangle's height as a share of its longest side; negative if it is clockwise."""
    longest = max(math.dist(a, b), math.dist(b, c), math.dist(c, a))
    return turn(a, b, c) / longest**2 if longest else 0.0
