"""Weld once, at the end: what coincides within the reach becomes one node or one arc."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import combinations

from ..planar.predicates import Point, crossing, distance_to_segment, turn
from ..planar.proximity import close_pairs
from ..planar.rings import Side
from ..wavefront.kinetic import PARALLEL
from ..wavefront.raw_skeleton import Arc, Node, Trace
from ..wavefront.ties import REACH
from .face_planes import Facet, facets_of, places_of
from .prefilter import sift
from .side_mesh import Patchwork
from .tied_nodes import contracted

FEW = 12  # in a face with no more sides, every node is tried against every side


class Welder:
    """Makes a patchwork without slivers of a trace, whose heights it multiplies by `squash`.

    It uses the trace up, so that a large one is not in memory twice.
    """

    def __init__(self, trace: Trace, corners: int, tolerance: float, squash: float) -> None:
        self.nodes = trace.nodes
        if squash != 1:
            for node, (x, y, z) in enumerate(self.nodes):
                self.nodes[node] = x, y, z * squash
        self.top = None if trace.top is None else trace.top * squash
        self.tolerance, self.reach = tolerance, REACH * tolerance
        self.pinned: set[int] = set()
        self.patchwork = Patchwork(self.nodes, corners, facets_of(trace, squash))
        self.fill(trace.arcs)
        self.join_coplanar({slope.face for slope in trace.slopes if slope.has_won})
        self.dissolve()
        self.gather()
        self.settle()

    def fill(self, arcs: list[Arc]) -> None:
        places = places_of(self.nodes)
        halves = contracted(arcs, places, self._ranked)
        arcs.clear()
        # With twice the reach to spare, clear faces are still simple once their nodes are polished.
        for half in sift(self.patchwork, halves, places, 2 * self.reach, self.tolerance):
            self.patchwork.add(*half)

    def untangle(self, faces: list[int]) -> None:
        """Weld these faces with twice the reach.

        In a crowd of nodes, merging one can carry it across a side. The fold is no wider than the
        move, and closes when the node is put on that side.
        """
        self.reach *= 2
        self.patchwork.clear.clear()
        self.patchwork.changed.update(dict.fromkeys(faces))
        self.settle()

    def settle(self) -> None:
        while self.patchwork.changed:
            self.zip_slivers()
            self.dissolve()

    def join_coplanar(self, winners: set[int]) -> None:
        """A front that gave way between two slower ones belongs to neither more: join all three."""
        patchwork, work = self.patchwork, sorted(winners)
        for face in work:
            facet = patchwork.facets[face]
            around = (f for side in patchwork.sides[face] for *_, f in patchwork.between(*side))
            for other in dict.fromkeys(around):
                nodes = (self.nodes[tail] for tail, _ in patchwork.sides[other])
                if (
                    other != face
                    and _are_parallel(facet, patchwork.facets[other])
                    and all(facet.distance(node) <= self.reach for node in nodes)
                ):
                    patchwork.relabel(other, face)
                    work.append(face)

    def dissolve(self) -> None:
        """Drop the nodes that only interrupt an arc, as a change of speed leaves them."""
        patchwork = self.patchwork
        for node in patchwork.inner_nodes():
            if len(patchwork.halves[node]) != 4 or node in self.pinned:
                continue
            ends = patchwork.neighbours(node)
            if len(ends) == 2 and _off_line(*(self.nodes[n] for n in (node, *ends))) < self.reach:
                patchwork.merge(node, ends[0])

    def gather(self) -> None:
        """Slide nodes up their arcs to one that all their faces pass through as well.

        Faces that nearly share a line, as on a round tower, meet at a point that noise moves far
        along it. Measured against the planes, those points are still one apex.
        """
        patchwork, nodes, seen = self.patchwork, self.nodes, set()
        for apex in sorted(patchwork.inner_nodes(), key=lambda node: -nodes[node][2]):
            if apex in seen:
                continue
            seen.add(apex)
            crowd = [apex]
            for node in crowd:
                for other in patchwork.neighbours(node):
                    if other not in seen and self._belongs_at(other, apex):
                        seen.add(other)
                        crowd.append(other)
            if crowd[1:] and self._may_slide(set(crowd[1:]), apex):
                for node in crowd[1:]:
                    patchwork.merge(node, apex)

    def zip_slivers(self) -> None:
        """Put each node that lies on another side of its own face onto that side."""
        patchwork = self.patchwork
        while patchwork.changed:
            face, _ = patchwork.changed.popitem()
            if face in patchwork.clear:
                continue
            for (tail, head), near in self._touches(face).items():
                near = [node for node in near if patchwork.halves[node]]
                if (tail, head) in patchwork.sides[face] and near:
                    self._zip(tail, head, near)

    def _zip(self, tail: int, head: int, near: list[int]) -> None:
        length = self._gap(tail, head)
        for node in near:
            end, far = sorted((tail, head), key=lambda end: self._gap(node, end))
            # Every split must shorten the arc, or the weld might never end.
            if self._gap(node, end) < self._radius(node) or self._gap(node, far) >= length:
                self.patchwork.merge(*self._ranked(node, end)[::-1])
                return
        self.pinned.update(near)
        self.patchwork.split(tail, head, sorted(near, key=lambda node: self._gap(tail, node)))

    def _touches(self, face: int) -> dict[Side, list[int]]:
        sides, flat = list(self.patchwork.sides[face]), self.patchwork.flat(face)
        if len(sides) <= FEW:
            pairs = _in_line(sides, flat, self.patchwork.corners, 2 * self.reach)
        else:
            found = close_pairs([(flat[a], flat[b]) for a, b in sides], self.reach)
            both = ((sides[a][0], sides[b]) for i, j in found for a, b in ((i, j), (j, i)))
            pairs = list(dict.fromkeys(both))
        touches = defaultdict(list)
        for node, side in pairs:
            if node >= self.patchwork.corners and node not in side:
                distance = distance_to_segment(flat[node], flat[side[0]], flat[side[1]])
                if distance < self.reach and distance < self._radius(node):
                    touches[side].append(node)
        return touches

    def _belongs_at(self, node: int, apex: int) -> bool:
        if node < self.patchwork.corners:
            return False
        patchwork, place = self.patchwork, self.nodes[apex]
        slack = min(self.tolerance, self._radius(node))
        for _, _, face in patchwork.halves[node]:
            if patchwork.facets[face].distance(place) >= slack:
                return False
        facets = [patchwork.facets[face] for face in patchwork.faces_at(node)]
        # The seam between two slopes in one plane could end anywhere, and is to stay square.
        is_seam = any(_are_parallel(a, b) for a, b in combinations(facets, 2))
        return not is_seam or self._gap(node, apex) < slack

    def _may_slide(self, crowd: set[int], apex: int) -> bool:
        """Whether every face at these nodes would stay simple and keep its orientation."""
        patchwork = self.patchwork
        for face in {face for node in crowd for face in patchwork.faces_at(node)}:
            flat, sides = patchwork.flat(face), patchwork.sides[face]
            peak = patchwork.facets[face].flatten(self.nodes[apex])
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

    def _ranked(self, a: int, b: int) -> tuple[int, int]:
        """Which of two nodes stays: the earlier one, unless only the later is on the flat top."""
        a, b = min(a, b), max(a, b)
        is_on_top = self.top is not None and self.nodes[a][2] < self.top <= self.nodes[b][2]
        return (b, a) if is_on_top and a >= self.patchwork.corners else (a, b)


def _in_line(
    sides: list[Side], flat: dict[int, Point], corners: int, width: float
) -> list[tuple[int, Side]]:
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


def _are_parallel(first: Facet, second: Facet) -> bool:
    return math.dist(first.normal, second.normal) < PARALLEL


def _off_line(node: Node, a: Node, b: Node) -> float:
    length = math.dist(a, b)
    share = sum((n - p) * (q - p) for n, p, q in zip(node, a, b)) / length**2 if length else 0.0
    return math.dist(node, [p + share * (q - p) for p, q in zip(a, b)])
