"""The boundary of a region, and that boundary with its walls pushed outward."""

import math
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from .overlay import Border, Overlay
from .predicates import Point, crossing, distance_to_segment, left_normal, turn
from .proximity import close_pairs
from .rings import trace_rings

SLIDE = 4  # a mitre may run this many widths along a wall, or this part of it; else it is a step


class WallStart(NamedTuple):
    """A corner of a boundary, and the input edge that the wall leaving it stands for."""

    point: Point
    edge: int


class Line(NamedTuple):
    """A wall from end to end, and the input edge that it stands for."""

    start: Point
    end: Point
    edge: int


Boundary = list[list[WallStart]]  # loops with the inside on their left


def surroundings(boundary: Boundary, margin: float) -> Boundary:
    """All that is outside the boundary, up to a fence. That comes first, and its edges are -1."""
    xs, ys = zip(*(corner.point for loop in boundary for corner in loop))
    left, right, low, high = min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin
    fence = [WallStart(p, -1) for p in ((left, low), (right, low), (right, high), (left, high))]
    return [fence, *map(reversed_loop, boundary)]


def reversed_loop(loop: list[WallStart]) -> list[WallStart]:
    return [WallStart(loop[i].point, loop[i - 1].edge) for i in reversed(range(len(loop)))]


def strips(boundary: Boundary, widths: Sequence[float]) -> Iterator[list[WallStart]]:
    """A counter-clockwise quadrilateral outside each wall with a width; inside if it is negative.

    Its ends are mitred with the neighbours, and stand for them.
    """
    widest = max(map(abs, widths))
    for loop in boundary:
        for i, (start, edge) in enumerate(loop):
            if widths[edge]:
                before, after = loop[i - 1], loop[(i + 1) % len(loop)]
                a, b = _far_side(loop, i, widths, widest)
                if widths[edge] > 0:
                    points = start, a, b, after.point
                    edges = before.edge, edge, after.edge, edge
                else:
                    points = start, after.point, b, a
                    edges = edge, after.edge, edge, before.edge
                yield [WallStart(*corner) for corner in zip(points, edges)]


def widened(boundary: Boundary, widths: Sequence[float], radius: float) -> Boundary:
    """The boundary joined with its strips."""
    if not any(widths[corner.edge] for loop in boundary for corner in loop):
        return boundary
    boundary = [_without_squeezed(loop, widths) for loop in boundary]
    loops = [*boundary, *strips(boundary, widths)]
    overlay = Overlay([], radius)
    for number, loop in enumerate(loops):
        overlay.add_ring([corner.point for corner in loop], max(number, len(boundary) - 1))
    edges = [corner.edge for loop in loops for corner in loop]
    borders = overlay.borders()
    inside = {ring for b in borders for ring, cover in zip(b.rings, (b.left, b.right)) if cover}
    return boundary_round(inside, borders, overlay.points, edges)


def boundary_round(
    cells: Container[int], borders: list[Border], points: list[Point], edges: Sequence[int]
) -> Boundary:
    """Of some cells of an overlay, given by their rings. `edges` has one entry a segment."""
    outline = {}
    for tail, head, _, _, passes, (left, right) in borders:
        if (is_left := left in cells) != (right in cells):
            way = 1 if is_left else -1
            _, segment = min((heading != way, segment) for segment, heading in passes)
            outline[(tail, head) if is_left else (head, tail)] = edges[segment]
    return [
        [WallStart(points[a], outline[a, b]) for a, b in zip(loop, [*loop[1:], loop[0]])]
        for loop in trace_rings(outline, points)
    ]


def lines_of(boundary: Boundary) -> list[Line]:
    return [
        Line(start, end, edge)
        for loop in boundary
        for (start, edge), (end, _) in zip(loop, [*loop[1:], loop[0]])
    ]


def is_clear(rim: list[tuple[Point, Point]], reach: float) -> bool:
    """Whether the sides of some loops keep `reach` apart. Neighbours share one point object."""
    for i, j in close_pairs(rim, reach):
        (a, b), (c, d) = rim[i], rim[j]
        if b is not c and d is not a:
            gap = min(distance_to_segment(b, c, d), distance_to_segment(d, a, b))
            if gap < reach or crossing(a, b, c, d):
                return False
    return True


def _without_squeezed(loop: list[WallStart], widths: Sequence[float]) -> list[WallStart]:
    """Where the push squeezes a wall between convex corners to nothing, its neighbours meet."""
    loop, widest, i = list(loop), max(widths), 0
    while i < len(loop) and len(loop) > 3:
        p, a, b, q = [loop[(i + step) % len(loop)].point for step in (-1, 0, 1, 2)]
        (x, y), (u, v) = left_normal(p, a), left_normal(b, q)
        if widths[loop[i].edge] and min(turn(p, a, b), turn(a, b, q), x * v - y * u) > 0:
            c, d = _far_side(loop, i, widths, widest)
            if (d[0] - c[0]) * (b[0] - a[0]) + (d[1] - c[1]) * (b[1] - a[1]) <= 0:
                along = ((b[0] - a[0]) * u + (b[1] - a[1]) * v) / (y * u - x * v)
                following = (i + 1) % len(loop)
                meeting = a[0] + along * y, a[1] - along * x
                loop[following] = WallStart(meeting, loop[following].edge)
                del loop[i]
                i = max(i - 2, -1)
        i += 1
    return loop


def _far_side(
    loop: list[WallStart], i: int, widths: Sequence[float], widest: float
) -> tuple[Point, Point]:
    """The ends of wall `i` once it and its neighbours are pushed."""
    count = len(loop)
    (p, before), (a, edge) = loop[i - 1], loop[i]
    (b, after), (q, _) = loop[(i + 1) % count], loop[(i + 2) % count]
    n, length, width = left_normal(a, b), math.dist(a, b), widths[edge]

    def pushed(corner: Point, tail: Point, head: Point, other: float, side: int) -> Point:
        room = max(SLIDE * widest, min(length, math.dist(tail, head)) / SLIDE)
        return _pushed(corner, n, width, left_normal(tail, head), other, side, room)

    return pushed(a, p, a, widths[before], -1), pushed(b, b, q, widths[after], 1)


def _pushed(
    point: Point, n: Point, width: float, m: Point, other: float, side: int, room: float
) -> Point:
    """Where the wall with normal `n` ends once pushed; `side` is 1 if its neighbour comes next."""
    sine, cosine = n[0] * m[1] - n[1] * m[0], n[0] * m[0] + n[1] * m[1]
    if cosine < 0 and sine * side * width < 0:  # it closes a notch, and a mitre would turn it over
        x, y = n[0] * width, n[1] * width
    elif cosine > 0 and (other == width or abs(other - width) >= room * abs(sine)):
        x, y = width * (n[0] + m[0]) / (1 + cosine), width * (n[1] + m[1]) / (1 + cosine)
    else:
        sine = sine if cosine > 0 else math.copysign(max(abs(sine), 1e-3), sine)
        slide = (other - width * cosine) / sine
        x, y = n[0] * width - n[1] * slide, n[1] * width + n[0] * slide
    return point[0] - x, point[1] - y
