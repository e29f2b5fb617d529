"""Choose the one end that is hipped in a roof whose other ends are gables."""

from collections.abc import Container
from itertools import groupby
from typing import NamedTuple

from ..planar.headings import along, heading_of, rounded, unit
from .ridge import SAME_WAY, BodyWall

NO_FREE_END = "No wing has a free end, so there is no side hip"
ONLY_END = "The only end of a wing is hipped, so the roof has no gable"
NOT_FACING = "No free end faces that way, so another is hipped"


class HippedEnd(NamedTuple):
    edges: list[int]
    is_facing: bool  # the direction that is asked for, if any is


def hipped_end(
    loops: list[list[BodyWall]], free: Container[int], direction: float | None
) -> HippedEnd | None:
    """The widest that faces `direction`, and of equal ones the one to the east or the north.

    `free` holds the edges of the ends that are not marked as gables.
    """
    ends = []
    for loop in loops:
        first = next((i for i, wall in enumerate(loop) if wall.edge not in free), 0)
        runs = groupby(loop[first:] + loop[:first], lambda wall: wall.edge in free)
        ends += [list(walls) for is_end, walls in runs if is_end]
    if not ends:
        return None

    def merit(end: list[BodyWall]) -> tuple[bool, float, float, float]:
        span = end[-1].head - end[0].tail
        facing = unit(span) * -1j
        is_asked = direction is None or along(facing, heading_of(direction)) >= SAME_WAY - 1e-9
        return is_asked, rounded(abs(span)), round(facing.real, 4), facing.imag

    end = max(ends, key=merit)
    return HippedEnd([edge for wall in end for edge in wall.edges], merit(end)[0])
