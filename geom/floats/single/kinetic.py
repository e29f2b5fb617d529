"""The parts of a wavefront in floats: walls, and the corners between them."""

from __future__ import annotations

import math

from ...tolerances import BAND, PARALLEL, RIDGE, TURNED
from ...wavefront.raw_skeleton import Node

Face = tuple[int, ...]  # its nodes, from the start of its eave


class Declined(Exception):
    """The footprint is too near a tie for floats, and is left to the exact engine."""


class Misaligned(Declined):
    """Two walls have met that are nearly in line, but not nearly enough to go on side by side."""


class MovingWall:
    """The line `nx·x + ny·y = offset + weight·t`, and the face that it sweeps."""

    __slots__ = ("edge", "following", "nx", "ny", "offset", "runs", "start", "stretch", "weight")

    def __init__(
        self, edge: int, start: int, nx: float, ny: float, offset: float, weight: float
    ) -> None:
        self.edge, self.start = edge, start  # of the input; `start` is the corner it begins at
        self.nx, self.ny, self.offset, self.weight = nx, ny, offset, weight
        self.stretch = math.sqrt(1 + weight * weight)  # the face's length for a unit of height
        self.following: dict[int, int] = {}  # for each node of its face the next one
        self.runs: list[MovingCorner] = []  # every corner that has begun a stretch of its front

    def turn_to(self, other: MovingWall) -> tuple[float, float]:
        """The sine and the cosine of the turn to the left."""
        return self.nx * other.ny - self.ny * other.nx, self.nx * other.nx + self.ny * other.ny

    def is_in_line(self, other: MovingWall, angle: float) -> bool:
        sine, cosine = self.turn_to(other)
        return abs(sine) <= angle and cosine > 0

    def keeps_pace_with(self, other: MovingWall) -> bool:
        """Whether they head the same way at the same speed."""
        return self.weight == other.weight and self.is_in_line(other, (1 - BAND) * PARALLEL)


class MovingCorner:
    """Where the fronts of `inn` and `out` meet. It left `node`, at (x, y), at time t."""

    __slots__ = (
        "after", "before", "inn", "is_live", "node", "out", "rank", "seam", "t",
        "vx", "vy", "x", "y",
    )  # fmt: skip
    before: MovingCorner
    after: MovingCorner

    def __init__(self, inn: MovingWall, out: MovingWall, node: int, place: Node, rank: int) -> None:
        self.inn, self.out, self.node, self.is_live = inn, out, node, True
        self.x, self.y, self.t = place
        self.rank = rank  # the older corner's event goes first, as it does in lock step
        self.seam: MovingWall | None = None  # its upright plane, if its walls are in line
        nx, ny, weight = inn.nx, inn.ny, inn.weight
        sine, cosine = nx * out.ny - ny * out.nx, nx * out.nx + ny * out.ny
        if cosine < 0:
            slide = (weight * cosine - out.weight) / (RIDGE if abs(sine) < RIDGE else sine)
        elif weight == out.weight:
            slide = -weight * sine / (1 + cosine)
        elif abs(sine) > TURNED:
            slide = (weight * cosine - out.weight) / sine
        else:
            raise Declined
        self.vx, self.vy = weight * nx + slide * ny, weight * ny - slide * nx
        out.runs.append(self)

    def is_reflex(self) -> bool:
        return self.inn.nx * self.out.ny - self.inn.ny * self.out.nx < -RIDGE

    def along(self, wall: MovingWall, time: float) -> float:
        """Its position in the direction in which the wall heads."""
        age = time - self.t if time > self.t else 0.0
        return (self.x + self.vx * age) * wall.ny - (self.y + self.vy * age) * wall.nx

    def distance(self, place: Node) -> float:
        """From a point, at the time that is its height."""
        x, y, age = place[0] - self.x, place[1] - self.y, place[2] - self.t
        return math.hypot(self.vx * age - x, self.vy * age - y)

    def meets(self, wall: MovingWall) -> Node:
        gap = wall.nx * self.x + wall.ny * self.y - wall.offset - wall.weight * self.t
        rate = wall.weight - wall.nx * self.vx - wall.ny * self.vy
        if rate == 0:
            raise Declined
        age = gap / rate
        return self.x + self.vx * age, self.y + self.vy * age, self.t + age
