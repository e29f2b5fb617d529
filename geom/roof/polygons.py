"""Turn a face's sides into simple polygons, cutting it open where it surrounds a hole."""

import math

import numpy as np

from ..arrays.dtypes import Indices
from ..planar.predicates import Point, area, crossing
from ..planar.proximity import close_pairs
from ..planar.rings import MeshSide, rings_of, simple_rings, trace_rings
from ..tolerances import REACH
from ..weld.side_mesh import SideMesh

UP = complex(0.13, 0.99)  # askew, so that a level side still has an upper end


def polygons_of(mesh: SideMesh, face: int, reach: float) -> list[list[int]] | None:
    """Simple, counter-clockwise polygons that make up the face; None if it crosses itself."""
    if face in mesh.clear:
        return [mesh.clear[face]]
    sides, flat = mesh.sides[face], mesh.flat(face)
    # The usual face passes no node twice and has no hole, and so has no choices to make.
    loops = rings_of(dict(iter(sides))) if len(flat) == len(sides) else []
    if loops and _are_simple(loops, flat):
        return loops
    loops = cut_open(list(sides), flat, reach)
    return loops if _are_simple(loops, flat) else None


def _are_simple(loops: list[list[int]], flat: dict[int, Point]) -> bool:
    for loop in loops:
        points = [flat[node] for node in loop]
        if not (_is_star(points) or _is_simple(points)):
            return False
    return True


def _is_star(loop: list[Point]) -> bool:
    """Whether it goes once round a point, always counter-clockwise; then it is simple."""
    (ax, ay), (bx, by), (cx, cy) = loop[0], loop[len(loop) // 3], loop[2 * len(loop) // 3]
    x, y = (ax + bx + cx) / 3, (ay + by + cy) / 3
    last_x, last_y, rounds = loop[-1][0] - x, loop[-1][1] - y, 0
    for node_x, node_y in loop:
        ray_x, ray_y = node_x - x, node_y - y
        if last_x * ray_y <= last_y * ray_x:
            return False
        if last_y < 0 <= ray_y:
            rounds += 1
        last_x, last_y = ray_x, ray_y
    return rounds == 1


def _is_simple(loop: list[Point]) -> bool:
    if len(set(loop)) < len(loop) or area(loop) <= 0:
        return False
    sides = [(loop[i - 1], loop[i]) for i in range(len(loop))]
    return len(loop) == 3 or not any(
        1 < abs(i - j) < len(loop) - 1 and crossing(*sides[i], *sides[j])
        for i, j in close_pairs(sides, 0.0)
    )


def cut_open(sides: list[MeshSide], flat: dict[int, Point], reach: float) -> list[list[int]]:
    """The rings that the sides form, cut so that none is a hole."""
    loops = trace_rings(sides, flat)
    parts = ([loop[i] for i in part] for loop in loops for part in simple_rings(loop))
    holes = [part for part in parts if area([flat[node] for node in part]) < 0]
    if not holes:
        return loops
    # A cut upward from the top of each hole and one downward from its bottom leave no ring.
    cutter = _Cutter(sides, flat, reach)
    for hole in holes:
        cutter.cut(hole, UP)
        cutter.cut(hole, -UP)
    return trace_rings(cutter.sides, flat)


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
        if ((along > 0) & (along < length) & (abs(off) < self.reach / REACH)).any():
            return False
        a, b = self.ends[off[self.ends[:, 0]] * off[self.ends[:, 1]] < 0].T
        cuts = along[a] + (along[b] - along[a]) * off[a] / (off[a] - off[b])
        return not ((cuts > 0) & (cuts < length)).any()
