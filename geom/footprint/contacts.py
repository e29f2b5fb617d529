"""Make every near touch an exact one, at a shared corner, and refuse crossings."""

import math
from heapq import nsmallest
from typing import NamedTuple

from ..errors import FootprintError
from ..planar.predicates import Point, area, left_normal
from ..planar.proximity import CrowdedError
from ..planar.snap import snap, snapped_segments
from ..planar.touches import OnCrossing, touches
from ..tolerances import TURNED
from .outline import Outline

CROWD = 20  # corners; a refusal names the end of an edge that has so many nearest to it


class Side(NamedTuple):
    """All or part of the input's `edge`, directed so that the footprint is on its left."""

    tail: int
    head: int
    edge: int


def snapped_sides(outline: Outline) -> tuple[list[Side], list[int]]:
    """Sides that meet only at their ends, and for each corner the one that stands for it.

    Corners within the tolerance become one, a corner on a side divides it, and sides that run
    there and back cancel, as in a spike of no width or a wall that two holes share.
    """
    points, sides = outline.points, _directed_sides(outline)
    segments, refuse = [side[:2] for side in sides], _refuser(outline, sides)
    try:
        links, stand_in = snap(
            points, segments, outline.tolerance, _first_of_doubles(outline), refuse
        )
    except CrowdedError as crowd:
        raise _crowded(outline, sides[crowd.segment]) from None
    snapped = snapped_segments(points, segments, links)
    return [Side(tail, head, sides[index].edge) for tail, head, index in snapped], stand_in


def turns_an_edge(outline: Outline, sides: list[Side]) -> bool:
    """Whether snapping has changed the direction of an edge, and so of a whole slope."""
    points = outline.points
    for tail, head, edge in sides:
        if abs(head - tail) != 1 or min(head, tail) != edge:
            x, y = left_normal(points[tail], points[head])
            a, b = (points[corner] for corner in outline.ends(edge))
            if abs(x * (b[0] - a[0]) + y * (b[1] - a[1])) > TURNED * math.dist(a, b):
                return True
    return False


def touched(outline: Outline, sides: list[Side], reach: float, wanted: list[bool]) -> set[int]:
    """The `wanted` sides that pass within `reach` of a corner in which they do not end."""
    found = touches(outline.points, [s[:2] for s in sides], reach, wanted, _refuser(outline, sides))
    try:
        return {index for _, index in found if wanted[index]}
    except CrowdedError as crowd:
        raise _crowded(outline, sides[crowd.segment]) from None


def _refuser(outline: Outline, sides: list[Side]) -> OnCrossing:
    def refuse(point: Point, first: int, second: int) -> None:
        raise crossing_refusal(outline, point, [sides[first].edge, sides[second].edge])

    return refuse


def crossing_refusal(outline: Outline, point: Point, edges: list[int]) -> FootprintError:
    rings = sorted({outline.ring_of(edge) for edge in edges})
    names = [f"hole {n}" if n else "the outline" for n in rings]
    cause = f"{names[-1]} crosses {names[0] if names[1:] else 'itself'}"
    return outline.refusal(cause, "move the corners so that no edges cross", point, edges)


def _crowded(outline: Outline, side: Side) -> FootprintError:
    def room(end: Point) -> float:
        return nsmallest(CROWD, (math.dist(end, point) for point in outline.points))[-1]

    place = min(outline.points[side.tail], outline.points[side.head], key=room)
    cause = "too many edges lie on top of each other"
    return outline.refusal(cause, "simplify the outline", place, [side.edge])


def _first_of_doubles(outline: Outline) -> list[int]:
    """Stand-ins for the corners that repeat another, or lie within the tolerance of the last."""
    points, stand_in, last = outline.points, [], 0
    first: dict[Point, int] = {}
    for corner, point in enumerate(points):
        if point not in first and math.dist(point, points[last]) > outline.tolerance:
            last = corner
        last = first.setdefault(point, last)
        stand_in.append(last)
    return stand_in


def _directed_sides(outline: Outline) -> list[Side]:
    sides = []
    for ring in outline.rings:
        ahead = zip(ring, [*ring[1:], ring[0]])
        is_outline = ring.start == 0
        if outline.is_directed or (area(outline.points[ring.start : ring.stop]) >= 0) == is_outline:
            sides += [Side(corner, following, corner) for corner, following in ahead]
        else:
            sides += reversed([Side(following, corner, corner) for corner, following in ahead])
    return sides
