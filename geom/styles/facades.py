"""Group walls into facades: those in line are one, whatever their marks.

Places and directions are complex numbers here, in local coordinates.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..footprint.walls import Footprint, Wall
from ..planar.predicates import area

IN_LINE = math.cos(math.radians(5))  # mapped walls bend a little at every neighbour's corner
ASIDE = 25  # degrees: a facade that is turned further from a line is a step in it
FACING = math.cos(math.radians(ASIDE))
# A round corner is no part of the facade beside it, however gently it begins. Its walls turn by
# less than these degrees, and are shorter than this share of the facade's.
ROUND, SHORT = 12, 0.1


class Facade:
    before: Facade
    after: Facade

    def __init__(self, walls: list[Wall], corners: list[complex]) -> None:
        self.walls, self.corners = walls, corners
        self.edges = [side.edge for wall in walls for side in wall]
        self.tail, self.head = corners[0], corners[-1]
        self.length = abs(self.head - self.tail)
        self.heading = (self.head - self.tail) / self.length

    @property
    def first_line(self) -> WallLine:
        """That of its first wall."""
        return WallLine(self.tail, unit(self.corners[1] - self.tail))

    @property
    def last_line(self) -> WallLine:
        return WallLine(self.head, unit(self.head - self.corners[-2]))

    def onward(self, is_backward: bool = False) -> Iterator[Facade]:
        """The others in its loop, the nearest first."""
        facade = self
        while (facade := facade.before if is_backward else facade.after) is not self:
            yield facade

    def length_of(self, is_chosen: Callable[[int], bool]) -> float:
        """How much of it belongs to the chosen edges."""
        walls = zip(self.walls, pairwise(self.corners))
        return sum(abs(b - a) for wall, (a, b) in walls if is_chosen(wall[0].edge))


class WallLine(NamedTuple):
    """The footprint is on its left."""

    point: complex
    heading: complex

    def beyond(self, point: complex) -> float:
        return outward(point - self.point, self.heading)

    def meeting(self, other: WallLine) -> complex:
        distance = other.beyond(self.point) / outward(self.heading, other.heading)
        return self.point - self.heading * distance

    def is_faced_by(self, facade: Facade) -> bool:
        """Whether the facade faces the same way, and so is no step or bevel."""
        return along(facade.heading, self.heading) >= FACING

    def depth_of(self, facades: Iterable[Facade]) -> float:
        """How far behind it they reach."""
        return -min(self.beyond(corner) for facade in facades for corner in facade.corners)


def facades_of(footprint: Footprint, is_strict: bool = False) -> list[list[Facade]]:
    """Loop by loop. If `is_strict`, each wall is a facade."""
    points = footprint.outline.points
    loops = []
    for walls in footprint.loops:
        corners = [complex(*points[wall[0].tail]) for wall in walls]
        starts = list(range(len(walls))) if is_strict or len(walls) <= 4 else _starts(corners)
        walls, corners = walls * 2, corners * 2
        stops = [*starts[1:], starts[0] + len(walls) // 2]
        loop = [Facade(walls[a:b], corners[a : b + 1]) for a, b in zip(starts, stops)]
        for before, after in pairwise([*loop, loop[0]]):
            before.after, after.before = after, before
        loops.append(loop)
    return loops


def _starts(corners: list[complex]) -> list[int]:
    """The corners at which facades begin, from the sharpest on, and so maybe past the last."""
    count = len(corners)
    walls = [b - a for a, b in pairwise([*corners, corners[0]])] * 3
    turns = [turn_between(walls[i - 1], walls[i]) for i in range(count)] * 3
    starts = [max(range(count), key=lambda i: abs(turns[i]))]
    for i in range(starts[0] + 1, starts[0] + count):
        ends_curve = abs(walls[i - 1]) < SHORT * abs(walls[i]) and 0 < turns[i] < turns[i - 1]
        begins_curve = abs(walls[i]) < SHORT * abs(walls[i - 1]) and 0 < turns[i] < turns[i + 1]
        is_round = (ends_curve and turns[i - 1] < ROUND) or (begins_curve and turns[i + 1] < ROUND)
        if is_round or along(unit(walls[i]), unit(walls[starts[-1]])) < IN_LINE:
            starts.append(i)
    return starts


def main_heading(facades: Iterable[Facade], way: complex) -> complex:
    """That of the facade which goes furthest this way."""
    return max(facades, key=lambda facade: along(facade.head - facade.tail, way)).heading


def outermost_line(facades: Iterable[Facade], heading: complex) -> WallLine:
    corners = (corner for facade in facades for corner in facade.corners)
    return WallLine(max(corners, key=lambda corner: outward(corner, heading)), heading)


def share_of(facades: Iterable[Facade], is_chosen: Callable[[int], bool]) -> float:
    """How much of their length belongs to the chosen edges, from 0 to 1."""
    lengths = [(facade.length_of(is_chosen), facade.length) for facade in facades]
    return sum(part for part, _ in lengths) / (sum(whole for _, whole in lengths) or 1.0)


def rounded(length: float) -> float:
    """So that noise does not choose between equal walls."""
    return float(f"{length:.4g}")


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def along(vector: complex, heading: complex) -> float:
    return vector.real * heading.real + vector.imag * heading.imag


def outward(vector: complex, heading: complex) -> float:
    """Its part to the right of `heading`, which is out of the footprint."""
    return vector.real * heading.imag - vector.imag * heading.real


def turn_between(heading: complex, following: complex) -> float:
    """In degrees; positive at a convex corner."""
    return math.degrees(cmath.phase(following / heading))


def enclosed_area(corners: list[complex]) -> float:
    """Positive for a counter-clockwise loop."""
    return area([(corner.real, corner.imag) for corner in corners])
