"""Put walls back on one line, where turning and rounding a drawn plan has moved them off it.

The exact engine swallows the step between such walls by moving one of them. Its roof and the one
over the aligned walls both stay near the true planes, and so near each other.
"""

import math

from ...tolerances import ASKEW, GRAZE, PARALLEL
from ...wavefront.raw_skeleton import Node
from .kinetic import Declined, Face, MovingWall

Line = tuple[float, float, float]  # a normal and an offset


def align(
    loops: list[list[MovingWall]], nodes: list[Node], tolerance: float
) -> dict[MovingWall, Line]:
    """Move walls, and their corners in `nodes`. Returns the true lines of the walls that moved."""
    heads = {loop[i - 1]: wall.start for loop in loops for i, wall in enumerate(loop)}
    if not all(wall.following for wall in heads):  # a cross slope would have to move too
        raise Declined
    moved = {}
    for row in _rows(list(heads), nodes, tolerance):
        ends = [nodes[corner] for wall in row for corner in (wall.start, heads[wall])]
        nx, ny, offset = _common_line(row[0], ends)
        if all(abs(nx * x + ny * y - offset) < GRAZE * tolerance for x, y, _ in ends):
            for wall in row:
                moved[wall] = wall.nx, wall.ny, wall.offset
                wall.nx, wall.ny, wall.offset = nx, ny, offset
    for loop in loops:
        for index, wall in enumerate(loop):
            if wall in moved or loop[index - 1] in moved:
                nodes[wall.start] = _crossing(loop[index - 1], wall, nodes[wall.start], tolerance)
    return moved


def slip(moved: dict[MovingWall, Line], faces: dict[MovingWall, Face], nodes: list[Node]) -> float:
    """The farthest that any node is from the true front of a wall that was moved."""
    return max(
        (
            abs(nx * x + ny * y - offset - wall.weight * z)
            for wall, (nx, ny, offset) in moved.items()
            for x, y, z in map(nodes.__getitem__, faces[wall])
        ),
        default=0.0,
    )


def _rows(walls: list[MovingWall], nodes: list[Node], tolerance: float) -> list[list[MovingWall]]:
    """Two or more walls each, which all keep pace with each other and are roughly in line."""
    rows: list[list[MovingWall]] = []
    width = 2 * PARALLEL + tolerance  # no two points of the unit square are 2 apart
    for wall in walls:
        x, y, _ = nodes[wall.start]
        for row in rows:
            is_near = abs(row[0].nx * x + row[0].ny * y - row[0].offset) < width
            if is_near and all(map(wall.keeps_pace_with, row)):
                row.append(wall)
                break
        else:
            rows.append([wall])
    return [row for row in rows if len(row) > 1]


def _common_line(wall: MovingWall, ends: list[Node]) -> Line:
    """Through the first and the last of the points, as the wall heads."""
    (x, y, _), *_, (head_x, head_y, _) = sorted(ends, key=lambda p: p[0] * wall.ny - p[1] * wall.nx)
    length = math.hypot(head_x - x, head_y - y)
    nx, ny = (y - head_y) / length, (head_x - x) / length
    return nx, ny, nx * x + ny * y


def _crossing(p: MovingWall, q: MovingWall, corner: Node, tolerance: float) -> Node:
    """Where the walls now meet, which must be near the old corner."""
    sine, _ = p.turn_to(q)
    if abs(sine) < ASKEW:
        raise Declined
    x, y = p.offset * q.ny - q.offset * p.ny, q.offset * p.nx - p.offset * q.nx
    place = x / sine, y / sine, 0.0
    if math.dist(place, corner) > GRAZE * tolerance:
        raise Declined
    return place
