"""Pockets: what lies within a roof's body but outside its footprint."""

import math
from collections import defaultdict
from collections.abc import Container, Sequence
from typing import NamedTuple

from ...planar.offsets import Boundary, Line, boundary_round, lines_of, widened
from ...planar.overlay import Overlay
from ...planar.predicates import distance_to_segment, turn

SHALLOW_POCKET = 1 / 4  # of the overhang: the eaves take no notice of a step that is less deep
PLAN, BODY = 0, 1


class Pockets(NamedTuple):
    kept: Boundary  # the footprint with its overhang, to which the roof is cut
    edges: set[int]  # of the footprint: those whose walls are carried up


def pockets_of(
    plan: Boundary,
    body: Boundary,
    overhangs: Sequence[float],
    carried: Container[int],
    flush: Container[int],
    radius: float,
) -> Pockets:
    """An overhang runs straight past a recess or a bevel, unless a wall there is to have none.

    `overhangs` go by the body's edges, and `carried` holds those whose walls are carried up.
    `flush` holds the plan's edges that have no overhang.
    """
    walls, straight = lines_of(plan), lines_of(body)
    overlay = Overlay([], radius)
    for label, boundary in ((PLAN, plan), (BODY, body)):
        for loop in boundary:
            overlay.add_ring([corner.point for corner in loop], label)
    borders, points = overlay.borders(), overlay.points
    lines, along = [*walls, *straight], {}  # for each of the lines, the body's wall in its place
    kept, sides = set(), defaultdict(list)
    for tail, head, left, right, passes, rings in borders:
        segments = sorted(segment for segment, _ in passes)
        if segments[-1] >= len(walls):
            along.update(dict.fromkeys(segments, lines[segments[-1]]))
        for ring, cover, ends in zip(rings, (left, right), ((tail, head), (head, tail))):
            if PLAN in cover:
                kept.add(ring)
            elif BODY in cover:
                sides[ring].append((points[ends[0]], points[ends[1]], segments[0]))
    widths = {segment: overhangs[wall.edge] for segment, wall in along.items()}
    edges = {walls[n].edge for n, wall in along.items() if n < len(walls) and wall.edge in carried}
    for ring, pocket in sides.items():
        mouths = [lines[segment] for _, _, segment in pocket if segment >= len(walls)]
        for segment in (segment for _, _, segment in pocket if segment < len(walls)):
            edges.add(lines[segment].edge)
            width = overhangs[_nearest(lines[segment], mouths).edge] if mouths else 0.0
            widths[segment] = max(width, widths.get(segment, 0.0))  # it may be an eave beside it
        least = min((overhangs[mouth.edge] for mouth in mouths), default=0.0)
        doubled = sum(turn(pocket[0][0], a, b) for a, b, _ in pocket)
        depth = doubled / sum(math.dist(a, b) for a, b, _ in pocket)
        is_free = not any(n < len(walls) and walls[n].edge in flush for _, _, n in pocket)
        if least and is_free and (len(set(mouths)) == 1 or depth < SHALLOW_POCKET * least):
            kept.add(ring)
    covered = boundary_round(kept, borders, points, range(len(lines)))
    widths |= {n: 0.0 for n, wall in enumerate(walls) if wall.edge in flush}
    return Pockets(widened(covered, [widths.get(n, 0.0) for n in range(len(lines))], radius), edges)


def _nearest(wall: Line, others: Sequence[Line]) -> Line:
    middle = (wall.start[0] + wall.end[0]) / 2, (wall.start[1] + wall.end[1]) / 2
    return min(others, key=lambda other: distance_to_segment(middle, other.start, other.end))
