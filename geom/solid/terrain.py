"""One surface of a roof, overhang included, as sloping patches in plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from ..footprint.outline import directed_outline
from ..footprint.pitches import Profile
from ..footprint.walls import Footprint, make_footprint
from ..methods import Method
from ..planar import Point, left_normal
from ..roof.mesh import weld_roof
from .plans import Corner, Plan, widened
from .sections import Section

LONGEST_MITRE = 50  # overhangs; a sharper corner's eave is cut off


class Slant(NamedTuple):
    """The plane `z = dx·x + dy·y + z0`, and the input edge that it rises from."""

    dx: float
    dy: float
    z0: float
    edge: int = -1

    @property
    def steepness(self) -> float:
        return math.hypot(self.dx, self.dy)

    def height(self, point: Point) -> float:
        return self.dx * point[0] + self.dy * point[1] + self.z0

    def lifted(self, thickness: float) -> Slant:
        """Moved up by `thickness`, measured square to itself."""
        return self._replace(z0=self.z0 + thickness * math.hypot(self.steepness, 1))


@dataclass
class Terrain:
    points: list[Point] = field(default_factory=list)
    patches: list[tuple[Slant, list[tuple[int, int]]]] = field(default_factory=list)
    has_cliffs: bool = False  # whether a vertical face stands on a slope

    def add_ring(self, slant: Slant, ring: Sequence[Point]) -> None:
        indices = range(len(self.points), len(self.points) + len(ring))
        self.points += ring
        self.patches.append((slant, list(pairwise([*indices, indices[0]]))))


def terrain_over(
    footprint: Footprint, plan: Plan, sections: Sequence[Section], top: float | None, how: Method
) -> Terrain:
    """The surface with each edge's section, cut off at `top`; all in local units.

    From the height at which the first section passes over its wall, one sweep goes up and inward.
    Another goes down and outward, so eaves that meet in a recess merge as ridges do.
    """
    tolerance = footprint.outline.tolerance
    used = {corner.edge for loop in plan for corner in loop}
    distinct = {sections[edge] for edge in used}
    base = min(
        min(section.wall_top() for section in distinct), math.inf if top is None else top / 2
    )
    base = base if base < math.inf else 0.0
    shapes = {
        s: (-s.inset(base), s.upward(base, tolerance), s.downward(base, tolerance))
        for s in distinct
    }
    pushes, ups, downs = zip(*(shapes.get(section, (0.0, (), ())) for section in sections))
    plan = widened(plan, [push if push > 4 * tolerance else 0.0 for push in pushes], 2 * tolerance)
    terrain = Terrain()
    _sweep_into(terrain, footprint, plan, ups, base, 1, None if top is None else top - base, how)
    depth = max(down[-1][0] for _, _, down in shapes.values())
    if depth > 0:
        reach = max(-section.stages[0].offset for section in distinct)
        profiles = [tuple(s for s in down if s[0] < depth - tolerance) for down in downs]
        land = [_fence(plan, reach), *(_reversed(loop) for loop in plan)]
        _sweep_into(terrain, footprint, land, [*profiles, ((0.0, 0.0),)], base, -1, depth, Method())
    return terrain


def _sweep_into(
    terrain: Terrain,
    parent: Footprint,
    plan: Plan,
    profiles: Sequence[Profile],
    base: float,
    up: int,
    limit: float | None,
    how: Method,
) -> None:
    edges = [corner.edge for loop in plan for corner in loop]
    rings = [[corner.point for corner in loop] for loop in plan]
    outline = directed_outline(rings, parent.outline.tolerance)
    footprint = make_footprint(outline, [profiles[edge] for edge in edges])
    footprint = replace(footprint, has_cross_slopes=parent.has_cross_slopes)
    patchwork, _, squash = weld_roof(footprint, limit, how)
    (left, low), unit, first = outline.origin, outline.unit, len(terrain.points)
    terrain.points += [(left + x * unit, low + y * unit) for x, y, _ in patchwork.nodes]
    for face, facet in patchwork.facets.items():
        sides = patchwork.sides[face]
        if facet.run == 0:
            flat = patchwork.flat(face)
            feet = ((flat[a], flat[b]) for a, b in sides if b >= patchwork.corners)
            terrain.has_cliffs |= up > 0 and any(b[0] > a[0] + outline.tolerance for a, b in feet)
        elif sides and (facet.edge >= 0 or up > 0):
            scale = up / (facet.run * squash)
            dx, dy = (axis * facet.rise * scale for axis in facet.inward)
            z0 = base - facet.offset * scale * unit - dx * left - dy * low
            slant = Slant(dx, dy, z0, edges[facet.edge] if facet.edge >= 0 else -1)
            terrain.patches.append((slant, [(first + a, first + b) for a, b in sides]))


def _reversed(loop: list[Corner]) -> list[Corner]:
    return [Corner(loop[i].point, loop[i - 1].edge) for i in reversed(range(len(loop)))]


def _fence(plan: Plan, reach: float) -> list[Corner]:
    """Still walls round the plan, beyond the mitre of its sharpest corner."""
    sharpest = 1.0
    for loop in plan:
        normals = [left_normal(a.point, b.point) for a, b in pairwise([*loop, *loop[:2]])]
        for n, m in pairwise(normals):
            sine, cosine = n[0] * m[1] - n[1] * m[0], n[0] * m[0] + n[1] * m[1]
            if sine > 0 and cosine < 0:
                sharpest = min(sharpest, sine)
    margin = reach * min(LONGEST_MITRE, 4 / sharpest)
    xs, ys = zip(*(corner.point for loop in plan for corner in loop))
    left, right, low, high = min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin
    return [Corner(p, -1) for p in ((left, low), (right, low), (right, high), (left, high))]
