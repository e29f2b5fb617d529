"""Read the faces off a swept front, making sure that the weld would have left them alone."""

from __future__ import annotations

import math

from ..planar import distance_to_segment
from ..roof.polish import LEVEL
from .front import Front, Wall
from .margins import BAND, OFF_PLANE, Doubt


def finished_faces(front: Front, tolerance: float) -> list[tuple[int, ...]]:
    """One polygon a wall. The front's nodes are levelled in place."""
    _require_firm_nodes(front, OFF_PLANE * tolerance)
    faces = [_face(wall, front) for wall in front.walls]
    _level_ridges(front, tolerance)
    return faces


def _require_firm_nodes(front: Front, margin: float) -> None:
    """Each end of an arc must be clear of the third plane at its other end."""
    nodes, meeting = front.nodes, front.meeting
    for corner, end in front.arcs:
        for node, other in ((corner.node, end), (end, corner.node)):
            for wall in meeting.get(node, ()):
                if wall is not corner.inn and wall is not corner.out:
                    x, y, z = nodes[other]
                    gap = wall.nx * x + wall.ny * y - wall.offset - wall.weight * z
                    if not abs(gap) > margin * math.hypot(1.0, wall.weight):
                        raise Doubt


def _face(wall: Wall, front: Front) -> tuple[int, ...]:
    """The wall's polygon, in which every node must be apart from the sides that it is not on."""
    following, nx, ny, stretch = wall.following, wall.nx, wall.ny, math.hypot(1.0, wall.weight)
    nodes, apart = front.nodes, front.apart
    node, face, flat = wall.start, [], []
    while node in following:
        x, y, z = nodes[node]
        face.append(node)
        flat.append((x * ny - y * nx, z * stretch))
        node = following.pop(node)
    if following or node != wall.start:
        raise Doubt
    raised = [point for point in flat if point[1]]
    a = flat[-1]
    for b in flat:
        x, y = b[0] - a[0], b[1] - a[1]
        line, width = x * a[1] - y * a[0], apart * math.hypot(x, y)
        for p in raised:
            is_near = abs(x * p[1] - y * p[0] - line) <= width and p is not a and p is not b
            if is_near and distance_to_segment(p, a, b) < apart:
                raise Doubt
        a = b
    return tuple(face)


def _level_ridges(front: Front, tolerance: float) -> None:
    """As `polish.level_ridges`, for ridges of one arc."""
    nodes, levelled = front.nodes, set()
    for corner, end in front.arcs:
        x, y, z = nodes[end]
        rise = abs(z - corner.t)
        if rise < 2 * tolerance:
            run = abs(x - corner.x) + abs(y - corner.y)
            limit = min(tolerance, min(z, corner.t) / 8, LEVEL * run)
            if abs(rise - limit) <= BAND * limit or corner.node in levelled or end in levelled:
                raise Doubt
            levelled |= {corner.node, end}
            if rise < limit:
                height = max(z, corner.t)
                nodes[corner.node], nodes[end] = (corner.x, corner.y, height), (x, y, height)
