"""The surface of the stacks: tops, bottoms, and upright faces where neighbours differ."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from ...planar.offsets import Line
from ...planar.predicates import left_normal
from ...planar.snap import Passes
from ...survey import EdgeKind
from ...tolerances import REACH
from ...wavefront.raw_skeleton import Node
from ...weld.face_planes import DOWN, UP, FacePlane
from .cells import Cells
from .columns import Columns
from .faces import Joints, Role, SolidFace, Upright
from .stacks import Cap, Claim, Fill, Stack, is_solid, is_taken

Level = tuple[int, int]  # a slant's rank at the tail and at the head of a step


class Step(NamedTuple):
    """A border between two different stacks."""

    tail: int
    head: int
    left: Stack
    right: Stack
    passes: Passes


class Skin:
    def __init__(self, cells: Cells, corners: Sequence[Node]) -> None:
        self.cells, self.points, self.slants = cells, cells.overlay.points, cells.slants
        self.columns = Columns(cells, corners)
        self.faces: list[SolidFace] = []
        self.joints: Joints = {}
        self._caps: dict[Cap, SolidFace] = {}
        self._uprights: defaultdict[tuple[Line | int, Role], list[Upright]] = defaultdict(list)
        self._walls = {wall for shell in cells.shells for wall in shell.walls}
        steps = []
        passing: defaultdict[int, set[tuple[int, ...]]] = defaultdict(set)
        for tail, head, _, _, passes, (on_left, on_right) in cells.borders:
            left, right = cells.stacks[on_left], cells.stacks[on_right]
            if left != right:
                steps.append(Step(tail, head, left, right, passes))
                # Each stack round a point is on the left of a step that leaves it.
                passing[tail].add(left.order)
                passing[head].add(right.order)
        for point, orders in passing.items():
            self.columns.add(point, orders)
        for step in steps:
            for part in self._uncrossed(step):
                self._add_step(part)

    def _uncrossed(self, step: Step) -> list[Step]:
        """The step in parts along which no two of its slants change places."""
        tail, head, left, right, passes = step
        slants = {*left.order, *right.order}
        a, b, shares = self.points[tail], self.points[head], set()
        at_tail, at_head = self.columns.ranks[tail], self.columns.ranks[head]
        for i, j in combinations(slants, 2):
            if (at_tail[i] - at_tail[j]) * (at_head[i] - at_head[j]) < 0:
                first, last = (self.slants[i].height(p) - self.slants[j].height(p) for p in (a, b))
                shares.add(first / (first - last))
        if not shares:
            return [step]
        cuts = [a]
        for share in sorted(shares):
            cut = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
            if len(cuts) == 1 or math.dist(cut, cuts[-1]) > self.cells.tolerance:
                cuts.append(cut)
        between = range(self.cells.overlay.add_points(cuts[1:]), len(self.points))
        for point in between:
            self.columns.add(point, (left.order, right.order))
        return [Step(*ends, left, right, passes) for ends in pairwise([tail, *between, head])]

    def _add_step(self, step: Step) -> None:
        a, b, left, right, _ = step
        self._add_cap_sides(a, b, left, right)
        self._add_cap_sides(b, a, right, left)
        at_a, at_b = self.columns.ranks[a], self.columns.ranks[b]
        lefts = {(at_a[slant], at_b[slant]): above for slant, above in left.changes}
        rights = {(at_a[slant], at_b[slant]): above for slant, above in right.changes}
        here, there = left.ground, right.ground
        for low, high in pairwise(sorted({*lefts, *rights})):
            here, there = lefts.get(low, here), rights.get(low, there)
            if (is_left := is_solid(here)) != is_solid(there):
                solid, across = (here, there) if is_left else (there, here)
                assert solid is not None
                if face := self._upright(step, is_left, solid, across):
                    loop = self.columns.over[b][low[1] : high[1] + 1]
                    loop += reversed(self.columns.over[a][low[0] : high[0] + 1])
                    for tail, head in pairwise([*loop, loop[0]][:: 1 if is_left else -1]):
                        face.add(tail, head)

    def _add_cap_sides(self, a: int, b: int, stack: Stack, other: Stack) -> None:
        """Bound the caps of the stack on the left, unless they run on."""
        columns, theirs = self.columns, [cap for cap, _ in other.caps]
        for cap, claim in stack.caps:
            if cap not in theirs and (face := self._cap(cap, claim)):
                level = columns.ranks[a][cap.slant], columns.ranks[b][cap.slant]
                tail, head = columns.over[a][level[0]], columns.over[b][level[1]]
                face.add(*((tail, head) if cap.is_top else (head, tail)))
                is_joined = face.role == "COVERING" and len(self.cells.shells) > 1
                if is_joined and (kind := self._joint(a, b, level, claim, other)):
                    self.joints[tail, head] = kind

    def _joint(self, a: int, b: int, level: Level, claim: Claim, other: Stack) -> EdgeKind | None:
        """What a side of the covering is, if another part is across it."""
        at_a, at_b = self.columns.ranks[a], self.columns.ranks[b]
        above = below = other.ground
        for slant, following in other.changes:
            below = following if (at_a[slant], at_b[slant]) < level else below
            above = following if (at_a[slant], at_b[slant]) <= level else above
        if above is not None:
            return EdgeKind.ABUTMENT if above.shell != claim.shell else None
        # A sheet shares no edge with the slope that it runs into.
        is_loose = claim.is_sheet and claim.fill != Fill.WALL and is_solid(below)
        return EdgeKind.VALLEY if is_loose and below and below.shell != claim.shell else None

    def _cap(self, cap: Cap, claim: Claim) -> SolidFace | None:
        if cap.is_contact and not self._shows_contacts(claim):
            return None
        if cap not in self._caps:
            role: Role = "CONTACT" if cap.is_contact else "COVERING" if cap.is_top else "SOFFIT"
            plane = self.slants[cap.slant].face_plane
            self._caps[cap] = SolidFace(plane, UP if cap.is_top else DOWN, role)
            self.faces.append(self._caps[cap])
        return self._caps[cap]

    def _shows_contacts(self, claim: Claim) -> bool:
        shell = self.cells.shells[claim.shell]
        return shell.is_attached or shell.thickness > 0

    def _upright(
        self, step: Step, is_left: bool, solid: Claim, across: Claim | None
    ) -> SolidFace | None:
        """The face for an upright strip: one for each wall, or for an edge in each line."""
        if is_taken(across) and not self._shows_contacts(solid):
            return None
        other = step.right if is_left else step.left
        beside = [c for _, c in other.caps if c.shell == solid.shell and c.fill != Fill.RAKE]
        role = self._role(step, solid, across, beside)
        segment, way = max(step.passes, key=self._priority) if step.passes[1:] else step.passes[0]
        if (line := self.cells.line_of.get(segment)) is None:
            tail, head = (self.points[end] for end in self.cells.overlay.segments[segment])
            # A wall that stands on a slope is that slope's, as on a Dutch gable.
            source = beside[0] if beside and role == "WALL" else solid
            line = Line(tail, head, self.slants[source.underside].edge)
        start, end = line[:2] if (way > 0) == is_left else line[1::-1]
        normal, reach = left_normal(start, end), REACH * self.cells.tolerance
        ends = self.points[step.tail], self.points[step.head]
        known = self._uprights[line if line in self._walls else line.edge, role]
        upright = next((upright for upright in known if upright.takes(ends, normal, reach)), None)
        if upright is None:
            plane = FacePlane(
                line.edge, normal, 0.0, 1.0, normal[0] * start[0] + normal[1] * start[1]
            )
            known.append(upright := Upright(SolidFace(plane, plane, role)))
            self.faces.append(upright.face)
        upright.add(ends)
        return upright.face

    def _role(self, step: Step, solid: Claim, across: Claim | None, beside: list[Claim]) -> Role:
        """`beside` is the same roof in the cell across the step."""
        if is_taken(across):
            return "CONTACT"
        if solid.fill == Fill.RAKE:
            return "FASCIA"
        if solid.bottom is None or solid.bottom == solid.underside:
            is_cliff = beside and min(solid.fill, beside[0].fill) <= Fill.SLAB
            return "WALL" if is_cliff else "FASCIA"
        underside, foot = self.slants[solid.underside], self.slants[solid.bottom]
        ends = self.points[step.tail], self.points[step.head]
        height = max(underside.height(end) - foot.height(end) for end in ends)
        return "WALL" if beside or height > self.slants.slack[solid.underside] else "FASCIA"

    def _priority(self, passing: tuple[int, int]) -> tuple[bool, float]:
        """The first of a shell's own lines, which is a wall if any is; else the longest."""
        if (segment := passing[0]) in self.cells.line_of:
            return True, -segment
        tail, head = self.cells.overlay.segments[segment]
        return False, math.dist(self.points[tail], self.points[head])
