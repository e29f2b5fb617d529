"""The upright faces of a union: one for each wall, or for an edge in each line."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from operator import itemgetter

from ...planar.offsets import Line
from ...planar.predicates import Point, left_normal
from ...planar.proximity import Segment
from ...planar.snap import Passes
from ...tolerances import REACH
from ...weld.face_planes import FacePlane
from ..blocks import Role
from .cells import Cells
from .faces import SolidFace
from .stacks import Claim, Fill, Stack, is_taken


@dataclass(eq=False, slots=True)
class Upright:
    """An upright face, and how far along it each of the borders reaches that it stands on."""

    face: SolidFace
    spans: dict[Segment, tuple[float, float]] = field(default_factory=dict)

    def take(self, ends: Segment, inward: Point, reach: float) -> bool:
        """A border must lie in its plane, and overlap no other, as two beside a sliver would."""
        (_, (x, y), _, _, offset), ((ax, ay), (bx, by)) = self.face.plane, ends
        if x * inward[0] + y * inward[1] < 0.5:
            return False
        if abs(x * ax + y * ay - offset) >= reach or abs(x * bx + y * by - offset) >= reach:
            return False
        if ends not in self.spans:
            low, high = self.span(ends)
            for a, b in self.spans.values():
                if high - a >= reach <= b - low and min(high - low, b - a) >= reach:
                    return False
            self.spans[ends] = low, high
        return True

    def span(self, ends: Segment) -> tuple[float, float]:
        (x, y), ((ax, ay), (bx, by)) = self.face.plane.inward, ends
        a, b = y * ax - x * ay, y * bx - x * by
        return (a, b) if a < b else (b, a)


class UprightFinder:
    """New faces are added to `faces`."""

    def __init__(self, cells: Cells, faces: list[SolidFace]) -> None:
        self.cells, self.faces, self.reach = cells, faces, REACH * cells.tolerance
        self._known: defaultdict[tuple[Line | int, Role], list[Upright]] = defaultdict(list)
        self._walls = {wall for shell in cells.shells for wall in shell.walls}

    def face(
        self,
        ends: Segment,
        passes: Passes,
        is_left: bool,
        solid: Claim,
        across: Claim | None,
        other: Stack,
    ) -> SolidFace:
        """For a strip on a border, with `solid` on one side and `across` in the `other` stack."""
        cells, beside = self.cells, None  # the same roof in the other stack
        for claim in other.caps.values():
            if claim.shell == solid.shell and claim.fill != Fill.RAKE:
                beside = claim
                break
        role = "CONTACT" if is_taken(across) else self._role(ends, solid, beside)
        segment, way = self._foremost(passes)
        if (line := cells.line_of.get(segment)) is None:
            (tail, head), points = cells.overlay.segments[segment], cells.overlay.points
            # A wall that stands on a slope is that slope's, as on a Dutch gable.
            source = beside if beside and role == "WALL" else solid
            line = Line(points[tail], points[head], cells.slants[source.underside].edge)
        start, end, edge = line
        if (way > 0) != is_left:
            start, end = end, start
        normal = left_normal(start, end)
        known = self._known[line if line in self._walls else edge, role]
        for upright in known:
            if upright.take(ends, normal, self.reach):
                return upright.face
        plane = FacePlane(edge, normal, 0.0, 1.0, normal[0] * start[0] + normal[1] * start[1])
        known.append(upright := Upright(SolidFace(plane, plane, role)))
        upright.spans[ends] = upright.span(ends)
        self.faces.append(upright.face)
        return upright.face

    def _role(self, ends: Segment, solid: Claim, beside: Claim | None) -> Role:
        if solid.roles:
            return solid.roles.side
        if solid.fill == Fill.RAKE:
            return "FASCIA"
        if solid.bottom is None or solid.bottom == solid.underside:
            is_cliff = beside and min(solid.fill, beside.fill) <= Fill.SLAB
            return "WALL" if is_cliff else "FASCIA"
        if beside:
            return "WALL"
        slants = self.cells.slants
        underside, foot = slants[solid.underside], slants[solid.bottom]
        height = max(underside.height(end) - foot.height(end) for end in ends)
        return "WALL" if height > slants.slack[solid.underside] else "FASCIA"

    def _foremost(self, passes: Passes) -> tuple[int, int]:
        """The first of a shell's own lines, which is a wall if any is; else the longest."""
        if len(passes) == 1:
            return passes[0]
        if own := [passing for passing in passes if passing[0] in self.cells.line_of]:
            return min(own, key=itemgetter(0))
        return max(passes, key=self._length)

    def _length(self, passing: tuple[int, int]) -> float:
        overlay = self.cells.overlay
        tail, head = overlay.segments[passing[0]]
        return math.dist(overlay.points[tail], overlay.points[head])
