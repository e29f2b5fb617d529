"""Weld once, at the end: what coincides within the reach becomes one node or one arc."""

from __future__ import annotations

import math
from collections import defaultdict

from ..planar import Point, crossing, distance_to_segment, turn
from ..proximity import close_pairs
from ..wavefront.kinetic import PARALLEL
from ..wavefront.ties import REACH
from ..wavefront.trace import EAVE, Node, Trace
from .facets import Facet, facets_of
from .patchwork import Patchwork, Side

FEW = 12  # in a face with no more sides, every node is tried against every side


def weld(trace: Trace, corners: int, tolerance: float, squash: float) -> Patchwork:
    """The trace as a patchwork without slivers, its heights multiplied by `squash`."""
    nodes = [(x, y, z * squash) for x, y, z in trace.nodes]
    patchwork = Patchwork(nodes, corners, facets_of(trace, squash))
    welder = _Welder(patchwork, tolerance, None if trace.top is None else trace.top * squash)
    welder.contract(trace)
    welder.join_coplanar({slope.face for slope in trace.slopes if slope.has_won})
    welder.dissolve()
    welder.gather()
    while patchwork.changed:
        welder.zip_slivers()
        welder.dissolve()
    return patchwork


class _Welder:
    def __init__(self, patchwork: Patchwork, tolerance: float, top: float | None) -> None:
        self.patchwork, self.nodes = patchwork, patchwork.nodes
        self.tolerance, self.reach, self.top = tolerance, REACH * tolerance, top
        # The footprint never moves, so the weld fades out towards the eaves.
        self.radii = [min(self.reach, z / 4) for _, _, z in self.nodes]
        self.pinned: set[int] = set()

    def contract(self, trace: Trace) -> None:
        """Fill the patchwork, leaving out the short arcs. No node moves beyond its radius twice."""
        leaders = list(range(len(self.nodes)))

        def leader(node: int) -> int:
            while leaders[node] != node:
                leaders[node] = node = leaders[leaders[node]]
            return node

        for tail, head, _, _ in trace.arcs:
            tail, head = leader(tail), leader(head)
            if self._coincide(tail, head):
                kept, dropped = self._ranked(tail, head)
                leaders[dropped] = kept
        for tail, head, left, right in trace.arcs:
            tail, head = leader(tail), leader(head)
            self.patchwork.add(tail, head, left)
            if right != EAVE:
                self.patchwork.add(head, tail, right)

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
        """Slide a node up an arc if its faces pass through the far end as well.

        Faces that nearly share a line, as on a round tower, meet at a point that noise moves far
        along it. Measured against the planes, those points are still one apex.
        """
        patchwork, nodes = self.patchwork, self.nodes
        for node in sorted(patchwork.inner_nodes(), key=lambda node: -nodes[node][2]):
            facets = [patchwork.facets[face] for face in patchwork.faces_at(node)]
            for other in patchwork.neighbours(node):
                if (
                    nodes[other][2] >= nodes[node][2]
                    and all(facet.distance(nodes[other]) < self.tolerance for facet in facets)
                    and not any(
                        _are_parallel(a, b) for i, a in enumerate(facets) for b in facets[:i]
                    )
                    and self._may_slide(node, other)
                ):
                    patchwork.merge(node, other)
                    break

    def zip_slivers(self) -> None:
        """Put each node that lies on another side of its own face onto that side."""
        patchwork = self.patchwork
        while patchwork.changed:
            face, _ = patchwork.changed.popitem()
            for (tail, head), near in self._touches(face).items():
                near = [node for node in near if patchwork.halves[node]]
                if (tail, head) in patchwork.sides[face] and near:
                    self._zip(tail, head, near)

    def _zip(self, tail: int, head: int, near: list[int]) -> None:
        length = self._gap(tail, head)
        for node in near:
            end, far = sorted((tail, head), key=lambda end: self._gap(node, end))
            # Every split must shorten the arc, or the weld might never end.
            if self._gap(node, end) < self.radii[node] or self._gap(node, far) >= length:
                self.patchwork.merge(*self._ranked(node, end)[::-1])
                return
        self.pinned.update(near)
        self.patchwork.split(tail, head, sorted(near, key=lambda node: self._gap(tail, node)))

    def _touches(self, face: int) -> dict[Side, list[int]]:
        sides, flat = list(self.patchwork.sides[face]), self.patchwork.flat(face)
        if len(sides) <= FEW:
            pairs = [(node, side) for side in sides for node in flat]
        else:
            found = close_pairs([(flat[a], flat[b]) for a, b in sides], self.reach)
            both = ((sides[a][0], sides[b]) for i, j in found for a, b in ((i, j), (j, i)))
            pairs = list(dict.fromkeys(both))
        touches = defaultdict(list)
        for node, side in pairs:
            if node not in side:
                if distance_to_segment(flat[node], flat[side[0]], flat[side[1]]) < self.radii[node]:
                    touches[side].append(node)
        return touches

    def _may_slide(self, node: int, target: int) -> bool:
        """Whether every face at the node stays simple and keeps its orientation."""
        for face in self.patchwork.faces_at(node):
            flat = self.patchwork.flat(face)
            flat[node] = flat[target] = self.patchwork.facets[face].flatten(self.nodes[target])
            sides = self.patchwork.sides[face]
            segments: list[tuple[Point, Point]] = [(flat[a], flat[b]) for a, b in sides]
            moved = [(flat[a], flat[b]) for a, b in sides if node in (a, b)]
            if sum(turn(flat[node], *segment) for segment in segments) < 0 or any(
                crossing(*side, *segment) for side in moved for segment in segments
            ):
                return False
        return True

    def _gap(self, a: int, b: int) -> float:
        return math.dist(self.nodes[a], self.nodes[b])

    def _coincide(self, a: int, b: int) -> bool:
        return a != b and self._gap(a, b) < min(self.radii[a], self.radii[b])

    def _ranked(self, a: int, b: int) -> tuple[int, int]:
        """Which of two nodes stays: the earlier one, unless only the later is on the flat top."""
        a, b = min(a, b), max(a, b)
        is_on_top = self.top is not None and self.nodes[a][2] < self.top <= self.nodes[b][2]
        return (b, a) if is_on_top and a >= self.patchwork.corners else (a, b)


def _are_parallel(first: Facet, second: Facet) -> bool:
    return math.dist(first.normal, second.normal) < PARALLEL


def _off_line(node: Node, a: Node, b: Node) -> float:
    length = math.dist(a, b)
    share = sum((n - p) * (q - p) for n, p, q in zip(node, a, b)) / length**2 if length else 0.0
    return math.dist(node, [p + share * (q - p) for p, q in zip(a, b)])
