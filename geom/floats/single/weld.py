"""Merge the nodes of a sweep in floats that nearly coincide. Lock step does so through here too."""

import math
from collections import Counter
from itertools import chain

import numpy as np

from ...arrays.ragged import joined, neighbours, owners
from ...planar.proximity import CrowdedError
from ...planar.rings import MeshSide
from ...roof.polygons import polygons_of
from ...tolerances import APART, DRAWN, LATE, PLANARITY
from ...wavefront.raw_skeleton import Arc, RawSkeleton, Slope
from ...weld.side_table import SideTable
from ...weld.welder import Welder
from .faces import is_open
from .kinetic import Declined, Face, MovingWall
from .skeleton import FloatSkeleton


def weld(skeleton: FloatSkeleton, loose: list[MeshSide]) -> None:
    """Replace its faces. `loose` has the arcs along which the weld may slide a node.

    The ties of a symmetric outline are merged here. What is left needs the exact engine's weld.
    """
    if loose and skeleton.is_displaced:
        raise Declined
    loose, nodes = _merge_ties(skeleton, loose), skeleton.nodes
    apart, faces = APART * skeleton.tolerance, skeleton.faces
    clear = [n for n, wall in enumerate(skeleton.walls) if is_open(wall, faces[n], nodes, apart)]
    if not loose and len(clear) == len(faces):
        return
    if skeleton.is_displaced or _has_twin_apexes(skeleton, loose):
        raise Declined
    try:
        welder = _FaceWelder(skeleton, loose, clear)
        skeleton.faces = [welder.polygon(number, face) for number, face in enumerate(faces)]
    except CrowdedError:
        raise Declined from None


def _merge_ties(skeleton: FloatSkeleton, loose: list[MeshSide]) -> list[MeshSide]:
    """Replace the start of each arc of no length by its end, and return the other arcs."""
    nodes, drawn = skeleton.nodes, DRAWN * skeleton.tolerance
    stand_in: dict[int, int] = {}
    for start, end in sorted(loose, reverse=True):
        if start >= skeleton.corners and math.dist(nodes[start], nodes[end]) < drawn:
            stand_in[start] = stand_in.get(end, end)
    for number, face in enumerate(skeleton.faces if stand_in else ()):
        loop = [stand_in.get(node, node) for node in face]
        skeleton.faces[number] = tuple([n for i, n in enumerate(loop) if n != loop[i - 1]])
    arcs = [(stand_in.get(start, start), stand_in.get(end, end)) for start, end in loose]
    return [(start, end) for start, end in arcs if start != end]


def _has_twin_apexes(skeleton: FloatSkeleton, loose: list[MeshSide]) -> bool:
    """Whether nodes could slide to either end of a level arc, so that rounding would decide."""
    nodes, uses = skeleton.nodes, Counter(chain.from_iterable(loose))
    return any(abs(nodes[a][2] - nodes[b][2]) < LATE and uses[a] + uses[b] > 2 for a, b in loose)


class _FaceWelder(Welder):
    """It looks only at the ends of loose arcs, and at the faces that are not clear."""

    def __init__(self, skeleton: FloatSkeleton, loose: list[MeshSide], clear: list[int]) -> None:
        self.faces, self.loose, self.clear = skeleton.faces, loose, clear
        slopes = [_slope(number, wall) for number, wall in enumerate(skeleton.walls)]
        raw = RawSkeleton(skeleton.nodes, slopes=slopes)
        super().__init__(raw, skeleton.corners, skeleton.tolerance, 1.0)

    def fill(self, arcs: list[Arc]) -> None:
        heads, sizes = joined(self.faces)
        halves = np.column_stack([heads[neighbours(sizes)[0]], heads, owners(sizes)])
        # As the arcs end, which is the exact engine's order.
        halves = halves[np.argsort(halves[:, :2].max(axis=1), kind="stable")]
        mesh, ends = self.mesh, set(chain.from_iterable(self.loose))
        mesh.begin_with(SideTable(halves, len(self.nodes), len(self.faces)), ends)
        mesh.clear.update({number: list(self.faces[number]) for number in self.clear})

    def _belongs_at(self, node: int, apex: int) -> bool:
        """A higher node has had its turn as an apex, even if it was not looked at."""
        return self.nodes[node][2] <= self.nodes[apex][2] and super()._belongs_at(node, apex)

    def polygon(self, number: int, before: Face) -> Face:
        """The face after the weld, which must still be one flat and simple polygon."""
        if number in self.mesh.clear:
            return before
        loops = polygons_of(self.mesh, number, self.reach)
        if loops is None or len(loops) != 1 or before[0] not in loops[0]:
            raise Declined
        loop, plane = loops[0], self.mesh.planes[number]
        if max([plane.distance(self.nodes[node]) for node in loop]) > PLANARITY * self.tolerance:
            raise Declined
        turn = loop.index(before[0])
        return (*loop[turn:], *loop[:turn])


def _slope(number: int, wall: MovingWall) -> Slope:
    return Slope(number, wall.edge, (wall.nx, wall.ny), wall.offset, wall.weight)
