"""A filter in floats: which of the segments in a cell might touch a new one.

It only spares exact tests. A pair is dropped if one lies wholly on one side of the other's line, by
a margin that rounding cannot reach.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays.dtypes import Floats
from ..exact import GridPoint
from ..tolerances import ROUNDING
from .motorcycle import Motorcycle, RigidWall

FAR = 16  # extents from the origin; what goes farther is drawn as a ray
CROWD = 96  # strokes in a cell, from which numpy is quicker than a loop

# The tail (x, y); the head (x, y, 1), or the direction (x, y, 0) of a ray; the line (a, b, c);
# and a number that parallel rays share, NaN for a segment.
Stroke = tuple[float, float, float, float, float, float, float, float, float]
UNKNOWN: Stroke = (0, 0, 0, 0, 0, 0, 0, 0, math.nan)  # touches everything
NO_TABLE: Floats = np.empty((0, 0))


class StrokeMaker:
    """Draws strokes in units of the points' extent."""

    def __init__(self, points: Sequence[GridPoint]) -> None:
        xs, ys = zip(*points)
        self.left, self.low = min(xs), min(ys)
        self.extent: int = max(max(xs) - self.left, max(ys) - self.low, 1)
        self.directions: dict[GridPoint, int] = {}

    def wall(self, wall: RigidWall) -> Stroke:
        (x0, y0), (x1, y1), extent = wall.tail, wall.head, self.extent
        size = max(abs(wall.a), abs(wall.b))
        a, b = wall.a / size, wall.b / size
        x, y = (x0 - self.left) / extent, (y0 - self.low) / extent
        far_x, far_y = (x1 - self.left) / extent, (y1 - self.low) / extent
        return x, y, far_x, far_y, 1.0, a, b, a * x + b * y, math.nan

    def leg(self, ray: Motorcycle, begin: int, end: int | None) -> Stroke:
        tail = self._place(ray, begin) or self._place(ray, ray.start[0] // ray.start[1])
        if tail is None:
            return UNKNOWN
        (x, y), size = tail, max(abs(ray.vx), abs(ray.vy))
        a, b = -ray.vy / size, ray.vx / size
        if end is not None and (head := self._place(ray, end)):
            return x, y, head[0], head[1], 1.0, a, b, a * x + b * y, math.nan
        direction = self.directions.setdefault(ray.direction(), len(self.directions))
        return x, y, b, -a, 0.0, a, b, a * x + b * y, direction

    def _place(self, ray: Motorcycle, tick: int) -> tuple[float, float] | None:
        d = ray.d
        x, y = ray.x + ray.vx * tick - self.left * d, ray.y + ray.vy * tick - self.low * d
        d *= self.extent
        return (x / d, y / d) if abs(x) + abs(y) < FAR * d else None


class CellContents:
    """The walls and the legs in one cell."""

    __slots__ = ("items", "strokes", "table", "tabled")

    def __init__(self) -> None:
        self.items: list[Motorcycle | RigidWall] = []
        self.strokes: list[Stroke] = []
        self.table = NO_TABLE  # the first `tabled` strokes, one a column
        self.tabled = 0

    def add(self, item: Motorcycle | RigidWall, stroke: Stroke) -> None:
        self.items.append(item)
        self.strokes.append(stroke)

    def redraw(self, item: Motorcycle, stroke: Stroke) -> None:
        """Change the item's last stroke here."""
        index = len(self.items) - 1 - self.items[::-1].index(item)
        self.strokes[index] = stroke
        if index < self.tabled:
            self.table[:, index] = stroke

    def remove(self, item: Motorcycle) -> None:
        index = self.items.index(item)
        for column in (self.items, self.strokes):
            del column[index]
        self.tabled = min(self.tabled, index)

    def near(self, stroke: Stroke) -> list[Motorcycle | RigidWall]:
        """All that touch the stroke, and a few that do not."""
        if len(self.items) >= CROWD:
            return self._near_in_crowd(stroke)
        px, py, qx, qy, qh, pa, pb, pc, _ = stroke
        found, above, below = [], ROUNDING, -ROUNDING
        for item, (x, y, far_x, far_y, h, a, b, c, _) in zip(self.items, self.strokes):
            tail, head = pa * x + pb * y - pc, pa * far_x + pb * far_y - pc * h
            if (tail > above and head > above) or (tail < below and head < below):
                continue
            tail, head = a * px + b * py - c, a * qx + b * qy - c * qh
            if not ((tail > above and head > above) or (tail < below and head < below)):
                found.append(item)
        return found

    def _near_in_crowd(self, stroke: Stroke) -> list[Motorcycle | RigidWall]:
        count = len(self.items)
        if self.table.shape[1] < count:
            self.table, self.tabled = np.empty((len(stroke), 2 * count)), 0
        if self.tabled < count:
            self.table[:, self.tabled : count] = np.transpose(self.strokes[self.tabled :])
            self.tabled = count
        px, py, qx, qy, qh, pa, pb, pc, heading = stroke
        x, y, far_x, far_y, h, a, b, c, headings = self.table[:, :count]
        tail, head = pa * x + pb * y - pc, pa * far_x + pb * far_y - pc * h
        if not qh:  # rays that are parallel stay on the side where they begin
            head = np.where(headings == heading, tail, head)
        near = (np.minimum(tail, head) <= ROUNDING) & (np.maximum(tail, head) >= -ROUNDING)
        tail, head = a * px + b * py - c, a * qx + b * qy - c * qh
        near &= (np.minimum(tail, head) <= ROUNDING) & (np.maximum(tail, head) >= -ROUNDING)
        return [self.items[index] for index in np.flatnonzero(near).tolist()]
