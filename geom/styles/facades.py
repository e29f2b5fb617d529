"""Group walls into facades, across bends, chamfers and small steps."""

from __future__ import annotations

import math

from ..footprint.walls import Wall
from ..planar.predicates import Point, distance_to_segment

BEND = 0.12  # of its length: how far a facade may stray from its chord
STEP = 0.3  # of the roof's half-width, and of the facades on either side
NOISE = 0.05  # of the roof's half-width: a stray that is always overlooked


class Facade:
    """Consecutive walls that read as one."""

    def __init__(self, walls: list[Wall], corners: list[Point], run: float) -> None:
        self.walls, self.corners = walls, corners
        self.run = run  # how far inward the hip roof's faces over them reach
        self.length = math.dist(corners[0], corners[-1])
        self.chord = complex(*corners[-1]) - complex(*corners[0])

    @property
    def edges(self) -> list[int]:
        return [side.edge for wall in self.walls for side in wall]

    def turn_to(self, other: Facade) -> float:
        """In degrees; positive at a convex corner."""
        ratio = other.chord / self.chord
        return math.degrees(math.atan2(ratio.imag, ratio.real))


def facades_of(loop: list[Wall], points: list[Point], runs: list[float]) -> list[Facade]:
    """Join neighbours, the straightest first, for as long as any may be joined."""
    facades = [
        Facade(
            [wall], [points[wall[0].tail], points[wall[-1].head]], max(runs[s.edge] for s in wall)
        )
        for wall in loop
    ]
    while len(facades) > 4:
        joins = [_join(facades, i) for i in range(len(facades))]
        ranked = sorted((join[0], i) for i, join in enumerate(joins) if join)
        if not ranked:
            break
        # Joins of like cost are made together, so that a long outline takes few passes.
        chosen: set[int] = set()
        for stray, i in ranked:
            is_free = chosen.isdisjoint({(i + 1) % len(facades), (i - 1) % len(facades)})
            if is_free and stray <= 2 * ranked[0][0] + 1e-9 and len(facades) - len(chosen) > 4:
                chosen.add(i)
        facades = [
            join[1] if join and i in chosen else facades[i]
            for i, join in enumerate(joins)
            if (i + 1) % len(facades) not in chosen
        ]
    return facades


def _join(facades: list[Facade], index: int) -> tuple[float, Facade] | None:
    """The facade at `index` joined to the one before, and how far that strays from its chord."""
    before, first, second = facades[index - 2], facades[index - 1], facades[index]
    after = facades[(index + 1) % len(facades)]
    corners, run = first.corners + second.corners[1:], max(first.run, second.run)
    start, *between, end = corners
    stray = max([distance_to_segment(corner, start, end) for corner in between])
    allowed = max(NOISE * run, STEP * min(run, before.length, after.length))
    if stray > min(allowed, BEND * math.dist(start, end)):
        return None
    return stray, Facade(first.walls + second.walls, corners, run)
