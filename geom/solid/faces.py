"""A solid's faces as sets of sides. Joins again what the overlay has divided without need."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from ..planar.rings import MeshSide
from ..tolerances import PARALLEL
from ..wavefront.raw_skeleton import Node
from ..weld.face_planes import FacePlane


@dataclass(eq=False, slots=True)
class SolidFace:
    plane: FacePlane
    projection: FacePlane  # the plane in which it is laid flat
    is_fascia: bool = False
    sides: dict[MeshSide, int] = field(default_factory=dict)  # as a `SideMesh` has them

    def add(self, tail: int, head: int) -> None:
        """A side that runs there and back cancels."""
        if not self.sides.pop((head, tail), 0):
            self.sides[tail, head] = 1


def join_fascias(faces: Collection[SolidFace]) -> None:
    """A board runs on from a slope to its overhang, which are separate segments in plan."""
    owners = {side: face for face in faces if face.is_fascia for side in face.sides}
    for face in faces:
        for tail, head in face.sides if face.is_fascia else ():
            other = owners.get((head, tail))
            if other and _is_one_board(face.plane, other.plane):
                for side in face.sides:
                    other.add(*side)
                    owners[side] = other
                face.sides = {}
                break


def _is_one_board(first: FacePlane, second: FacePlane) -> bool:
    return first.edge == second.edge and math.dist(first.inward, second.inward) < PARALLEL


def dissolve(faces: Collection[SolidFace], nodes: list[Node], fixed: int, slack: float) -> None:
    """Drop the nodes, from `fixed` on, that one layer's edges have left on another's."""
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
        is_plain = len(ends) == 1 and len(after[node]) == uses[node]
        if is_plain and _is_between(nodes[node], nodes[a], nodes[ends[0]], slack):
            for face, head in after[node].items():
                tail = before[node][face]
                del face.sides[tail, node], face.sides[node, head]
                face.add(tail, head)
                after[tail][face], before[head][face] = head, tail


def _is_between(node: Node, a: Node, b: Node, slack: float) -> bool:
    share = math.dist(a, node) / math.dist(a, b)
    return share < 1 and math.dist(node, [p + share * (q - p) for p, q in zip(a, b)]) < slack
