"""An outline as an architect reads it: bends, chamfers and small steps are no corners."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..footprint.walls import Wall
from ..planar import Point, distance_to_segment

BEND = 0.12  # of its length: how far a front may stray from its chord
STEP = 0.3  # of the roof's half-width, and of the fronts on either side
NOISE = 0.05  # of the roof's half-width: a stray that is always overlooked


@dataclass(frozen=True)
class Front:
    """Consecutive walls that read as one."""

    walls: list[Wall]
    corners: list[Point]
    run: float  # how far inward the hip roof's faces over them reach

    @property
    def length(self) -> float:
        return math.dist(self.corners[0], self.corners[-1])

    @property
    def edges(self) -> list[int]:
        return [side.edge for wall in self.walls for side in wall]

    def turn_to(self, other: Front) -> float:
        """In degrees; positive at a convex corner."""
        first, second = (complex(*f.corners[-1]) - complex(*f.corners[0]) for f in (self, other))
        ratio = second / first
        return math.degrees(math.atan2(ratio.imag, ratio.real))


def fronts_of(loop: list[Wall], points: list[Point], runs: list[float]) -> list[Front]:
    """Join neighbours, the straightest first, for as long as any may be joined."""
    fronts = [
        Front(
            [wall], [points[wall[0].tail], points[wall[-1].head]], max(runs[s.edge] for s in wall)
        )
        for wall in loop
    ]
    while True:
        joins = [_join(fronts, i) for i in range(len(fronts))]
        ranked = sorted((join[0], i) for i, join in enumerate(joins) if join)
        if not ranked or len(fronts) < 5:
            return fronts
        # Joins of like cost are made together, so that a long outline takes few passes.
        chosen: set[int] = set()
        for stray, i in ranked:
            is_free = chosen.isdisjoint({(i + 1) % len(fronts), (i - 1) % len(fronts)})
            if is_free and stray <= 2 * ranked[0][0] + 1e-9 and len(fronts) - len(chosen) > 4:
                chosen.add(i)
        fronts = [
            join[1] if join and i in chosen else fronts[i]
            for i, join in enumerate(joins)
            if (i + 1) % len(fronts) not in chosen
        ]


def _join(fronts: list[Front], index: int) -> tuple[float, Front] | None:
    """The front at `index` joined to the one before, and how far that strays from its chord."""
    before, first, second, after = (fronts[(index + i) % len(fronts)] for i in (-2, -1, 0, 1))
    corners = first.corners + second.corners[1:]
    front = Front(first.walls + second.walls, corners, max(first.run, second.run))
    stray = max(distance_to_segment(corner, corners[0], corners[-1]) for corner in corners[1:-1])
    allowed = max(NOISE * front.run, STEP * min(front.run, before.length, after.length))
    return (stray, front) if stray <= min(allowed, BEND * front.length) else None
