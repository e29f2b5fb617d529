"""Huber and Held's geometric hashing: a uniform grid."""

import math
from collections.abc import Iterator, Sequence

from ...exact import GridPoint, MovingPoint, Time
from .partition import Leg


class Grid:
    """About √n × √n cells over n points. The outermost reach to infinity."""

    def __init__(self, points: Sequence[GridPoint]) -> None:
        self.count = math.isqrt(len(points))
        xs, ys = zip(*points)
        self.origin = min(xs), min(ys)
        self.size = max(max(xs) - min(xs), max(ys) - min(ys)) // self.count + 1

    def legs(self, ray: MovingPoint, start: Time) -> Iterator[Leg]:
        count, begin = self.count, start[0] // start[1]
        column, columns = self._borders(ray.x, ray.vx, ray.d, start, self.origin[0])
        row, rows = self._borders(ray.y, ray.vy, ray.d, start, self.origin[1])
        cell, across, up = column * count + row, count if ray.vx > 0 else -count, _sign(ray.vy)
        next_column, next_row = next(columns, None), next(rows, None)
        while True:
            if next_column is not None and (next_row is None or next_column <= next_row):
                yield cell, begin, next_column + 1
                if next_column == next_row:  # at a corner it may touch either neighbour
                    yield cell + up, next_column, next_column + 1
                cell, begin, next_column = cell + across, next_column, next(columns, None)
            elif next_row is not None:
                yield cell, begin, next_row + 1
                cell, begin, next_row = cell + up, next_row, next(rows, None)
            else:
                yield cell, begin, None
                return

    def _borders(
        self, x: int, speed: int, d: int, start: Time, origin: int
    ) -> tuple[int, Iterator[int]]:
        """Along one axis: the first index, and the ticks at which it changes."""
        place = (x * start[1] + speed * start[0]) // (d * start[1])
        index = max(0, min(self.count - 1, (place - origin) // self.size))
        ahead = range(index + 1, self.count) if speed > 0 else range(index if speed else 0, 0, -1)
        return index, (((origin + border * self.size) * d - x) // speed for border in ahead)


def _sign(value: int) -> int:
    return 1 if value > 0 else -1
