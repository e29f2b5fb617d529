"""A solid's faces as sets of sides, without the nodes that the overlay has left on them."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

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

    def add_loop(self, loop: list[int]) -> None:
        sides, tail = self.sides, loop[0]
        for head in (*loop[1:], tail):
            if not sides.pop((head, tail), 0):
                sides[tail, head] = 1
            tail = head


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
