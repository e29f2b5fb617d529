"""Chain sides into loops, and make sure that the loops bound a region."""

import math
from bisect import bisect_left, bisect_right, insort
from functools import partial
from itertools import pairwise

from ..planar.predicates import Point, area
from ..planar.rings import rings_of, successors
from ..tolerances import ROUNDING
from .contacts import Side, crossing_refusal
from .outline import Outline


def boundary_loops(outline: Outline, sides: list[Side]) -> list[list[Side]]:
    """The loops round the footprint. Where rings touch, the footprint is closed at the touch."""
    if not outline.is_directed:
        _require_area(outline, sides)
    following = successors(sides, outline.points)
    if missed := following.keys() - following.values():  # rings cross in a corner that they share
        corner = sides[min(missed)].tail
        edges = [side.edge for side in sides if corner in side[:2]]
        raise crossing_refusal(outline, outline.points[corner], edges)
    loops = [[sides[index] for index in ring] for ring in rings_of(following)]
    if not outline.is_directed and (len(loops) > 1 or len(outline.rings) > 1):
        _require_nesting(outline, loops)
    return loops


def _require_area(outline: Outline, sides: list[Side]) -> None:
    remaining = {side.edge for side in sides}
    for number, ring in enumerate(outline.rings):
        if sides and not remaining.isdisjoint(ring):
            continue
        points = outline.points[ring.start : ring.stop]
        length = sum(math.dist(a, b) for a, b in pairwise(points))
        if abs(area(points)) <= outline.tolerance * length:
            cause = f"hole {number} has no area" if number else "the outline has no area"
            raise outline.refusal(cause, "widen or remove it", points[0], ring)
        if not sides:
            cause = "the holes leave no area"
            raise outline.refusal(cause, "remove or shrink them", points[0], ring)


def _require_nesting(outline: Outline, loops: list[list[Side]]) -> None:
    """Along a scan line through each loop, the sides must enter and leave the footprint in turn."""
    points = outline.points
    heights = sorted({y for _, y in points})
    # A scan line that is clear of every corner meets the sides in an unambiguous order.
    gaps = [(low + high) / 2 for low, high in pairwise(heights) if high - low > ROUNDING]
    spans = [sorted(points[side.tail][1] for side in loop) for loop in loops]
    levels = sorted({gaps[bisect_left(gaps, ys[-1]) - 1] for ys in spans})
    joining: list[list[Side]] = [[] for _ in levels]
    parting: list[list[Side]] = [[] for _ in levels]
    for side in (side for loop in loops for side in loop):
        first, stop = sorted(bisect_right(levels, points[end][1]) for end in side[:2])
        if first < stop:
            joining[first].append(side)
            parting[stop - 1].append(side)
    met: list[Side] = []
    for level, new, old in zip(levels, joining, parting):
        across = partial(_across, points, level)
        for side in new:
            insort(met, side, key=across)
        wrong = [
            side
            for side in new
            if (bisect_left(met, across(side), key=across) % 2 == 0)
            != (points[side.head][1] < points[side.tail][1])
        ]
        if wrong:
            raise _misplaced(outline, max(wrong, key=lambda side: side.edge))
        for side in old:
            del met[bisect_left(met, across(side), key=across)]


def _across(points: list[Point], level: float, side: Side) -> tuple[float, Side]:
    (x, y), (end_x, end_y) = points[side.tail], points[side.head]
    return x + (level - y) / (end_y - y) * (end_x - x), side


def _misplaced(outline: Outline, side: Side) -> Exception:
    number = outline.ring_of(side.edge)
    if number == 0:
        return crossing_refusal(outline, outline.points[side.tail], [side.edge])
    return outline.refusal(
        f"hole {number} lies outside the outline or inside another hole",
        "give the outline first, and each separate part as a footprint of its own",
        outline.points[side.tail],
        outline.rings[number],
    )
