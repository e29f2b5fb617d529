"""A saltbox: a gable roof whose front walls are carried up, so that its back slope is the longer.

    /\\
   /  \\
   |   \\
   |____\\
 front  back
"""

from typing import NamedTuple

from ..planar.headings import along, heading_of, rounded
from .ridge import SAME_WAY, BodyWall, MainRidge

CARRIED_UP = 2 / 3  # of the plain roof's height: this puts the ridge a third of the way back

NO_SALTBOX = "No ridge runs between two eaves, so the roof is no saltbox"


class HighWalls(NamedTuple):
    edges: frozenset[int] = frozenset()
    height: float = 0.0  # to which they are carried up, unless that is given


def high_walls(loops: list[list[BodyWall]], ridge: MainRidge, direction: float | None) -> HighWalls:
    """The walls that face away from the long slope, and the sides of what stands out from them.

    The long slope falls in `direction`. Without one it falls to the shorter of the ridge's walls,
    as wings stand at the back, and between equal ones to the north or the east.
    """

    def merit(wall: BodyWall) -> tuple[float, ...]:
        away = 0 if direction is None else -round(along(wall.facing, heading_of(direction)), 4)
        return away, rounded(wall.length), -round(wall.facing.imag, 4), -wall.facing.real

    forward = max(ridge.walls, key=merit).facing

    def is_high(wall: BodyWall) -> bool:
        if abs(cosine := along(wall.facing, forward)) > SAME_WAY:
            return bool(cosine > 0)
        return all(along(end - ridge.middle, forward) > 0 for end in (wall.tail, wall.head))

    edges = (edge for loop in loops for wall in loop if is_high(wall) for edge in wall.edges)
    return HighWalls(frozenset(edges), CARRIED_UP * ridge.height)
