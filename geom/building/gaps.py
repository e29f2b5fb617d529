"""Close the narrow gaps between parts that were placed by eye, bevelled or mapped one by one.

The wall of the lower part moves out until it touches the higher one. Of two at one level, that of
the smaller part does.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ..errors import FootprintError
from ..footprint.outline import read_outline
from ..footprint.walls import Wall, make_footprint
from ..planar.predicates import Point, left_normal
from ..planar.proximity import Segment, close_pairs
from ..solid.site import Site
from .checked_part import CheckedPart

# A gap is narrow if it is under these shares of the sum of the two widths, and of the wall height.
GAP, GAP_HEIGHT = 1 / 100, 1 / 25
BESIDE = 1 / 4  # of a wall: the least that must run along the other
PARALLEL_WALLS = math.cos(math.radians(5))
IN_LINE = math.sin(math.radians(20))  # walls that turn less move their corner as one wall would


def without_gaps(site: Site, parts: Sequence[CheckedPart]) -> list[CheckedPart]:
    walls: list[tuple[int, Wall]] = []
    lines = []
    for number, part in enumerate(parts):
        points = site.points(part.footprint.outline)
        for wall in (wall for loop in part.footprint.loops for wall in loop):
            walls.append((number, wall))
            lines.append((points[wall[0].tail], points[wall[-1].head]))
    pushes: defaultdict[int, dict[int, float]] = defaultdict(dict)  # by part and first edge
    for pair in close_pairs(lines, 2 * GAP * max(part.width for part in parts) / site.unit):
        i, j = sorted(pair, key=lambda index: (parts[walls[index][0]].precedence, index))
        (number, wall), (other, _) = walls[i], walls[j]
        lower, higher = parts[number], parts[other]
        if number != other and lower.building is not None and higher.reaches_down_to(lower):
            widest = min(GAP * (lower.width + higher.width), GAP_HEIGHT * higher.wall_height)
            gap = _gap(lines[i], lines[j], widest / site.unit)
            if gap > max(site.tolerance, pushes[number].get(wall[0].edge, 0.0) / site.unit):
                pushes[number][wall[0].edge] = gap * site.unit
    return [_pushed(part, pushes[n]) if pushes[n] else part for n, part in enumerate(parts)]


def _gap(wall: Segment, other: Segment, widest: float) -> float:
    """How far the wall must move out to touch the other all along; 0 if they are no such pair."""
    (nx, ny), (mx, my), (x, y) = left_normal(*wall), left_normal(*other), wall[0]
    if nx * mx + ny * my > -PARALLEL_WALLS:
        return 0.0
    (last, last_out), (first, first_out) = (
        ((u - x) * ny - (v - y) * nx, (x - u) * nx + (y - v) * ny) for u, v in other
    )
    length, slope = math.dist(*wall), (last_out - first_out) / (last - first)
    low, high = max(first, 0.0), min(last, length)
    gaps = [first_out + slope * (place - first) for place in (low, high)]
    return max(gaps) if high - low >= BESIDE * length and max(map(abs, gaps)) <= widest else 0.0


def _pushed(part: CheckedPart, pushes: dict[int, float]) -> CheckedPart:
    """As it was, if it would then cross itself."""
    footprint, outline = part.footprint, part.footprint.outline
    corners, points = outline.corners.copy(), outline.points
    for loop in footprint.loops:
        sides = [side for wall in loop for side in wall]
        normals = [left_normal(points[side.tail], points[side.head]) for side in sides]
        lengths = [pushes.get(wall[0].edge, 0.0) for wall in loop for _ in wall]
        for i, side in enumerate(sides):
            corners[side.tail] -= _inward(normals[i - 1], lengths[i - 1], normals[i], lengths[i])
    rings = [corners[footprint.stand_in[ring.start : ring.stop]] for ring in outline.rings]
    with suppress(FootprintError):
        moved = read_outline(rings, outline.finest * outline.unit)
        return replace(part, footprint=make_footprint(moved, footprint.profiles))
    return part


def _inward(n: Point, first: float, m: Point, second: float) -> Point:
    """The step that takes a corner these distances along the normals of its two walls."""
    sine = n[0] * m[1] - n[1] * m[0]
    if abs(sine) < IN_LINE:
        (x, y), push = (n, first) if first > second else (m, second)
        return x * push, y * push
    return (first * m[1] - second * n[1]) / sine, (second * n[0] - first * m[0]) / sine
