r"""Square the seams between walls that lie in one slope.

Where two such walls meet, the jitter leaves one a little ahead, and the step between them runs on
along a valley as a sliver of a third face. The surface is right, but the seam is slanted. This
joins the faces and parts them again straight up the slope.

            //                  |
      L    //   R         L     |     R
          o                     o
         / \                   / \
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..tolerances import PARALLEL
from ..wavefront.raw_skeleton import EAVE, Arc, RawSkeleton
from .planes import Planes


class Sliver(NamedTuple):
    face: int
    valley: int  # the arc that it follows
    root: int  # the node at which it begins
    rim: list[int]  # its other arcs
    between: set[int]  # the faces on its two sides


def square_seams(planes: Planes, raw: RawSkeleton, reach: float) -> None:
    arcs_of: defaultdict[int, list[int]] = defaultdict(list)
    for index, arc in enumerate(raw.arcs):
        arcs_of[arc.left].append(index)
        arcs_of[arc.right].append(index)
    slivers = list(_slivers(planes, raw, arcs_of, reach))
    groups: dict[int, list[int]] = {}
    for sliver in slivers:
        group = sorted({face for f in sliver.between for face in groups.get(f, [f])})
        groups.update(dict.fromkeys(group, group))
    within: defaultdict[int, list[Sliver]] = defaultdict(list)
    for sliver in slivers:
        within[groups[min(sliver.between)][0]].append(sliver)
    seams = _Seams(raw, arcs_of)
    plans, absorbed = [], []
    for first, same in within.items():
        eaves = {f: seams.along(first, planes.walls[f][0].tail) for f in groups[first]}
        faces = sorted(eaves, key=lambda face: eaves[face])
        keys = sorted(seams.along(first, sliver.root) for sliver in same)
        bounds = [*pairwise(eaves[face] for face in faces)]
        if len(keys) == len(bounds) and all(a < k < b for k, (a, b) in zip(keys, bounds)):
            plans.append((first, faces, keys))
            absorbed += [(sliver, first) for sliver in same]
    seams.absorb(absorbed)
    for first, faces, keys in plans:
        seams.divide(first, faces, keys)
    raw.arcs[:] = [arc for arc in raw.arcs if arc.left != arc.right]


def _slivers(
    planes: Planes, raw: RawSkeleton, arcs_of: dict[int, list[int]], reach: float
) -> Iterator[Sliver]:
    def height(node: int) -> float:
        return raw.nodes[node][2] * planes.fastest

    slopes = raw.slopes
    for slab in planes.slabs:
        floors = {floor.index for floor in slab.floors} - {EAVE}
        beside = [(i, sum(raw.arcs[i][2:]) - slab.index) for i in arcs_of[slab.index]]
        for valley, one in (pair for pair in beside if pair[1] in floors):
            low, high = sorted(map(height, raw.arcs[valley][:2]))
            normal, roots = slopes[one].normal, []
            for ridge, two in beside:
                if two < 0 or two in floors or math.dist(normal, slopes[two].normal) > PARALLEL:
                    continue
                root, tip = sorted(raw.arcs[ridge][:2], key=height)
                x, y, _ = raw.nodes[root]
                off = normal[0] * x + normal[1] * y - slopes[one].offset - height(root)
                if low < height(root) < min(high, height(tip)) - reach and abs(off) < reach:
                    roots.append((height(root), root, two))
            if roots:
                root, top = min(roots)[1], max(raw.arcs[valley][:2], key=height)
                rim = _path(raw, [index for index, _ in beside if index != valley], top, root)
                yield Sliver(slab.index, valley, root, rim, {one, *(r[2] for r in roots)})


def _path(raw: RawSkeleton, arcs: list[int], node: int, end: int) -> list[int]:
    """The arcs from the first node of a chain to another."""
    at: defaultdict[int, list[int]] = defaultdict(list)
    for index in arcs:
        at[raw.arcs[index].tail].append(index)
        at[raw.arcs[index].head].append(index)
    path = []
    while node != end:
        path.append(at[node].pop())
        node = sum(raw.arcs[path[-1]][:2]) - node
        at[node].remove(path[-1])
    return path


class _Seams:
    def __init__(self, raw: RawSkeleton, arcs_of: defaultdict[int, list[int]]) -> None:
        self.raw, self.arcs, self.arcs_of = raw, raw.arcs, arcs_of

    def along(self, face: int, node: int) -> float:
        (nx, ny), (x, y, _) = self.raw.slopes[face].normal, self.raw.nodes[node]
        return x * ny - y * nx

    def absorb(self, slivers: list[tuple[Sliver, int]]) -> None:
        """Give each sliver to a neighbour."""
        before = list(self.arcs)

        def give(index: int, is_left: bool, into: int) -> None:
            arc = self.arcs[index]
            self.arcs[index] = arc._replace(left=into) if is_left else arc._replace(right=into)
            self.arcs_of[into].append(index)

        for sliver, into in slivers:
            for index in sliver.rim:
                give(index, before[index].left == sliver.face, into)
        nodes = self.raw.nodes
        upper: dict[int, int] = {}  # a valley may have a sliver on either side
        for (face, valley, root, *_), into in sorted(slivers, key=lambda s: nodes[s[0].root][2]):
            index = upper.get(valley, valley)
            tail, head = (nodes[end][2] for end in self.arcs[index][:2])
            rear = self._split(index, root)
            upper[valley] = rear if tail < head else index
            give(upper[valley], before[valley].left == face, into)

    def divide(self, frame: int, faces: list[int], keys: list[float]) -> None:
        for face in faces[1:]:
            for index in self.arcs_of[face]:
                self._relabel(index, face, faces[0])
        spans = [(0, len(faces))]
        for first, last in spans:  # by halves, so that a long row of walls is not read for each
            if first < (middle := (first + last) // 2):
                self._part(frame, faces[first], faces[middle], keys[middle - 1])
                spans += [(first, middle), (middle, last)]

    def _part(self, frame: int, face: int, rest: int, key: float) -> None:
        """Give all of a face that is beyond the key to another."""
        ends: tuple[list[int], list[int]] = [], []  # of the seam: below the face, and above it
        for index in dict.fromkeys(self.arcs_of[face]):
            arc = self.arcs[index]
            if (arc.left == face) != (arc.right == face):
                tail, head = (self.along(frame, end) - key for end in arc[:2])
                if (tail > 0) != (head > 0):
                    node = self._add_node(arc, tail / (tail - head))
                    ends[(tail > 0) == (arc.left == face)].append(node)
                    rear = self._split(index, node)
                    index = index if tail > 0 else rear
                if max(tail, head) > 0:
                    self._relabel(index, face, rest)
        for low, high in zip(*(sorted(e, key=lambda n: self.raw.nodes[n][2]) for e in ends)):
            self._add(Arc(low, high, face, rest))

    def _add_node(self, arc: Arc, share: float) -> int:
        nodes = self.raw.nodes
        x, y, z = (p + share * (q - p) for p, q in zip(nodes[arc.tail], nodes[arc.head]))
        nodes.append((x, y, z))
        return len(nodes) - 1

    def _add(self, arc: Arc) -> int:
        for face in arc[2:]:
            self.arcs_of[face].append(len(self.arcs))
        self.arcs.append(arc)
        return len(self.arcs) - 1

    def _split(self, index: int, node: int) -> int:
        """End an arc at the node, and return the arc that continues it."""
        arc = self.arcs[index]
        self.arcs[index] = arc._replace(head=node)
        return self._add(arc._replace(tail=node))

    def _relabel(self, index: int, face: int, into: int) -> None:
        tail, head, left, right = self.arcs[index]
        if face in (left, right):
            self.arcs[index] = Arc(tail, head, *(into if f == face else f for f in (left, right)))
            self.arcs_of[into].append(index)
