"""The surface of the stacks: tops, bottoms, and upright faces where neighbours differ."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...planar.rings import MeshSide
from ...planar.snap import Passes
from ...survey import EdgeKind
from ...wavefront.raw_skeleton import Node
from ...weld.face_planes import DOWN, UP
from .cells import Cells
from .columns import Columns
from .faces import Joints, SolidFace
from .stacks import SOLID, Cap, Claim, Fill, Stack, is_solid, is_taken
from .uprights import UprightFinder

Level = tuple[int, int]  # a slant's rank at the tail and at the head of a step


class Skin:
    """It is made step by step. A step is a border across which the roof differs."""

    def __init__(self, cells: Cells, corners: Sequence[Node]) -> None:
        self.cells, self.points, self.slants = cells, cells.overlay.points, cells.slants
        self.columns = Columns(cells, corners)
        self.faces: list[SolidFace] = []
        self.joints: Joints = {}
        self._caps: dict[Cap, SolidFace] = {}
        self._uprights = UprightFinder(cells, self.faces)
        self._has_joints = len(cells.shells) > 1
        self._shows_contacts = [s.is_attached or s.thickness > 0 for s in cells.shells]
        steps, stacks, ends = [], cells.stacks, set[int]()
        passing: defaultdict[int, set[tuple[int, ...]]] = defaultdict(set)
        for tail, head, _, _, passes, (on_left, on_right) in cells.borders:
            left, right = stacks[on_left], stacks[on_right]
            # Each stack round a point is on the left of a border that leaves it.
            passing[tail].add(left.order)
            passing[head].add(right.order)
            if left.bounds != right.bounds or left.caps.keys() != right.caps.keys():
                steps.append((tail, head, left, right, passes))
                ends.update((tail, head))
        for point, orders in passing.items():
            if point in ends:
                self.columns.add(point, orders)
        for step in steps:
            self._add_step(*step)

    def _add_step(self, tail: int, head: int, left: Stack, right: Stack, passes: Passes) -> None:
        for a, b in self._uncrossed(tail, head, left, right):
            self._add_cap_sides(a, b, left, right)
            self._add_cap_sides(b, a, right, left)
            if self._is_stepped(a, b, left.bounds, right.bounds):
                self._add_uprights(a, b, left, right, passes)

    def _is_stepped(self, a: int, b: int, left: list[int], right: list[int]) -> bool:
        """False where the roof begins and ends at the same heights on both sides, as at a ridge."""
        if len(left) != len(right):
            return True
        at_a, at_b = self.columns.ranks[a], self.columns.ranks[b]
        return any(at_a[i] != at_a[j] or at_b[i] != at_b[j] for i, j in zip(left, right))

    def _uncrossed(self, tail: int, head: int, left: Stack, right: Stack) -> Iterable[MeshSide]:
        """The step in parts along which no two of its slants change places."""
        at_tail, at_head = self.columns.ranks[tail], self.columns.ranks[head]
        a, b, shares = self.points[tail], self.points[head], set()
        for i in left.order:  # those of one stack never do
            from_tail, from_head = at_tail[i], at_head[i]
            for j in right.order:
                if (from_tail - at_tail[j]) * (from_head - at_head[j]) < 0:
                    p, q = self.slants[i], self.slants[j]
                    first, last = p.height(a) - q.height(a), p.height(b) - q.height(b)
                    shares.add(first / (first - last))
        if not shares:
            return [(tail, head)]
        cuts = [a]
        for share in sorted(shares):
            cut = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
            if len(cuts) == 1 or math.dist(cut, cuts[-1]) > self.cells.tolerance:
                cuts.append(cut)
        between = range(self.cells.overlay.add_points(cuts[1:]), len(self.points))
        for point in between:
            self.columns.add(point, (left.order, right.order))
        return pairwise([tail, *between, head])

    def _add_uprights(self, a: int, b: int, left: Stack, right: Stack, passes: Passes) -> None:
        """A strip wherever only one of the stacks is solid."""
        at_a, at_b = self.columns.ranks[a], self.columns.ranks[b]
        lefts = {(at_a[slant], at_b[slant]): above for slant, above in left.changes}
        rights = {(at_a[slant], at_b[slant]): above for slant, above in right.changes}
        here, there = left.ground, right.ground
        for low, high in pairwise(sorted(lefts | rights)):
            here, there = lefts.get(low, here), rights.get(low, there)
            is_left = here is not None and here.fill in SOLID
            if is_left == (there is not None and there.fill in SOLID):
                continue
            solid, across, other = (here, there, right) if is_left else (there, here, left)
            assert solid is not None
            if self._shows_contacts[solid.shell] or not is_taken(across):
                ends, over = (self.points[a], self.points[b]), self.columns.over
                loop = over[b][low[1] : high[1] + 1] + over[a][low[0] : high[0] + 1][::-1]
                face = self._uprights.face(ends, passes, is_left, solid, across, other)
                face.add_loop(loop if is_left else loop[:1] + loop[:0:-1])

    def _add_cap_sides(self, a: int, b: int, stack: Stack, other: Stack) -> None:
        """Bound the caps of the stack on the left, unless they run on."""
        if not stack.caps:
            return
        ranks, over = self.columns.ranks, self.columns.over
        for cap, claim in stack.caps.items():
            slant, is_top, role = cap
            if cap in other.caps or (role == "CONTACT" and not self._shows_contacts[claim.shell]):
                continue
            face = self._caps.get(cap) or self._new_cap(cap)
            at_a, at_b = ranks[a][slant], ranks[b][slant]
            tail, head = over[a][at_a], over[b][at_b]
            if is_top:
                face.add(tail, head)
            else:
                face.add(head, tail)
            is_joined = self._has_joints and role == "COVERING"
            if is_joined and (kind := self._joint(a, b, (at_a, at_b), claim, other)):
                self.joints[tail, head] = kind

    def _joint(self, a: int, b: int, level: Level, claim: Claim, other: Stack) -> EdgeKind | None:
        """What a side of the covering is, if another part is across it."""
        at_a, at_b = self.columns.ranks[a], self.columns.ranks[b]
        above = below = other.ground
        for slant, following in other.changes:
            below = following if (at_a[slant], at_b[slant]) < level else below
            above = following if (at_a[slant], at_b[slant]) <= level else above
        if above is not None and above.fill != Fill.EAVE_GAP:
            return EdgeKind.ABUTMENT if above.shell != claim.shell else None
        # A sheet shares no edge with the slope that it runs into.
        is_loose = claim.is_sheet and claim.fill != Fill.WALL and is_solid(below)
        return EdgeKind.VALLEY if is_loose and below and below.shell != claim.shell else None

    def _new_cap(self, cap: Cap) -> SolidFace:
        plane = self.slants[cap.slant].face_plane
        face = self._caps[cap] = SolidFace(plane, UP if cap.is_top else DOWN, cap.role)
        self.faces.append(face)
        return face
