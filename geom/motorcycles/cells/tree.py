"""A k-d tree: a grid whose cells shrink where the points crowd."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from ...exact import GridPoint, MovingPoint, Time
from .partition import Leg

LEAF = 16  # points in a cell: a switch costs as much as some forty tests in floats

Node = int | tuple[int, int, "Node", "Node"]  # a cell, or an axis, a border, below and above it


class Tree:
    """Cuts at the median of the wider axis. The outermost cells reach to infinity."""

    def __init__(self, points: Sequence[GridPoint]) -> None:
        self.cells = 0
        self.root = self._divide(list(set(points)))

    def _divide(self, points: list[GridPoint]) -> Node:
        if len(points) <= LEAF:
            self.cells += 1
            return self.cells
        xs, ys = zip(*points[:: len(points) // LEAF])
        axis = int(max(ys) - min(ys) > max(xs) - min(xs))
        points.sort(key=itemgetter(axis))
        half = len(points) // 2
        border = (points[half - 1][axis] + points[half][axis]) // 2
        return axis, border, self._divide(points[:half]), self._divide(points[half:])

    def legs(self, ray: MovingPoint, start: Time) -> Iterator[Leg]:
        d, axes = ray.d, ((ray.x, ray.vx), (ray.y, ray.vy))
        stack: list[tuple[Node, int, int | None]] = [(self.root, start[0] // start[1], None)]
        while stack:
            node, begin, end = stack.pop()
            while not isinstance(node, int):
                axis, border, near, far = node
                place, speed = axes[axis]
                if not speed:
                    node = near if place < border * d else far
                    continue
                if speed < 0:
                    near, far = far, near
                tick = (border * d - place) // speed
                if tick < begin:
                    node = far
                    continue
                if end is None or tick < end:
                    stack.append((far, tick, end))
                    end = tick + 1
                node = near
            yield node, begin, end
