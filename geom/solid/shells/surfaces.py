"""Sweep a roof's underside and its top, with the overhang of the eaves."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from ...errors import FootprintError
from ...footprint.pitches import Profile
from ...footprint.walls import Footprint
from ...planar.offsets import Boundary, surroundings, widened
from ...planar.predicates import left_normal
from ...roof.mesh import Roof
from ...roof.methods import Method
from ...tolerances import OVERLAY_REACH, REACH, SMALLEST
from ..sections import Section
from ..site import Site
from ..terrain import Patch, Terrain
from .decks import Surface
from .eaves import eave_patches, lengthened, mitred_eaves
from .swept import drafted_terrain, float_terrain, swept_terrain

LONGEST_MITRE = 50  # overhangs; a sharper corner's eave is cut off

# Gives a roof that is already built and has these weights in proportion, if there is one.
DraftLookup = Callable[[Mapping[int, float]], Roof | None]


class Sweeper:
    """All lengths are local. `sections` has one entry for each edge of the body."""

    def __init__(
        self,
        site: Site,
        body: Footprint,
        sections: Sequence[Section],
        method: Method,
        drafted: DraftLookup,
    ) -> None:
        self.site, self.body, self.sections = site, body, sections
        self.method, self.drafted = method, drafted
        self.boundary, self.tolerance = site.boundary(body), site.tolerance
        self.used = {corner.edge for loop in self.boundary for corner in loop}
        self.reach = SMALLEST * self.tolerance
        self.has_events = False  # whether an eave has vanished or met another on its way down

    def both(self, thickness: float, top: float | None) -> tuple[Surface, Surface | None]:
        """The underside and the top; None for a top that is the underside lifted."""
        distinct = {self.sections[edge] for edge in self.used}
        slopes = [section for section in distinct if section.stages[1:]]
        upper_top = top and top + thickness
        if len(slopes) == 1 and all(stage.weight for stage in slopes[0].stages[1:]):
            # Walls that share one section share one plan, whatever the section is.
            lower, upper = slopes[0], slopes[0].thickened(thickness)
            ramp = Section.of(((0.0, 1.0),), -lower.stages[0].offset, 0.0)
            far = top and max(lower.inset(top), upper.inset(top + thickness), self.reach)
            runs = self._over([ramp if s.stages[1:] else s for s in self.sections], far)
            is_lifted = not thickness or (top is None and len(lower.stages) == 2)
            return Surface(runs, top, lower), None if is_lifted else Surface(runs, upper_top, upper)
        underside = Surface(self._over(self.sections, top), top)
        if not thickness:
            return underside, None
        thick = {section: section.thickened(thickness) for section in set(self.sections)}
        # Only the wavefront takes the unequal heights of a top.
        sweeper = Sweeper(self.site, self.body, self.sections, Method(), self.drafted)
        try:
            swept = sweeper._over([thick[section] for section in self.sections], upper_top)
        except FootprintError:  # its events come in another order, in which gables wall a part in
            return underside, None
        return underside, Surface(swept, upper_top)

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
        pushes = tuple(push if push > REACH * slack else 0.0 for push in pushes)
        boundary, terrain = self._upward(pushes, ups, base, top)
        depth = max(down[-1][0] for _, _, down in shapes.values())
        if depth == 0:
            return terrain
        eaves = mitred_eaves(boundary, downs, self.reach)
        if eaves is None:
            self.has_events = True
            overhang = max(-section.stages[0].offset for section in distinct)
            terrain.patches += self._downward(boundary, downs, base, depth, overhang)
        elif all(_runs_on(up, down, depth) for _, up, down in shapes.values()):
            terrain.patches = lengthened(terrain.patches, eaves, base, self.reach)
        else:
            terrain.patches += eave_patches(eaves, downs, base)
        return terrain

    def _upward(
        self, pushes: Sequence[float], profiles: Sequence[Profile], base: float, top: float | None
    ) -> tuple[Boundary, Terrain]:
        """The boundary with its walls pushed out, and the terrain over it by the least work."""
        weights = {edge: profiles[edge][0][1] for edge in self.used}
        is_plain = not (top or any(profiles[e][1:] for e in self.used)) and self.method == Method()
        boundary, terrain = widened(self.boundary, pushes, OVERLAY_REACH * self.tolerance), None
        if is_plain and not any(pushes) and (draft := self.drafted(weights)):
            terrain = drafted_terrain(self.site, draft, boundary, weights, base)
        if is_plain and not terrain:
            terrain = float_terrain(boundary, weights, base, self.tolerance)
        return boundary, terrain or self._swept(boundary, profiles, base, top and top - base)

    def _downward(
        self,
        boundary: Boundary,
        profiles: Sequence[Profile],
        base: float,
        depth: float,
        overhang: float,
    ) -> list[Patch]:
        land = surroundings(boundary, overhang * _longest_mitre(boundary))
        stages = [tuple(s for s in down if s[0] < depth - self.tolerance) for down in profiles]
        stages.append(((0.0, 0.0),))  # the fence's
        return self._swept(land, stages, base, -depth).patches

    def _swept(
        self, boundary: Boundary, profiles: Sequence[Profile], base: float, limit: float | None
    ) -> Terrain:
        method = Method() if limit and limit < 0 else self.method
        rule = self.body.has_cross_slopes
        return swept_terrain(boundary, profiles, base, limit, self.tolerance, method, rule)


def _runs_on(up: Profile, down: Profile, depth: float) -> bool:
    """Whether a wall keeps its speed from above its top down to the lowest fascia."""
    weight = up[0][1]
    return down == (((0.0, weight), (depth, 0.0)) if weight else ((0.0, 0.0),))


def _longest_mitre(boundary: Boundary) -> float:
    """In overhangs, with room to spare."""
    sharpest = 1.0
    for loop in boundary:
        normals = [left_normal(a.point, b.point) for a, b in pairwise([*loop, *loop[:2]])]
        for n, m in pairwise(normals):
            sine, cosine = n[0] * m[1] - n[1] * m[0], n[0] * m[0] + n[1] * m[1]
            if sine > 0 and cosine < 0:
                sharpest = min(sharpest, sine)
    return min(LONGEST_MITRE, 4 / sharpest)
