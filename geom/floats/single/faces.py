"""Read the faces off a finished sweep, and find whether the weld would leave them alone."""

import math

from ...planar.predicates import Point, distance_to_segment
from ...planar.rings import MeshSide, follow
from ...tolerances import FIRM, GLANCING, IN_ORDER, IN_ORDER_BESIDE_GABLES
from ...wavefront.raw_skeleton import Node
from .kinetic import Declined, Face, MovingCorner, MovingWall
from .sweep import FloatSweep


def loose_arcs(sweep: FloatSweep, is_displaced: bool, slip: float) -> list[MeshSide]:
    """The arcs with one end so near the planes of the other that the weld may join the two."""
    nodes, meeting, tolerance, loose = sweep.nodes, sweep.meeting, sweep.tolerance, []
    firm = (IN_ORDER_BESIDE_GABLES if is_displaced else FIRM) * tolerance + 4 * slip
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
        if is_displaced or ahead <= firm or z - corner.t <= tolerance:
            loose.append((corner.node, end))
    return loose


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


def is_open(wall: MovingWall, face: Face, nodes: list[Node], apart: float) -> bool:
    """Whether the face is nowhere narrower than `apart`."""
    nx, ny, stretch = wall.nx, wall.ny, wall.stretch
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
