"""A footprint's walls as exact planes, for the footprints whose roof is an envelope."""

import math
from itertools import pairwise

from ..errors import FootprintError
from ..exact import GridPoint
from ..footprint.walls import Footprint, typical_edge
from ..planar.predicates import Point, left_normal
from ..tolerances import PARTING, STRAIGHT
from ..wavefront.frame import Frame
from ..wavefront.raw_skeleton import Slope
from .lines import RISE, meet
from .slab import GROUND, Slab

REMEDY = 'use method="wavefront"'


class Planes:
    """One slab a wall, as yet without valleys. Heights are multiplied by the greatest weight."""

    def __init__(self, footprint: Footprint, max_height: float | None, seed: int) -> None:
        self.footprint, self.frame = footprint, Frame(footprint, max_height)
        self.frame.random.seed(seed)
        self.walls = [wall for loop in footprint.loops for wall in loop]
        self.slopes = [self._slope(index) for index in range(len(self.walls))]
        weights = {slope.weight or self.frame.gable for slope in self.slopes}
        self.fastest = max(weights)
        self.has_one_pitch = len(weights) == 1 and self.slopes[0].weight > 0
        self.slabs: list[Slab] = []
        self.loops: list[list[Slab]] = []
        self.ends: list[tuple[GridPoint, GridPoint]] = []
        for loop in footprint.loops:
            first = len(self.slabs)
            self._add_loop(range(first, first + len(loop)))
            self.loops.append(self.slabs[first:])
        self.corners = [pair for loop in self.loops for pair in pairwise([*loop, loop[0]])]
        if not self.has_one_pitch:
            self._insist_on_convex()

    def refusal(self, cause: str, slab: Slab) -> FootprintError:
        outline, side = self.footprint.outline, self.walls[slab.index][0]
        return outline.refusal(cause, REMEDY, outline.points[side.tail], [side.edge])

    def _slope(self, index: int) -> Slope:
        wall, outline = self.walls[index], self.footprint.outline
        edge, start = typical_edge(wall, outline.points), outline.points[wall[0].tail]
        profile = self.footprint.profiles[edge]
        if profile[1:]:
            cause = "a wall that changes pitch with height has no slab"
            raise outline.refusal(cause, REMEDY, start, [edge])
        normal = left_normal(start, outline.points[wall[-1].head])
        return Slope(index, edge, normal, _dot(normal, start), profile[0][1])

    def _add_loop(self, indices: range) -> None:
        points, places = self.footprint.outline.points, []
        for before, index in pairwise([indices[-1], *indices]):
            # Loops that touch are parted by moving every corner inward.
            (px, py), (qx, qy) = self.slopes[before].normal, self.slopes[index].normal
            step = PARTING * self.footprint.is_pinched / (1 + px * qx + py * qy + PARTING)
            shift = (px + qx) * step, (py + qy) * step
            places.append(self.frame.point(points[self.walls[index][0].tail], shift))
        for index, (tail, head) in zip(indices, pairwise([*places, places[0]])):
            a, b = tail[1] - head[1], head[0] - tail[0]
            n, d = (
                (self.slopes[index].weight or self.frame.gable) / self.fastest
            ).as_integer_ratio()
            length = math.isqrt((a * a + b * b) * RISE * RISE) * n
            a, b = a * RISE * RISE * d // length, b * RISE * RISE * d // length
            self.slabs.append(Slab(index, a, b, a * tail[0] + b * tail[1]))
            self.ends.append((tail, head))
        slabs = self.slabs[indices.start :]
        for before, slab, after in zip([slabs[-1], *slabs], slabs, [*slabs[1:], slabs[0]]):
            slab.floors = [GROUND]
            slab.breaks = [meet(slab, other, GROUND)[0] for other in (before, after)]

    def _insist_on_convex(self) -> None:
        for inn, out in self.corners:
            p, q = self.slopes[inn.index], self.slopes[out.index]
            steps = p.weight != q.weight and _dot(p.normal, q.normal) > math.cos(STRAIGHT)
            if steps or is_reflex(inn, out) or self.loops[1:]:
                cause = "slabs give the roof of gables or mixed pitches only on a convex footprint"
                raise self.refusal(cause, out)


def is_reflex(inn: Slab, out: Slab) -> bool:
    return inn.a * out.b < inn.b * out.a


def _dot(p: Point, q: Point) -> float:
    return p[0] * q[0] + p[1] * q[1]
