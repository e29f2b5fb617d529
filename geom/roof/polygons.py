"""Turn a face's sides into simple polygons, cutting it open where it surrounds a hole."""

from __future__ import annotations

import math
from collections.abc import Collection

import numpy as np

from ..arrays.dtypes import Indices
from ..planar.predicates import Point, area, crossing
from ..planar.proximity import close_pairs
from ..planar.rings import MeshSide, trace_loops
from ..weld.side_mesh import SideMesh

UP = complex(0.13, 0.99)  # askew, so that a level side still has an upper end


def polygons_of(mesh: SideMesh, face: int, reach: float) -> list[list[int]] | None:
    """Simple, counter-clockwise polygons that make up the face; None if it is tangled."""
    if face in mesh.clear:
        return [mesh.clear[face]]
    loop, flat = _one_loop(mesh.sides[face]), mesh.flat(face)
    if loop is not None and _is_fan([flat[node] for node in loop]):
        return [loop]
    loops = [loop] if loop is not None else _cut_open(list(mesh.sides[face]), flat, reach)
    return loops if all(_is_simple([flat[node] for node in loop]) for loop in loops) else None


def _one_loop(sides: Collection[MeshSide]) -> list[int] | None:
    """The usual face: one loop, which passes no node twice."""
    following = dict(iter(sides))
    if not 3 <= len(following) == len(sides):
        return None
    loop = [first := next(iter(following))]
    while (node := following[loop[-1]]) != first:
        loop.append(node)
    return loop if len(loop) == len(sides) else None


def _is_fan(loop: list[Point]) -> bool:
    """Whether its first corner sees all of it, left of the first side; then it is simple."""
    x, y = loop[0]
    first_x, first_y = last_x, last_y = loop[1][0] - x, loop[1][1] - y
    for node_x, node_y in loop[2:]:
        ray_x, ray_y = node_x - x, node_y - y
        if last_x * ray_y <= last_y * ray_x or first_x * ray_y <= first_y * ray_x:
            return False
        last_x, last_y = ray_x, ray_y
    return True


def _is_simple(loop: list[Point]) -> bool:
    if len(set(loop)) < len(loop) or area(loop) <= 0:
        return False
    sides = [(loop[i - 1], loop[i]) for i in range(len(loop))]
    return len(loop) == 3 or not any(
        1 < abs(i - j) < len(loop) - 1 and crossing(*sides[i], *sides[j])
        for i, j in close_pairs(sides, 0.0)
    )


def _cut_open(sides: list[MeshSide], flat: dict[int, Point], reach: float) -> list[list[int]]:
    loops = trace_loops(sides, flat)
    holes = [c for loop in loops for c in _cycles(loop) if area([flat[n] for n in c]) < 0]
    if not holes:
        return loops
    # A cut upward from the top of each hole and one downward from its bottom leave no ring.
    cutter = _Cutter(sides, flat, reach)
    for hole in holes:
        cutter.cut(hole, UP)
        cutter.cut(hole, -UP)
    return trace_loops(cutter.sides, flat)


def _cycles(loop: list[int]) -> list[list[int]]:
    """The loop taken apart at the nodes that it visits twice."""
    cycles: list[list[int]] = []
    path: dict[int, None] = {}
    for node in [*loop, loop[0]]:
        if node in path:
            cycle: list[int] = []
            while node in path:
                cycle.append(path.popitem()[0])
            cycles.append(cycle[::-1])
        path[node] = None
    return cycles


class _Cutter:
    def __init__(self, sides: list[MeshSide], flat: dict[int, Point], reach: float) -> None:
        self.sides, self.reach = list(sides), reach
        self.nodes = list(flat)
        self.row = {node: row for row, node in enumerate(flat)}
        self.places = np.array([complex(*point) for point in flat.values()])
        self.ends = np.array([(self.row[tail], self.row[head]) for tail, head in sides])

    def cut(self, hole: list[int], up: complex) -> None:
        """Join the hole's highest node to the nearest higher one that it sees."""
        heights = (self.places * up.conjugate()).real
        start = max((self.row[node] for node in hole), key=lambda row: heights[row])
        is_higher = heights > heights[start]
        sides = self.ends[(self.ends == start).any(axis=1)]
        if is_higher[sides].any() or not self._opens_to(start, sides, up):
            return  # the hole hangs on another ring there
        higher = np.flatnonzero(is_higher)
        for end in higher[np.argsort(abs(self.places[higher] - self.places[start]), kind="stable")]:
            if self._sees(start, end):
                a, b = self.nodes[start], self.nodes[end]
                self.sides += [(a, b), (b, a)]
                self.ends = np.concatenate([self.ends, [(start, end), (end, start)]])
                return

    def _opens_to(self, start: int, sides: Indices, up: complex) -> bool:
        """Whether the face lies that way from the node: the next side clockwise then leaves it."""
        rays = self.places[sides.sum(axis=1) - start] - self.places[start]
        turns = np.angle(up / rays) % math.tau
        return bool((sides[turns == turns.min(), 0] == start).any())

    def _sees(self, start: int, end: int) -> bool:
        step = self.places[end] - self.places[start]
        length = abs(step)
        local = (self.places - self.places[start]) * (length / step)
        local[[start, end]] = 0, length
        along, off = local.real, local.imag
        if ((along > 0) & (along < length) & (abs(off) < self.reach / 4)).any():
            return False
        a, b = self.ends[off[self.ends[:, 0]] * off[self.ends[:, 1]] < 0].T
        cuts = along[a] + (along[b] - along[a]) * off[a] / (off[a] - off[b])
        return not ((cuts > 0) & (cuts < length)).any()
