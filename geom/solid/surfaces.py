"""Sweep a roof's underside and its top, overhang included."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..fast.single import quick_roof
from ..footprint.outline import directed_outline
from ..footprint.pitches import Profile
from ..footprint.walls import Footprint, make_footprint
from ..methods import Method
from ..planar import left_normal
from ..roof.mesh import weld_roof
from .eaves import mitred_eaves
from .plans import Corner, Plan, plan_of, widened
from .sections import Section
from .terrain import Slant, Terrain

LONGEST_MITRE = 50  # overhangs; a sharper corner's eave is cut off


class Surfaces:
    """All lengths are local. `sections` has one entry an input edge."""

    def __init__(self, footprint: Footprint, sections: Sequence[Section], how: Method) -> None:
        self.footprint, self.sections, self.how = footprint, sections, how
        self.plan, self.tolerance = plan_of(footprint), footprint.outline.tolerance
        self.used = {corner.edge for loop in self.plan for corner in loop}

    def both(self, thickness: float, top: float | None) -> tuple[Terrain, Terrain | None]:
        """The underside and the top; None for a top that is the underside lifted."""
        distinct = {self.sections[edge] for edge in self.used}
        slopes = [section for section in distinct if section.stages[1:]]
        upper_top = top and top + thickness
        if len(slopes) == 1 and all(stage.weight for stage in slopes[0].stages[1:]):
            # Walls that share one section share one plan, whatever the section is.
            lower, upper = slopes[0], slopes[0].thickened(thickness)
            ramp = Section.of(((0.0, 1.0),), -lower.stages[0].offset, 0.0, 0.0)
            far = (
                top
                and upper_top
                and max(lower.inset(top), upper.inset(upper_top), 16 * self.tolerance)
            )
            runs = self._over([ramp if s.stages[1:] else s for s in self.sections], far)
            if not (runs.has_cliffs and thickness):
                is_lifted = not thickness or (top is None and len(lower.stages) == 2)
                return runs.shaped(lower, top), None if is_lifted else runs.shaped(upper, upper_top)
        underside = self._over(self.sections, top)
        if not thickness:
            return underside, None
        thick = {section: section.thickened(thickness) for section in set(self.sections)}
        self.how = Method()  # only the sweep takes the unequal heights of a top
        return underside, self._over([thick[section] for section in self.sections], upper_top)

    def _over(self, sections: Sequence[Section], top: float | None) -> Terrain:
        """From the height at which the first section passes over its wall, one sweep goes up.

        Another goes down and outward, so eaves that meet in a recess merge as ridges do.
        """
        slack, distinct = self.tolerance, {sections[edge] for edge in self.used}
        base = min(section.wall_top() for section in distinct)
        base = 0.0 if base == math.inf else min(base, (top or math.inf) / 2)
        shapes = {
            s: (-s.inset(base), s.upward(base, slack), s.downward(base, slack)) for s in distinct
        }
        pushes, ups, downs = zip(*(shapes.get(section, (0.0, (), ())) for section in sections))
        plan = widened(self.plan, [push if push > 4 * slack else 0.0 for push in pushes], 2 * slack)
        terrain = None if top or self.how != Method() else self._quick(plan, ups, base)
        terrain = terrain or self._sweep(plan, ups, base, 1, top and top - base, self.how)
        depth = max(down[-1][0] for _, _, down in shapes.values())
        if depth > 0:
            eaves = mitred_eaves(plan, downs, base, 16 * slack)
            if eaves is None:
                reach = max(-section.stages[0].offset for section in distinct)
                land = [_fence(plan, reach), *(_reversed(loop) for loop in plan)]
                stages = [tuple(s for s in down if s[0] < depth - slack) for down in downs]
                eaves = self._sweep(
                    land, [*stages, ((0.0, 0.0),)], base, -1, depth, Method()
                ).patches
            terrain.patches += eaves
        return terrain

    def _quick(self, plan: Plan, profiles: Sequence[Profile], base: float) -> Terrain | None:
        """The terrain by the float filter, unless that steps aside."""
        corners = [corner for loop in plan for corner in loop]
        if any(profiles[edge][1:] for _, edge in corners):
            return None
        weights = [profiles[edge][0][1] for _, edge in corners]
        roof = quick_roof([[c.point for c in loop] for loop in plan], None, weights, self.tolerance)
        if roof is None or len(set(roof.face_edges.tolist())) < len(roof.faces):  # cross slopes
            return None
        ends = [corner.point for loop in plan for corner in (*loop[1:], loop[0])]
        points, terrain = [(x, y) for x, y, _ in roof.vertices.tolist()], Terrain()
        for face, wall in zip(roof.faces, roof.face_edges.tolist()):
            ((x, y), edge), weight = corners[wall], weights[wall]
            (nx, ny), ring = left_normal((x, y), ends[wall]), [points[vertex] for vertex in face]
            if weight:
                slant = Slant(nx / weight, ny / weight, base - (nx * x + ny * y) / weight, edge)
                terrain.patches.append((slant, ring))
            else:
                ahead = [x * ny - y * nx for x, y in ring]
                terrain.has_cliffs |= _is_cliff(
                    ahead, roof.vertices[face, 2].tolist(), self.tolerance
                )
        return terrain

    def _sweep(
        self,
        plan: Plan,
        profiles: Sequence[Profile],
        base: float,
        up: int,
        limit: float | None,
        how: Method,
    ) -> Terrain:
        edges = [corner.edge for loop in plan for corner in loop]
        outline = directed_outline([[c.point for c in loop] for loop in plan], self.tolerance)
        footprint = make_footprint(outline, [profiles[edge] for edge in edges])
        footprint = replace(footprint, has_cross_slopes=self.footprint.has_cross_slopes)
        patchwork, polygons, squash = weld_roof(footprint, limit, how)
        (left, low), unit, nodes = outline.origin, outline.unit, patchwork.nodes
        terrain = Terrain()
        for face, loop in polygons:
            facet = patchwork.facets[face]
            if facet.run == 0:
                ahead = [facet.flatten(nodes[node])[0] for node in loop]
                heights = [nodes[node][2] for node in loop]
                terrain.has_cliffs |= _is_cliff(ahead, heights, outline.tolerance)
            elif facet.edge >= 0 or up > 0:
                scale = up / (facet.run * squash)
                dx, dy = (axis * facet.rise * scale for axis in facet.inward)
                z0 = base - facet.offset * scale * unit - dx * left - dy * low
                slant = Slant(dx, dy, z0, edges[facet.edge] if facet.edge >= 0 else -1)
                ring = [(left + nodes[n][0] * unit, low + nodes[n][1] * unit) for n in loop]
                terrain.patches.append((slant, ring))
        return terrain


def _is_cliff(ahead: list[float], heights: list[float], slack: float) -> bool:
    """Whether a gable, given along its wall and up, has a foot above the wall tops."""
    return any(
        ahead[i] > ahead[i - 1] + slack and heights[i] + heights[i - 1] > 0
        for i in range(len(ahead))
    )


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
