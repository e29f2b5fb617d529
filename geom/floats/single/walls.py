"""The wavefront of one footprint at height 0, in floats, with the exact engine's walls."""

import math
from dataclasses import dataclass

from ...footprint.outline import Outline
from ...footprint.walls import plain_footprint, typical_edge
from ...planar.predicates import Point, area
from ...planar.proximity import close_pairs
from ...tolerances import APART, BAND, BENT, FASTEST, SLOWEST, STEP, STRAIGHT
from .kinetic import Declined, MovingWall


@dataclass
class InitialFront:
    loops: list[list[MovingWall]]  # the footprint lies to their left
    stand_in: list[int]  # for each input corner, the corner that it was merged into
    tolerance: float
    z_scale: float  # heights are multiplied by it, as they are where the exact engine welds


def initial_front(outline: Outline, speeds: list[float]) -> InitialFront:
    return _plain_front(outline, speeds) or _tidied_front(outline, speeds)


def _plain_front(outline: Outline, speeds: list[float]) -> InitialFront | None:
    """The usual case, which needs no tidying: one ring, clear of itself and bent at each corner."""
    points, stand_in = outline.points, list(range(len(outline.points)))
    if points[0] == points[-1]:
        points, stand_in[-1] = points[:-1], 0
    count, tolerance = len(points), outline.tolerance
    if len(outline.rings) > 1 or len(set(points)) < max(count, 3):
        return None
    sides = [(edge, (edge + 1) % count, edge) for edge in range(count)]
    if area(points) < 0:
        sides = [(head, tail, edge) for tail, head, edge in reversed(sides)]
    z_scale = _z_scale([speeds[:count]])
    walls = [_wall(points, *side, speeds[side[2]] / z_scale) for side in sides]
    for wall, (tail, head, _) in zip(walls, sides):
        wall.following[tail] = head
    if not _is_plain(walls, [points[wall.start] for wall in walls], tolerance):
        return None
    bearings = [(wall, wall) for wall in walls]
    return InitialFront([_with_cross_slopes(walls, bearings, points)], stand_in, tolerance, z_scale)


def _tidied_front(outline: Outline, speeds: list[float]) -> InitialFront:
    footprint = plain_footprint(outline, speeds)
    if footprint.is_pinched:
        raise Declined
    points, loops = outline.points, []
    z_scale = _z_scale([[speeds[sides[0].edge] for sides in loop] for loop in footprint.loops])
    for loop in footprint.loops:
        walls, bearings = [], []
        for sides in loop:
            first, last = sides[0], sides[-1]
            edge, weight = typical_edge(sides, points), speeds[first.edge] / z_scale
            walls.append(_wall(points, first.tail, last.head, edge, weight))
            walls[-1].following.update(side[:2] for side in sides)
            if first is last:
                bearings.append((walls[-1], walls[-1]))
            else:
                bearings.append((_wall(points, *first, weight), _wall(points, *last, weight)))
        loops.append(_with_cross_slopes(walls, bearings, points))
    return InitialFront(loops, footprint.stand_in, footprint.outline.tolerance, z_scale)


def _z_scale(loops: list[list[float]]) -> float:
    if not all(map(any, loops)):  # nothing but gables: an opening, or a roof that never closes
        raise Declined
    sloping = [weight for loop in loops for weight in loop if weight]
    if min(sloping) < SLOWEST or max(sloping) > FASTEST:
        raise Declined
    return min(1.0, max(sloping))


def _wall(points: list[Point], tail: int, head: int, edge: int, weight: float) -> MovingWall:
    (x, y), (head_x, head_y) = points[tail], points[head]
    nx, ny = y - head_y, head_x - x
    length = math.sqrt(nx * nx + ny * ny)  # unlike hypot, it rounds as numpy's does
    nx, ny = nx / length, ny / length
    return MovingWall(edge, tail, nx, ny, nx * x + ny * y, weight)


def _is_plain(walls: list[MovingWall], corners: list[Point], tolerance: float) -> bool:
    count, bent = len(walls), BENT * tolerance
    is_convex, laps = True, 0
    for index, wall in enumerate(walls):
        before = walls[index - 1]
        ahead = _gap(before, corners[(index + 1) % count])
        if abs(ahead) <= bent or abs(_gap(wall, corners[index - 1])) <= bent:
            return False
        is_convex &= ahead > 0
        laps += before.nx < 0 <= wall.nx
    if is_convex and laps == 1:
        return True
    sides, apart = list(zip(corners, corners[1:] + corners[:1])), APART * tolerance
    return all(
        _is_beside(walls[i], *sides[j], apart) or _is_beside(walls[j], *sides[i], apart)
        for i, j in close_pairs(sides, apart)
        if 1 < abs(i - j) < count - 1
    )


def _gap(wall: MovingWall, point: Point) -> float:
    return wall.nx * point[0] + wall.ny * point[1] - wall.offset


def _is_beside(wall: MovingWall, a: Point, b: Point, apart: float) -> bool:
    first, second = _gap(wall, a), _gap(wall, b)
    return (first > apart and second > apart) or (first < -apart and second < -apart)


def _with_cross_slopes(
    walls: list[MovingWall], bearings: list[tuple[MovingWall, MovingWall]], points: list[Point]
) -> list[MovingWall]:
    """Add a step wherever a straight wall changes pitch.

    `bearings` has each wall's first and last side, from which the step leaves at right angles.
    """
    result = []
    for index, wall in enumerate(walls):
        before = walls[index - 1]
        if before.weight == wall.weight == 0 and _turn(before, wall) < -STEP:
            raise Declined
        if before.weight != wall.weight and _is_straight(before, wall):
            comes_first = before.weight > wall.weight
            side = bearings[index - 1][1] if comes_first else bearings[index][0]
            nx, ny = (side.ny, -side.nx) if comes_first else (-side.ny, side.nx)
            x, y = points[wall.start]
            result.append(MovingWall(side.edge, wall.start, nx, ny, nx * x + ny * y, side.weight))
        result.append(wall)
    return result


def _turn(p: MovingWall, q: MovingWall) -> float:
    return math.atan2(*p.turn_to(q))


def _is_straight(p: MovingWall, q: MovingWall) -> bool:
    turn = abs(_turn(p, q))
    if abs(turn - STRAIGHT) < BAND * STRAIGHT:
        raise Declined
    return turn < STRAIGHT
