"""Cheng and Vigneron's extension to holes (section 5): cut every cycle of the skeleton.

Each hole is linked to what lies straight above its top, which joins all the loops in a tree. A scan
in floats picks the slabs that can matter to a link, in place of the paper's segment tree.
"""

from collections.abc import Sequence

import numpy as np

from ..exact import Plane
from ..tolerances import ROUNDING
from ..wavefront.frame import UNIT
from .canonical import ridge_points
from .cells import Cell, Piece, RidgePoint, arcs_crossed, subdivide
from .collisions import Collision
from .lines import RISE, SHIFT, bisector, cut
from .local import local_face, section
from .planes import Planes, is_reflex
from .slab import GROUND, Slab


def is_hole(planes: Planes, loop: list[Slab]) -> bool:
    ends = (planes.ends[slab.index] for slab in loop)
    return sum(tail[0] * head[1] - tail[1] * head[0] for tail, head in ends) < 0


def tree_cells(planes: Planes, events: Sequence[Collision]) -> list[Cell]:
    """A canonical partition with a tree of the skeleton in each cell (Lemma 10)."""
    found: list[RidgePoint] = []
    scan, crosses_a_valley = _Scan(planes), False
    for loop in (loop for loop in planes.loops if is_hole(planes, loop)):
        plane, low, high = scan.link(loop)
        chain = section(plane, scan.slabs_over(-plane.c, low, high), (low, high))
        for _, point, is_valley in arcs_crossed(plane, chain):
            (one, _), (two, _) = point
            if not is_valley:
                found.append(point)
            elif abs(one.floors.index(two) - one.floors.index(GROUND)) > 1:
                crosses_a_valley = True
    if crosses_a_valley:
        # A launched valley can be part of a cycle, and has no descents. Cut the ridges round it.
        walls = (wall for event in events for m in event.motorcycles for wall in m.walls)
        for slab in dict.fromkeys(walls):
            found += ridge_points(slab, local_face(slab, planes.slabs))
    return subdivide([[Piece(slab) for slab in loop] for loop in planes.loops], found)


class _Scan:
    def __init__(self, planes: Planes) -> None:
        self.planes = planes
        slabs, scale = planes.slabs, RISE * UNIT
        self.a, self.b, self.c = np.array([(s.a / RISE, s.b / RISE, s.c / scale) for s in slabs]).T
        spans = [[(s.breaks[end] >> SHIFT) / scale for s in slabs] for end in (0, -1)]
        self.low, self.high = np.array(spans)
        self.tails, self.heads = np.array([(t[0] / UNIT, h[0] / UNIT) for t, h in planes.ends]).T

    def link(self, hole: list[Slab]) -> tuple[Plane, int, int]:
        """A line that heads up from beside the hole's top, and the keys of the link on it."""
        ends, slabs = self.planes.ends, self.planes.slabs
        corners = (pair for pair in zip([hole[-1], *hole], hole) if is_reflex(*pair))
        inn, out = max(corners, key=lambda pair: ends[pair[1].index][0][1])
        start = inn if inn.b > out.b else out
        top, far = ends[start.index][:: 1 if start is out else -1]
        x = top[0] + ((far[0] - top[0]) >> 30)
        plane = Plane(-1, 0, -x)

        def key(slab: Slab) -> int:
            return cut(plane, (-1, 0, -x), bisector(slab, GROUND))[0]

        at = x / UNIT
        near = np.flatnonzero((self.heads - ROUNDING < at) & (at < self.tails + ROUNDING))
        above = (key(slabs[i]) for i in near.tolist() if ends[i][1][0] <= x < ends[i][0][0])
        low = key(start)
        return plane, low, min(high for high in above if high > low)

    def slabs_over(self, x: int, low: int, high: int) -> list[Slab]:
        """The roof over a link is no higher than half its length."""
        ys = np.array([[(low >> SHIFT) / UNIT], [(high >> SHIFT) / UNIT]])
        heights = self.a * (x / UNIT) + self.b * ys - self.c
        keys = self.b * (x / UNIT) - self.a * ys
        near = (heights.min(axis=0) < np.ptp(ys) / 2 + ROUNDING) & (heights.max(axis=0) > -ROUNDING)
        near &= (keys.min(axis=0) < self.high + ROUNDING) & (keys.max(axis=0) > self.low - ROUNDING)
        return [self.planes.slabs[index] for index in np.flatnonzero(near).tolist()]
