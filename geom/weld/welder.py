"""Turn a raw skeleton into a mesh without slivers. In this order, a node may be:

1. merged with a neighbour that only the jitter has parted from it, by `GRAIN` (`tied_nodes.py`);
2. dropped, if it is within `REACH` tolerances of a straight arc and joins no other (`dissolve`);
3. merged into an apex that is within one tolerance of all its faces (`merge_apexes`);
4. merged with a node, or put on an arc, within `REACH` tolerances of it (`close_slivers`);
5. moved by less than the tolerance, onto its planes or level with its ridge (`positions.py`).
"""

import math
from collections import defaultdict
from itertools import combinations

from ..planar.predicates import Point, crossing, distance_to_segment, turn
from ..planar.proximity import close_pairs
from ..planar.rings import MeshSide
from ..tolerances import PARALLEL, REACH
from ..wavefront.raw_skeleton import Arc, Node, RawSkeleton
from .face_planes import FacePlane, face_planes, places_of
from .prefilter import prefilter
from .side_mesh import SideMesh
from .tied_nodes import half_edges

FEW = 12  # in a face with no more sides, every node is tried against every side


class Welder:
    """Welds when it is made, into `mesh`, with all heights multiplied by `z_scale`.

    It empties the raw skeleton, so that a large one is not in memory twice.
    """

    def __init__(self, raw: RawSkeleton, corners: int, tolerance: float, z_scale: float) -> None:
        self.nodes = raw.nodes
        if z_scale != 1:
            for node, (x, y, z) in enumerate(self.nodes):
                self.nodes[node] = x, y, z * z_scale
        self.top = None if raw.top is None else raw.top * z_scale
        self.tolerance, self.reach = tolerance, REACH * tolerance
        self.pinned: set[int] = set()
        self.mesh = SideMesh(self.nodes, corners, face_planes(raw, z_scale))
        self.fill(raw.arcs)
        self.join_coplanar({slope.face for slope in raw.slopes if slope.has_won})
        self.dissolve()
        self.merge_apexes()
        self.settle()

    def fill(self, arcs: list[Arc]) -> None:
        places = places_of(self.nodes)
        halves = half_edges(arcs, places, self._kept_first)
        arcs.clear()
        # With twice the reach to spare, clear faces are still simple after `positions.py` is done.
        for half in prefilter(self.mesh, halves, places, 2 * self.reach, self.tolerance):
            self.mesh.add(*half)

    def untangle(self, faces: list[int]) -> None:
        """Weld these faces with twice the reach.

        In a crowd of nodes, merging one can carry it across a side. The fold is no wider than the
        move, and closes when the node is put on that side.
        """
        self.reach *= 2
        self.mesh.clear.clear()
        self.mesh.changed.update(dict.fromkeys(faces))
        self.settle()

    def settle(self) -> None:
        """Weld the faces that have changed, until none changes any more."""
        while self.mesh.changed:
            self.close_slivers()
            self.dissolve()

    def join_coplanar(self, winners: set[int]) -> None:
        """Where a faster front has given way to a slower, join the faces that are in one plane."""
        mesh, work = self.mesh, sorted(winners)
        for face in work:
            plane = mesh.planes[face]
            around = (f for side in mesh.sides[face] for *_, f in mesh.between(*side))
            for other in dict.fromkeys(around):
                nodes = (self.nodes[tail] for tail, _ in mesh.sides[other])
                if (
                    other != face
                    and _are_parallel(plane, mesh.planes[other])
                    and all(plane.distance(node) <= self.reach for node in nodes)
                ):
                    mesh.relabel(other, face)
                    work.append(face)

    def dissolve(self) -> None:
        """Drop the nodes that only interrupt an arc, as a change of speed leaves them."""
        mesh = self.mesh
        for node in mesh.inner_nodes():
            if len(mesh.halves[node]) != 4 or node in self.pinned:
                continue
            ends = mesh.neighbours(node)
            if len(ends) == 2 and _off_line(*(self.nodes[n] for n in (node, *ends))) < self.reach:
                mesh.merge(node, ends[0])

    def merge_apexes(self) -> None:
        """Slide nodes up their arcs to one that all their faces pass through as well.

        Faces that nearly share a line, as on a round tower, meet at a point that noise moves far
        along it. Measured against the planes, those points are still one apex.
        """
        mesh, nodes, seen = self.mesh, self.nodes, set()
        for apex in sorted(mesh.inner_nodes(), key=lambda node: -nodes[node][2]):
            if apex in seen:
                continue
            seen.add(apex)
            crowd = [apex]
            for node in crowd:
                for other in mesh.neighbours(node):
                    if other not in seen and self._belongs_at(other, apex):
                        seen.add(other)
                        crowd.append(other)
            if crowd[1:] and self._may_slide(set(crowd[1:]), apex):
                for node in crowd[1:]:
                    mesh.merge(node, apex)

    def close_slivers(self) -> None:
        """Put each node that lies on another side of its own face onto that side."""
        mesh = self.mesh
        while mesh.changed:
            face, _ = mesh.changed.popitem()
            if face in mesh.clear:
                continue
            for (tail, head), near in self._touches(face).items():
                near = [node for node in near if mesh.halves[node]]
                if (tail, head) in mesh.sides[face] and near:
                    self._close(tail, head, near)

    def _close(self, tail: int, head: int, near: list[int]) -> None:
        length = self._gap(tail, head)
        for node in near:
            end, far = sorted((tail, head), key=lambda end: self._gap(node, end))
            # Every split must shorten the arc, or the weld might never end.
            if self._gap(node, end) < self._radius(node) or self._gap(node, far) >= length:
                self.mesh.merge(*self._kept_first(node, end)[::-1])
                return
        self.pinned.update(near)
        self.mesh.split(tail, head, sorted(near, key=lambda node: self._gap(tail, node)))

    def _touches(self, face: int) -> dict[MeshSide, list[int]]:
        sides, flat = list(self.mesh.sides[face]), self.mesh.flat(face)
        if len(sides) <= FEW:
            pairs = _in_line(sides, flat, self.mesh.corners, 2 * self.reach)
        else:
            found = close_pairs([(flat[a], flat[b]) for a, b in sides], self.reach)
            both = ((sides[a][0], sides[b]) for i, j in found for a, b in ((i, j), (j, i)))
            pairs = list(dict.fromkeys(both))
        touches = defaultdict(list)
        for node, side in pairs:
            if node >= self.mesh.corners and node not in side:
                distance = distance_to_segment(flat[node], flat[side[0]], flat[side[1]])
                if distance < self.reach and distance < self._radius(node):
                    touches[side].append(node)
        return touches

    def _belongs_at(self, node: int, apex: int) -> bool:
        if node < self.mesh.corners:
            return False
        mesh, place = self.mesh, self.nodes[apex]
        slack = min(self.tolerance, self._radius(node))
        for _, _, face in mesh.halves[node]:
            if mesh.planes[face].distance(place) >= slack:
                return False
        planes = [mesh.planes[face] for face in mesh.faces_at(node)]
        # The seam between two slopes in one plane could end anywhere, and is to stay square.
        is_seam = any(_are_parallel(a, b) for a, b in combinations(planes, 2))
        return not is_seam or self._gap(node, apex) < slack

    def _may_slide(self, crowd: set[int], apex: int) -> bool:
        """Whether every face at these nodes would stay simple and keep its orientation."""
        mesh = self.mesh
        for face in {face for node in crowd for face in mesh.faces_at(node)}:
            flat, sides = mesh.flat(face), mesh.sides[face]
            peak = mesh.planes[face].flatten(self.nodes[apex])
            flat.update(dict.fromkeys(crowd.intersection(flat), peak))
            segments = [(flat[a], flat[b]) for a, b in sides if flat[a] != flat[b]]
            moved = [segment for segment in segments if peak in segment]
            if sum(turn(peak, *segment) for segment in segments) < 0 or any(
                crossing(*side, *segment) for side in moved for segment in segments
            ):
                return False
        return True

    def _gap(self, a: int, b: int) -> float:
        return math.dist(self.nodes[a], self.nodes[b])

    def _radius(self, node: int) -> float:
        """How far the node may move. The footprint stays, so the weld fades out at the eaves."""
        return min(self.reach, self.nodes[node][2] / 4)

    def _kept_first(self, a: int, b: int) -> tuple[int, int]:
        """Which of two nodes stays: the earlier one, unless only the later is on the flat top."""
        a, b = min(a, b), max(a, b)
        is_on_top = self.top is not None and self.nodes[a][2] < self.top <= self.nodes[b][2]
        return (b, a) if is_on_top and a >= self.mesh.corners else (a, b)


def _in_line(
    sides: list[MeshSide], flat: dict[int, Point], corners: int, width: float
) -> list[tuple[int, MeshSide]]:
    """Each side with the inner nodes, other than its ends, that are within `width` of its line."""
    pairs, inner = [], [(node, x, y) for node, (x, y) in flat.items() if node >= corners]
    for side in sides:
        tail, head = side
        (ax, ay), (bx, by) = flat[tail], flat[head]
        dx, dy = bx - ax, by - ay
        limit = width * math.hypot(dx, dy)
        for node, x, y in inner:
            if node != tail and node != head and -limit <= (x - ax) * dy - (y - ay) * dx <= limit:
                pairs.append((node, side))
    return pairs


def _are_parallel(first: FacePlane, second: FacePlane) -> bool:
    return math.dist(first.normal, second.normal) < PARALLEL


def _off_line(node: Node, a: Node, b: Node) -> float:
    length = math.dist(a, b)
    share = sum((n - p) * (q - p) for n, p, q in zip(node, a, b)) / length**2 if length else 0.0
    return math.dist(node, [p + share * (q - p) for p, q in zip(a, b)])
