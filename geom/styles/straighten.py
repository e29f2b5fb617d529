"""Replace runs of facades by straight walls along their outermost lines.

    ______                    __________________      The neighbours are made longer or shorter
 __|      |___    __         |                  |     to meet the line, so the new outline
|             |__|  |   ->   |                  |     encloses the old one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, starmap
from typing import NamedTuple

from ..errors import FootprintError
from ..footprint.contacts import Side
from ..footprint.outline import read_outline
from ..footprint.walls import Footprint, Wall, make_footprint
from ..planar.predicates import Point
from ..tolerances import ASKEW, REACH
from .facades import Facade, WallLine, along, enclosed_area, outward, unit


class Shortcut(NamedTuple):
    """A straight wall in the place of consecutive facades."""

    facades: list[Facade]
    line: WallLine


class Straightened(NamedTuple):
    footprint: Footprint
    edges: Sequence[int]  # for each of its edges, the one that it stands for


class _NewWall(NamedTuple):
    line: WallLine
    corners: list[complex]  # the old ones that it replaces
    sides: list[tuple[complex, int]]  # where each of its edges began, and which it stands for


def straightened(
    footprint: Footprint, shortcuts: list[Shortcut]
) -> tuple[Straightened | None, list[Shortcut]]:
    """The new outline if any shortcut can be taken, and those that cannot. The earlier wins."""
    result, taken, left = None, list[Shortcut](), list[Shortcut]()
    waiting = [shortcuts] if shortcuts else []
    while waiting:
        tried = waiting.pop()
        if simpler := _with_all(footprint, taken + tried):
            result, taken = simpler, taken + tried
        elif half := len(tried) // 2:  # halving finds the few that are in the way
            waiting += [tried[half:], tried[:half]]
        else:
            left += tried
    return result, left


def _with_all(footprint: Footprint, shortcuts: Sequence[Shortcut]) -> Straightened | None:
    """None if the new outline would not enclose the old one, or would touch or cross itself."""
    outline = footprint.outline
    replaced = {wall[0]: cut for cut in shortcuts for f in cut.facades for wall in f.walls}
    rings = []
    for loop in footprint.loops:
        walls = list(_new_walls(loop, replaced, outline.points))
        if (starts := _starts(walls, outline.tolerance)) is None:
            return None
        ends = zip(walls, starts, [*starts[1:], starts[0]])
        rings.append([side for end in ends for side in _sides(*end, REACH * outline.tolerance)])
    rings.sort(key=lambda ring: enclosed_area([c for c, _ in ring]) < 0)  # the outline comes first
    # Corners that stay keep their coordinates to the last bit.
    given = dict(zip(starmap(complex, outline.points), outline.corners.tolist()))
    x, y, scale = *outline.origin, outline.unit
    corners = [
        [given.get(c) or (x + c.real * scale, y + c.imag * scale) for c, _ in ring]
        for ring in rings
    ]
    edges = [edge for ring in rings for _, edge in ring]
    try:
        simpler = read_outline(corners, outline.finest * scale)
        body = make_footprint(simpler, [footprint.profiles[edge] for edge in edges])
    except FootprintError:
        return None
    return Straightened(body, edges) if body.is_pinched <= footprint.is_pinched else None


def _new_walls(
    loop: list[Wall], replaced: Mapping[Side, Shortcut], points: list[Point]
) -> Iterator[_NewWall]:
    for wall in loop:
        if (cut := replaced.get(wall[0])) is None:
            sides = [(complex(*points[side.tail]), side.edge) for side in wall]
            tail, head = sides[0][0], complex(*points[wall[-1].head])
            yield _NewWall(WallLine(tail, unit(head - tail)), [tail, head], sides)
        elif wall is cut.facades[0].walls[0]:
            corners = [corner for facade in cut.facades for corner in facade.corners]
            yield _NewWall(cut.line, corners, [(corners[0], _longest_wall(cut)[0].edge)])


def _starts(walls: list[_NewWall], tolerance: float) -> list[complex] | None:
    """Where each wall begins. None if one is turned round, or cuts off part of the footprint."""
    starts = []
    for before, wall in pairwise([walls[-1], *walls]):
        start = wall.corners[0]
        if min(before.line.beyond(start), wall.line.beyond(start)) < -tolerance:
            if abs(outward(before.line.heading, wall.line.heading)) < ASKEW:
                return None
            start = before.line.meeting(wall.line)
        starts.append(start)
    for i, wall in enumerate(walls):
        following = (i + 1) % len(walls)
        if along(starts[following] - starts[i], wall.line.heading) <= 0:
            return None
        neighbours = (walls[i - 1].line, 1), (walls[following].line, -1)
        for line, sign in neighbours if wall.corners[2:] else ():
            is_convex = sign * outward(line.heading, wall.line.heading) > 0
            if is_convex and max(map(line.beyond, wall.corners)) > tolerance:
                return None
    return starts if len(starts) > 2 else None


def _sides(
    wall: _NewWall, start: complex, end: complex, margin: float
) -> list[tuple[complex, int]]:
    """Those that are left between its new ends."""
    heading, sides = wall.line.heading, [(start, wall.sides[0][1])]
    for tail, edge in wall.sides[1:]:
        if along(tail - start, heading) <= margin:
            sides[0] = start, edge
        elif along(end - tail, heading) > margin:
            sides.append((tail, edge))
    return sides


def _longest_wall(cut: Shortcut) -> Wall:
    walls = [pair for f in cut.facades for pair in zip(f.walls, pairwise(f.corners))]
    return max(walls, key=lambda pair: along(pair[1][1] - pair[1][0], cut.line.heading))[0]
