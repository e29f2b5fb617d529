"""Geometric hashing: the cells of a uniform grid that a ray or a wall passes through."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..exact import Plane
from .motorcycle import Wall

OUTSIDE = -1  # one cell for all that lies beyond the grid
FEW = 40  # for fewer things than this, that one cell is quicker than any grid

Leg = tuple[list[int], Plane | None]  # cells, and the line on which the next leg begins


class Grid:
    """About √n × √n cells over n points."""

    def __init__(self, points: Sequence[tuple[int, int]]) -> None:
        self.count = math.isqrt(len(points)) if len(points) >= FEW else 0
        if self.count:
            xs, ys = zip(*points)
            self.origin = min(xs), min(ys)
            self.size = max(max(xs) - min(xs), max(ys) - min(ys)) // self.count + 1

    def legs(self, line: Plane, start: tuple[int, int]) -> Iterator[Leg]:
        """The ray from `start`, rounded down, along `line`: one column or one row at a time."""
        if self.count:
            axis = int(abs(line.a) > abs(line.b))
            along, across = (line.b, line.a) if axis else (line.a, line.b)
            step = 1 if (line.b, -line.a)[axis] > 0 else -1
            column = self._index(start[axis], axis)
            row = self._index(start[1 - axis], 1 - axis)
            while 0 <= column + (step > 0) <= self.count:
                border = self.origin[axis] + (column + (step > 0)) * self.size
                last = self._index((line.c - along * border) // across, 1 - axis)
                rows = range(min(row, last), max(row, last) + 1)
                cells = [self._cell(r, column) if axis else self._cell(column, r) for r in rows]
                yield cells, Plane(1 - axis, axis, border)
                column, row = column + step, last
        yield [OUTSIDE], None

    def cells(self, wall: Wall) -> Iterator[int]:
        for cells, border in self.legs(wall, wall.tail):
            yield from cells
            if border is not None:
                tail, head = (border.a * x + border.b * y for x, y in (wall.tail, wall.head))
                if (head < border.c) if tail < head else (head >= border.c):
                    return

    def _index(self, value: int, axis: int) -> int:
        return max(-1, min(self.count, (value - self.origin[axis]) // self.size))

    def _cell(self, column: int, row: int) -> int:
        inside = 0 <= column < self.count and 0 <= row < self.count
        return column * self.count + row if inside else OUTSIDE
