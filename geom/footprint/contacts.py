"""Make every near touch an exact one, at a shared corner, and refuse crossings."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import pairwise
from typing import NamedTuple

from ..errors import FootprintError
from ..planar.predicates import Point, area, crossing, distance_to_segment, left_normal
from ..planar.proximity import CrowdedError, close_pairs
from .outline import Outline

TURN = 2e-5  # radians
ROUNDS = 24  # snapping bends edges, which can bring them near other corners in turn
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
    points = outline.points
    stand_in = _first_of_doubles(outline)
    sides = _directed_sides(outline)
    for _ in range(ROUNDS):
        sides = _cancel([Side(stand_in[a], stand_in[b], edge) for a, b, edge in sides])
        merged: dict[int, int] = {}
        kept: set[int] = set()
        dividers: dict[int, set[int]] = {}
        for corner, index in touches(outline, sides, outline.tolerance):
            end = min(sides[index][:2], key=lambda end: math.dist(points[end], points[corner]))
            if math.dist(points[end], points[corner]) > outline.tolerance:
                dividers.setdefault(index, set()).add(corner)
            elif min(end, corner) not in merged and max(end, corner) not in kept:
                merged[max(end, corner)] = min(end, corner)
                kept.add(min(end, corner))
        if merged:
            stand_in = [merged.get(corner, corner) for corner in stand_in]
        elif dividers:
            sides = [p for i, s in enumerate(sides) for p in _divide(s, dividers.get(i), points)]
        else:
            return sides, stand_in
    raise _crowded(outline, sides[index])


def turns_an_edge(outline: Outline, sides: list[Side]) -> bool:
    """Whether snapping has changed the direction of an edge, and so of a whole slope."""
    points = outline.points
    for tail, head, edge in sides:
        if abs(head - tail) != 1 or min(head, tail) != edge:
            x, y = left_normal(points[tail], points[head])
            a, b = (points[corner] for corner in outline.ends(edge))
            if abs(x * (b[0] - a[0]) + y * (b[1] - a[1])) > TURN * math.dist(a, b):
                return True
    return False


def touches(
    outline: Outline, sides: Sequence[Side], reach: float, wanted: Sequence[bool] | None = None
) -> Iterator[tuple[int, int]]:
    """Each corner within `reach` of a side that does not end in it, with that side's index."""
    points = outline.points
    segments = [(points[tail], points[head]) for tail, head, _ in sides]
    try:
        for i, j in close_pairs(segments, reach, wanted, with_joints=False):
            apart = True
            for index, other in ((i, j), (j, i)):
                tail, head, _ = sides[index]
                for corner in sides[other][:2]:
                    if corner in (tail, head):
                        apart = False
                    elif distance_to_segment(points[corner], *segments[index]) <= reach:
                        apart = False
                        yield corner, index
            if apart and (point := crossing(*segments[i], *segments[j])):
                raise crossing_refusal(outline, point, [sides[i].edge, sides[j].edge])
    except CrowdedError as crowd:
        raise _crowded(outline, sides[crowd.segment]) from None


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
    """Merge the cheap cases first, so that a heap of corners in one place makes no pairs."""
    points, stand_in = outline.points, []
    first: dict[Point, int] = {}
    last = 0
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


def _cancel(sides: list[Side]) -> list[Side]:
    unmatched: dict[tuple[int, int], list[int]] = {}
    for index, (tail, head, _) in enumerate(sides):
        if opposite := unmatched.get((head, tail)):
            opposite.pop()
        elif tail != head:
            unmatched.setdefault((tail, head), []).append(index)
    return [sides[index] for index in sorted(i for same in unmatched.values() for i in same)]


def _divide(side: Side, corners: set[int] | None, points: list[Point]) -> list[Side]:
    if not corners:
        return [side]
    between = sorted(corners, key=lambda corner: math.dist(points[side.tail], points[corner]))
    return [Side(a, b, side.edge) for a, b in pairwise([side.tail, *between, side.head])]
