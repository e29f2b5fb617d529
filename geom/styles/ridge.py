"""The main ridge of a draft, and the two walls whose slopes meet in it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..footprint.walls import Footprint, typical_edge
from ..planar.headings import along, heading_of, rounded, unit
from ..roof.mesh import Roof

SAME_WAY = math.cos(math.radians(45))  # a wall turned less from a direction faces that way


class BodyWall(NamedTuple):
    """In the caller's coordinates, with the footprint on its left."""

    tail: complex
    head: complex
    edge: int  # that it stands for
    edges: tuple[int, ...]  # all of its own

    @property
    def length(self) -> float:
        return abs(self.head - self.tail)

    @property
    def heading(self) -> complex:
        return (self.head - self.tail) / self.length

    @property
    def facing(self) -> complex:
        """Its outward normal."""
        return self.heading * -1j


class MainRidge(NamedTuple):
    middle: complex
    height: float  # in the middle
    walls: tuple[BodyWall, BodyWall]

    def run(self, wall: BodyWall) -> float:
        """How far the middle is inside that wall."""
        return float(along(wall.tail - self.middle, wall.facing))


def body_walls(footprint: Footprint) -> list[list[BodyWall]]:
    """Loop by loop, the outline first."""
    points, corners = footprint.outline.points, footprint.outline.corners
    return [
        [
            BodyWall(
                complex(*corners[wall[0].tail]),
                complex(*corners[wall[-1].head]),
                typical_edge(wall, points),
                tuple(side.edge for side in wall),
            )
            for wall in loop
        ]
        for loop in sorted(footprint.loops, key=lambda loop: min(wall[0].edge for wall in loop))
    ]


def main_ridge(
    draft: Roof, loops: list[list[BodyWall]], weights: Sequence[float], direction: float | None
) -> MainRidge | None:
    """The one with the most roof under it. One whose slopes fall in `direction` comes first."""
    sloping = {e: wall for loop in loops for wall in loop for e in wall.edges if weights[e]}
    wall_at = {
        (face[i - 1], face[i]): sloping[edge]
        for face, edge in zip(draft.faces, draft.face_edges.tolist())
        if edge in sloping
        for i in range(len(face))
    }
    vertices, fall = draft.vertices.tolist(), 0 if direction is None else heading_of(direction)
    ridges = []
    for (a, b), wall in wall_at.items():
        other = wall_at.get((b, a))
        if a < b and other and along(wall.facing, other.facing) < -SAME_WAY:
            start, end = complex(*vertices[a][:2]), complex(*vertices[b][:2])
            height = (vertices[a][2] + vertices[b][2]) / 2
            if size := abs(end - start) * height:
                is_asked = abs(along(wall.facing, fall)) > SAME_WAY
                eastward = round(abs(unit(end - start).real), 4)  # decides between equal wings
                ridge = MainRidge((start + end) / 2, height, (wall, other))
                ridges.append(((is_asked, rounded(size), eastward), ridge))
    return max(ridges, key=lambda pair: pair[0])[1] if ridges else None
