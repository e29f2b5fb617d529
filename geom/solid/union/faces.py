"""A solid's faces as sets of sides, without the nodes that the overlay has left on them."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

from ...planar.predicates import Point
from ...planar.proximity import Segment
from ...planar.rings import MeshSide
from ...survey import EdgeKind
from ...wavefront.raw_skeleton import Node
from ...weld.face_planes import FacePlane

Role = Literal["COVERING", "SOFFIT", "WALL", "FASCIA", "CONTACT"]
Joints = dict[MeshSide, EdgeKind]  # the sides of the covering at which it meets another part


@dataclass(eq=False, slots=True)
class SolidFace:
    plane: FacePlane
    projection: FacePlane  # the plane in which it is laid flat
    role: Role
    sides: dict[MeshSide, int] = field(default_factory=dict)  # as a `SideMesh` has them

    def add(self, tail: int, head: int) -> None:
        """A side that runs there and back cancels."""
        if not self.sides.pop((head, tail), 0):
            self.sides[tail, head] = 1


@dataclass(eq=False, slots=True)
class Upright:
    """An upright face, and how far along it each of the borders reaches that it stands on."""

    face: SolidFace
    spans: dict[Segment, list[float]] = field(default_factory=dict)

    def takes(self, ends: Segment, inward: Point, reach: float) -> bool:
        """A border must lie in its plane, and overlap no other, as two beside a sliver would."""
        (x, y), offset = self.face.plane.inward, self.face.plane.offset
        if x * inward[0] + y * inward[1] < 0.5:
            return False
        if any(abs(x * u + y * v - offset) >= reach for u, v in ends):
            return False
        if ends in self.spans:
            return True
        low, high = self._span(ends)
        return all(min(high, b) - max(low, a) < reach for a, b in self.spans.values())

    def add(self, ends: Segment) -> None:
        self.spans[ends] = self._span(ends)

    def _span(self, ends: Segment) -> list[float]:
        x, y = self.face.plane.inward
        return sorted([y * u - x * v for u, v in ends])


def dissolve(
    faces: Collection[SolidFace], joints: Joints, nodes: list[Node], fixed: int, slack: float
) -> None:
    """Drop the nodes, from `fixed` on, that only divide an edge."""
    uses = Counter([tail for face in faces for tail, _ in face.sides])
    loose = {node for node, count in uses.items() if count <= 2 and node >= fixed}
    before: defaultdict[int, dict[SolidFace, int]] = defaultdict(dict)
    after: defaultdict[int, dict[SolidFace, int]] = defaultdict(dict)
    for face in faces if loose else ():
        for tail, head in face.sides:
            if tail in loose:
                after[tail][face] = head
            if head in loose:
                before[head][face] = tail
    for node in sorted(loose):
        a, *ends = {*before[node].values(), *after[node].values()}
        if len(ends) != 1 or len(after[node]) != uses[node]:
            continue
        paths = [(face, before[node][face], head) for face, head in after[node].items()]
        if joints and any(joints.get((t, node)) != joints.get((node, h)) for _, t, h in paths):
            continue
        for face, tail, head in (
            paths if _is_between(nodes[node], nodes[a], nodes[ends[0]], slack) else ()
        ):
            del face.sides[tail, node], face.sides[node, head]
            face.add(tail, head)
            after[tail][face], before[head][face] = head, tail
            if (tail, node) in joints:
                joints[tail, head] = joints[tail, node]


def _is_between(node: Node, a: Node, b: Node, slack: float) -> bool:
    share = math.dist(a, node) / math.dist(a, b)
    return share < 1 and math.dist(node, [p + share * (q - p) for p, q in zip(a, b)]) < slack
