"""Attach: replace footprints' faces with their roofs, which share the walls' vertices."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from itertools import compress, pairwise
from typing import Any

import bmesh
import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace, BMVert

from ...geom import Roof
from ...geom.arrays.keys import components
from ...geom.arrays.vectors import inverse, transformed
from ...geom.tolerances import TOLERANCE
from ..compute.roofs import ComputedRoofs
from ..read.footprints import MeshFootprints
from ..read.regions import SideArrays
from .cancel import cancel_contacts
from .contacts import ContactFinder

# Gets each new face, its index among the pieces' faces, and the face and edge that it stands for.
WriteFace = Callable[[BMFace, int, BMFace | None, BMEdge], None]


def attach_roofs(
    bm: BMesh,
    footprints: MeshFootprints,
    computed: ComputedRoofs,
    write_face: WriteFace,
    select: bool,
    member: int = 0,
    kept: Sequence[int] = (),
) -> bool:
    """`bm` must still be the mesh of that member of the snapshot, with a transform that inverts.

    The roof of a footprint that stands alone is open below and takes its place. Any other is a
    closed solid, which loses its faces against the mesh, as the mesh does against it. Returns
    whether all could be welded. The footprints in `kept` keep their faces.
    """
    attachment = _Attachment(bm, footprints, member, write_face, select)
    is_alone = footprints.stand_alone(computed.indices).tolist()
    rims = [
        attachment.join_walls(index, roof) if alone else {}
        for index, roof, alone in zip(computed.indices, computed.roofs, is_alone)
    ]
    targets = attachment.settle_doubles()
    finder = ContactFinder(bm, footprints, member, attachment.verts, attachment.faces)
    own = footprints.snapshot.members[member]
    points = computed.pieces.arrays["points"] + (footprints.snapshot.origin - own.origin)
    places = transformed(points, inverse(own.axes)).tolist()
    first = 0
    for index, roof, rim, alone in zip(computed.indices, computed.roofs, rims, is_alone):
        span = slice(first, first := first + len(roof.vertices))
        faces = attachment.add_roof(index, roof, rim, places[span])
        if alone:
            attachment.add_ceilings(index)
        else:
            finder.add(index, roof, faces)
    regions = footprints.flat.regions
    is_replaced = np.isin(regions.labels, list(compress(computed.indices, is_alone)))
    is_replaced &= ~np.isin(regions.labels, kept)
    replaced = np.unique(regions.sides.faces[is_replaced])
    doomed = dict.fromkeys(
        [*(attachment.faces[i] for i in replaced[replaced >= 0]), *attachment.spares]
    )
    bmesh.ops.delete(bm, geom=list(doomed), context="FACES")
    is_welded = cancel_contacts(bm, finder.contacts) and not finder.has_loose_parts
    if doubles := {a: b for a, b in targets.items() if a.is_valid and b.is_valid}:
        bmesh.ops.weld_verts(bm, targetmap=doubles)
    bm.normal_update()
    return is_welded


class _Attachment:
    """Holds the mesh's elements by their indices in the snapshot while it is being changed.

    Those of the snapshot's other members are None.
    """

    def __init__(
        self,
        bm: BMesh,
        footprints: MeshFootprints,
        member: int,
        write_face: WriteFace,
        select: bool,
    ) -> None:
        self.bm, self.footprints, self.snapshot = bm, footprints, footprints.snapshot
        self.write_face, self.select = write_face, select
        starts = self.snapshot.starts
        padded: list[list[Any]] = [
            [None] * before + list(elements) + [None] * after  # type: ignore[call-overload]
            for elements, before, after in zip(
                (bm.verts, bm.edges, bm.faces), starts[member], starts[-1] - starts[member + 1]
            )
        ]
        self.verts, self.edges, self.faces = padded
        self.winding = -1 if self.snapshot.members[member].mirrored else 1
        self.shapes: list[Any] = list(bm.verts.layers.shape.values())
        self.doubles: list[tuple[int, int]] = []
        self.eaves: list[BMEdge] = []
        self.cuts: dict[int, list[tuple[float, int]]] = {}  # by edge: share of its length, vertex
        self.numbers = {face: index for index, face in enumerate(self.faces)}
        self.spares: list[BMFace] = []
        self.added = 0  # faces

    def join_walls(self, index: int, roof: Roof) -> dict[int, int]:
        """The mesh's vertex for each of the roof's on the walls, which get any that they lack."""
        footprints, corners = self.footprints, roof.corner_vertices.tolist()
        walls = footprints.walls[footprints.span(index)]
        for sides in (walls, *footprints.covered.get(index, ())):
            ends = np.concatenate([sides.tails, sides.heads])
            self._unite(self.snapshot.stand_in[ends].tolist(), ends.tolist())
            self.eaves += [self.edges[edge] for edge in sides.edges.tolist()]
        self._unite(corners, walls.tails.tolist())
        rim = {corner: tail for corner, tail in zip(corners, walls.tails.tolist()) if corner >= 0}
        spanned = {(face[i - 1], face[i]) for face in roof.faces for i in range(len(face))}
        border = None
        for start, end in pairwise([0, *footprints.holes.get(index, ()), len(corners)]):
            for side in range(start, end):
                following = side + 1 if side + 1 < end else start
                a, b = corners[side], corners[following]
                if a != b and (a, b) not in spanned and (b, a) not in spanned:
                    if border is None:
                        border = np.array(sorted({a for a, b in spanned if (b, a) not in spanned}))
                    between = border[(border != a) & (border != b)]
                    for vertex, cut in self._split_wall(index, side, following, roof, between):
                        self.doubles.append((rim.setdefault(vertex, cut), cut))
        return rim

    def settle_doubles(self) -> dict[BMVert, BMVert]:
        """From here on each index gives the vertex that will remain. Returns the ones to weld."""
        pairs = np.array(self.doubles, int).reshape(-1, 2)
        # A run of edges without length goes whole, or it would leave a hole between its ends.
        stand_in, edges = self.snapshot.stand_in, self.snapshot.edges
        a, b = stand_in[edges].T
        joined = stand_in[pairs[pairs < len(stand_in)]]
        pairs = np.concatenate([pairs, edges[(a == b) & np.isin(a, joined)]])
        kept = [self.verts[index] for index in components(len(self.verts), *pairs.T).tolist()]
        targets = {old: new for old, new in zip(self.verts, kept) if old is not new}
        self.verts = kept
        # Welding keeps the edge that is there already, so make that one with the eave's marks.
        for edge in self.eaves if targets else ():
            ends = [targets.get(vert, vert) for vert in edge.verts]
            if ends[0] is not ends[1] and self.bm.edges.get(ends) is None:
                self.bm.edges.new(ends, edge)
        return targets

    def add_roof(
        self, index: int, roof: Roof, rim: dict[int, int], points: list[Any]
    ) -> list[BMFace]:
        footprints = self.footprints
        eaves = {own: self.verts[vertex] for own, vertex in rim.items()}
        # In each shape key the roof moves as far as its wall tops do on average.
        tops = [
            self.verts[vertex]
            for vertex in rim.values() or footprints.walls.tails[footprints.span(index)]
        ]
        shifts = [
            (shape, np.mean([v[shape] - v.co for v in tops], axis=0)) for shape in self.shapes
        ]
        verts = []
        for own, point in enumerate(points):
            verts.append(eaves[own] if own in eaves else self.bm.verts.new(point))
            for shape, shift in () if own in eaves else shifts:
                verts[-1][shape] = shift + point
        walls, first = footprints.walls, footprints.starts[index]
        sides = np.maximum(roof.face_edges, 0)
        sides = first + sides if rim else footprints.walls_of(np.array([index]))[0][sides]
        faces = []
        for corners, source, edge in zip(
            roof.faces, walls.faces[sides].tolist(), walls.edges[sides].tolist()
        ):
            if self.edges[edge] is None:  # that part is in another object
                source, edge = walls.faces[first], walls.edges[first]
            faces.append(self._add_face([verts[own] for own in corners], source))
            replaced = self.faces[source] if source >= 0 else None
            self.write_face(faces[-1], self.added, replaced, self.edges[edge])
            self.added += 1
        return faces

    def add_ceilings(self, index: int) -> None:
        for hole in self.footprints.covered.get(index, ()):
            self._add_ceiling(hole)

    def _add_ceiling(self, hole: SideArrays) -> None:
        """The walls round an ignored hole lose their top, so a closed building needs a ceiling."""
        edges = [self.edges[index] for index in hole.edges.tolist()]
        verts = [self.verts[index] for index in hole.tails.tolist()]
        source = int(hole.faces[0])
        walled = all(len(edge.link_faces) > (source >= 0) for edge in edges)
        if walled and len(set(verts)) == len(verts) and self.bm.faces.get(verts) is None:
            self._add_face(verts, source)

    def _add_face(self, verts: list[BMVert], source: int) -> BMFace:
        """A face with the material and the attributes of the face that it replaces."""
        # Turning it about its first corner keeps the corners' order easy to tell.
        verts = verts if self.winding > 0 else verts[:1] + verts[:0:-1]
        faces = self.bm.faces
        if (twin := faces.get(verts)) is not None:
            self._set_aside(twin)
        face = faces.new(verts) if source < 0 else faces.new(verts, self.faces[source])
        face.smooth = False
        face.hide_set(False)  # a visible face may have no hidden edge
        if self.select:
            face.select_set(True)
        return face

    def _set_aside(self, face: BMFace) -> None:
        """Remove a face where a flat roof needs its vertices. A copy keeps its attributes."""
        self.spares.append(face.copy())
        if (index := self.numbers.pop(face, None)) is not None:
            self.faces[index] = self.spares[-1]
        self.bm.faces.remove(face)

    def _unite(self, labels: list[int], vertices: list[int]) -> None:
        firsts: dict[int, int] = {}
        for label, vertex in zip(labels, vertices):
            if label >= 0 and firsts.setdefault(label, vertex) != vertex:
                self.doubles.append((firsts[label], vertex))

    def _split_wall(
        self, index: int, side: int, following: int, roof: Roof, candidates: np.ndarray
    ) -> list[tuple[int, int]]:
        """Cut the top of a wall at those of the roof's vertices that lie on it, and pair them."""
        footprints = self.footprints
        corners = footprints.points[footprints.span(index)]
        x, y = corners[following] - corners[side]
        length = np.hypot(x, y)
        offsets = roof.vertices[candidates, :2] - corners[side]
        along, across = offsets @ (x, y) / length, offsets @ (y, -x) / length
        width = np.ptp(corners, axis=0).max()
        reach = 2 * max(footprints.flat.tolerances[index], TOLERANCE * width)
        touching = (np.abs(across) <= reach) & (along > 0) & (along < length)
        wall = footprints.starts[index] + side
        edge = int(footprints.walls.edges[wall])
        first, last = self.snapshot.edges[edge].tolist()
        shares = along[touching] / length
        shares = shares if first == footprints.walls.tails[wall] else 1 - shares
        # The roof next door may have cut this edge already.
        cuts = self.cuts.setdefault(edge, [(0.0, first), (1.0, last)])
        theirs = cuts[1:-1]
        pairs = []
        for vertex, share in zip(candidates[touching].tolist(), shares.tolist()):
            near = (cut for at, cut in theirs if abs(at - share) * length <= reach)
            pairs.append((vertex, next(near, None) or self._cut(cuts, share)))
        return pairs

    def _cut(self, cuts: list[tuple[float, int]], share: float) -> int:
        place = bisect(cuts, share, hi=len(cuts) - 1, key=lambda cut: cut[0])
        (low, a), (high, b) = cuts[place - 1 : place + 1]
        edge: Any = self.bm.edges.get((self.verts[a], self.verts[b]))
        piece, vert = bmesh.utils.edge_split(edge, self.verts[a], (share - low) / (high - low))
        self.eaves.append(piece)
        cuts.insert(place, (share, len(self.verts)))
        self.verts.append(vert)
        return len(self.verts) - 1
