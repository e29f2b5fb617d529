"""A solid's faces as sets of sides, without the nodes that the overlay has left on them."""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from ...planar.rings import MeshSide
from ...survey import EdgeKind
from ...wavefront.raw_skeleton import Node
from ...weld.face_planes import FacePlane
from ..blocks import Role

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
    loose = sorted([node for node, count in uses.items() if count <= 2 and node >= fixed])
    before: dict[int, dict[SolidFace, int]] = {node: {} for node in loose}
    after: dict[int, dict[SolidFace, int]] = {node: {} for node in loose}
    for face in faces:
        for tail, head in face.sides:
            if tail in after:
                after[tail][face] = head
            if head in before:
                before[head][face] = tail
    for node in loose:
        tails, heads = before[node], after[node]
        ends = {*tails.values(), *heads.values()}
        if len(ends) != 2 or len(heads) != uses[node]:
            continue
        if joints and any(
            joints.get((tails[f], node)) != joints.get((node, heads[f])) for f in heads
        ):
            continue
        if not _is_between(nodes[node], nodes[ends.pop()], nodes[ends.pop()], slack):
            continue
        for face, head in heads.items():
            tail = tails[face]
            del face.sides[tail, node], face.sides[node, head]
            face.add(tail, head)
            if tail in after:
                after[tail][face] = head
            if head in before:
                before[head][face] = tail
            if joints and (tail, node) in joints:
                joints[tail, head] = joints[tail, node]


def _is_between(node: Node, a: Node, b: Node, slack: float) -> bool:
    (x, y, z), (u, v, w), share = a, b, math.dist(a, node) / math.dist(a, b)
    on_line = x + share * (u - x), y + share * (v - y), z + share * (w - z)
    return share < 1 and math.dist(node, on_line) < slack
