"""Read the faces off a finished sweep, and find whether the weld would leave them alone."""

import math

from ...planar.predicates import Point, distance_to_segment
from ...planar.rings import follow
from ...tolerances import BAND, FIRM, GLANCING, IN_ORDER, IN_ORDER_BESIDE_GABLES, LEVEL_RIDGE
from .kinetic import Declined, Face, MovingCorner, MovingWall
from .sweep import FloatSweep


def is_firm(sweep: FloatSweep, tolerance: float) -> bool:
    """Whether no node is near enough to its neighbour's planes to be welded to that neighbour."""
    nodes, meeting, verdict = sweep.nodes, sweep.meeting, True
    has_gable = not all(wall.weight for wall in sweep.walls)
    firm = (IN_ORDER_BESIDE_GABLES if has_gable else FIRM) * tolerance
    for corner, end in sweep.arcs:
        x, y, z = nodes[end]
        back = _clearance(meeting[end], corner, corner.x, corner.y, corner.t)
        ahead = _clearance(meeting[corner.node], corner, x, y, z) if corner.t else math.inf
        if back > firm and ahead > firm:
            continue
        length = math.dist(nodes[end], nodes[corner.node])
        if min(back, ahead) <= min(IN_ORDER * tolerance, GLANCING * (length - tolerance)):
            raise Declined
        # Nodes slide upward only, but either end of a level arc may count as the upper one.
        if has_gable or ahead <= firm or z - corner.t <= tolerance:
            verdict = False
    return verdict


def _clearance(
    walls: tuple[MovingWall, ...], corner: MovingCorner, x: float, y: float, z: float
) -> float:
    """The distance from a point to the farthest of the planes that are not the corner's."""
    farthest = 0.0
    for wall in walls:
        if wall is not corner.inn and wall is not corner.out:
            gap = abs(wall.nx * x + wall.ny * y - wall.offset - wall.weight * z) / wall.stretch
            if gap > farthest:
                farthest = gap
    return farthest


def face_of(wall: MovingWall) -> Face:
    """The polygon that the wall has swept."""
    is_closed = wall.start in wall.following.values()
    face = follow(wall.following, wall.start)
    if wall.following or not is_closed:
        raise Declined
    return tuple(face)


def is_open(wall: MovingWall, face: Face, sweep: FloatSweep) -> bool:
    """Whether the face is nowhere narrower than `apart`."""
    nx, ny, stretch, nodes, apart = wall.nx, wall.ny, wall.stretch, sweep.nodes, sweep.apart
    flat, is_tapered, last = [], True, math.inf
    for node in face:
        x, y, z = nodes[node]
        u, v = x * ny - y * nx, z * stretch
        if z and (last - u <= apart or v <= apart):
            is_tapered = False
        flat.append((u, v))
        last = u
    # If every arc runs back along the eave by more than `apart`, none can come near another.
    return (is_tapered and last - flat[0][0] > apart) or _is_clear(flat, apart)


def _is_clear(face: list[Point], apart: float) -> bool:
    """Whether every node above the eave is apart from the sides that it is not on."""
    raised, a = [point for point in face if point[1]], face[-1]
    for b in face:
        x, y = b[0] - a[0], b[1] - a[1]
        line, width = x * a[1] - y * a[0], apart * math.hypot(x, y)
        for p in raised:
            is_near = p is not a and p is not b and abs(x * p[1] - y * p[0] - line) <= width
            if is_near and distance_to_segment(p, a, b) < apart:
                return False
        a = b
    return True


def level_ridges(sweep: FloatSweep, tolerance: float) -> None:
    """As `weld/positions.py`, for ridges of one arc and for those that are level as drawn."""
    nodes, ridges, ends = sweep.nodes, [], set()
    for corner, end in sweep.arcs:
        x, y, z = nodes[end]
        rise = abs(z - corner.t)
        if rise < 2 * tolerance:
            run = abs(x - corner.x) + abs(y - corner.y)
            limit = min(tolerance, min(z, corner.t) / 8, LEVEL_RIDGE * run)
            if abs(rise - limit) <= BAND * limit:
                raise Declined
            ridges.append((max(z, corner.t), corner.node, end, rise, limit))
            ends |= {corner.node, end}
    is_chained = len(ends) < 2 * len(ridges)
    last = math.inf
    for height, start, end, rise, limit in sorted(ridges, reverse=True):
        if is_chained and not rise < min(limit, sweep.drawn):
            raise Declined
        last = last if is_chained and last - height < sweep.drawn else height
        if rise < limit:
            nodes[start], nodes[end] = (*nodes[start][:2], last), (*nodes[end][:2], last)
