"""Roofs in place of their footprints' faces, sharing the walls' vertices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bmesh
import numpy as np
from bmesh.types import BMEdge, BMesh, BMFace, BMVert

from .arrays import components
from .building import PlacedRoof
from .regions import Sides
from .snapshot import Snapshot


def attach_roofs(bm: BMesh, snapshot: Snapshot, roofs: Sequence[PlacedRoof], select: bool) -> None:
    """`bm` must still be the mesh of the snapshot, whose transform must have an inverse."""
    job = _Attachment(bm, snapshot)
    for placed in roofs:
        job.join_walls(placed)
    targets = job.settle_doubles()
    for placed in roofs:
        for face in job.add_roof(placed):
            face.smooth = False
            face.hide_set(False)  # a visible face may have no hidden edge
            face.select_set(select)
    replaced = [job.faces[index] for placed in roofs for index in placed.footprint.faces]
    bmesh.ops.delete(bm, geom=replaced, context="FACES")
    if doubles := {a: b for a, b in targets.items() if a.is_valid and b.is_valid}:
        bmesh.ops.weld_verts(bm, targetmap=doubles)
    bm.normal_update()


class _Attachment:
    """Holds the mesh's elements by their indices in the snapshot while it is being changed."""

    def __init__(self, bm: BMesh, snapshot: Snapshot) -> None:
        self.bm, self.snapshot = bm, snapshot
        self.verts, self.edges, self.faces = list(bm.verts), list(bm.edges), list(bm.faces)
        self.to_local = np.linalg.inv(snapshot.axes).T
        self.winding = -1 if snapshot.mirrored else 1
        self.shapes: list[Any] = list(bm.verts.layers.shape.values())
        self.doubles: list[tuple[int, int]] = []
        self.eaves: list[BMEdge] = []

    def join_walls(self, placed: PlacedRoof) -> None:
        """Note which vertices the roof takes as one, and give the walls those that they lack."""
        footprint, corners = placed.footprint, placed.roof.corner_vertices.tolist()
        for sides in (footprint.walls, *footprint.covered):
            ends = np.concatenate([sides.tails, sides.heads])
            self._unite(self.snapshot.welded[ends].tolist(), ends.tolist())
            self.eaves += [self.edges[index] for index in sides.edges.tolist()]
        self._unite(corners, footprint.walls.tails.tolist())
        spanned = {(face[i - 1], face[i]) for face in placed.roof.faces for i in range(len(face))}
        start = 0
        for ring in footprint.rings:
            for side in range(start, start + len(ring)):
                following = start + (side + 1 - start) % len(ring)
                a, b = corners[side], corners[following]
                if a != b and (a, b) not in spanned and (b, a) not in spanned:
                    self._split_wall(placed, side, following)
            start += len(ring)

    def settle_doubles(self) -> dict[BMVert, BMVert]:
        """From here on each index gives the vertex that will remain. Returns the ones to weld."""
        pairs = np.array(self.doubles, int).reshape(-1, 2)
        # A run of edges without length goes whole, or it would leave a hole between its ends.
        welded, edges = self.snapshot.welded, self.snapshot.edges
        a, b = welded[edges].T
        joined = welded[pairs[pairs < len(welded)]]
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

    def add_roof(self, placed: PlacedRoof) -> list[BMFace]:
        footprint, roof = placed.footprint, placed.roof
        tails = footprint.walls.tails.tolist()
        eaves = {i: self.verts[v] for i, v in zip(roof.corner_vertices.tolist(), tails) if i >= 0}
        # In each shape key the roof moves as far as its eaves do on average.
        shifts = [
            (shape, np.mean([vert[shape] - vert.co for vert in eaves.values()], axis=0))
            for shape in self.shapes
        ]
        verts = []
        for index, point in enumerate((placed.points @ self.to_local).tolist()):
            verts.append(eaves[index] if index in eaves else self.bm.verts.new(point))
            for shape, shift in () if index in eaves else shifts:
                verts[-1][shape] = shift + point
        sources = footprint.walls.faces[np.maximum(roof.face_edges, 0)].tolist()
        made = [
            self._add_face([verts[index] for index in face], source)
            for face, source in zip(roof.faces, sources)
        ]
        return made + [face for hole in footprint.covered for face in self._ceiling(hole)]

    def _ceiling(self, hole: Sides) -> list[BMFace]:
        """The walls round an ignored hole lose their top, so a closed building needs a lid."""
        edges = [self.edges[index] for index in hole.edges.tolist()]
        verts = [self.verts[index] for index in hole.tails.tolist()]
        source = int(hole.faces[0])
        walled = all(len(edge.link_faces) > (source >= 0) for edge in edges)
        if not walled or len(set(verts)) < len(verts) or self.bm.faces.get(verts) is not None:
            return []
        return [self._add_face(verts, source)]

    def _add_face(self, verts: list[BMVert], source: int) -> BMFace:
        """A face with the material and the attributes of the face that it replaces."""
        if source < 0:
            return self.bm.faces.new(verts[:: self.winding])
        return self.bm.faces.new(verts[:: self.winding], self.faces[source])

    def _unite(self, labels: list[int], vertices: list[int]) -> None:
        firsts: dict[int, int] = {}
        for label, vertex in zip(labels, vertices):
            if label >= 0 and firsts.setdefault(label, vertex) != vertex:
                self.doubles.append((firsts[label], vertex))

    def _split_wall(self, placed: PlacedRoof, side: int, following: int) -> None:
        """Cut the top of a wall wherever another corner of the footprint touches it."""
        footprint, corners = placed.footprint, placed.roof.corner_vertices
        points = np.concatenate(footprint.rings)
        offsets = points - points[side]
        x, y = offsets[following]
        length = np.hypot(x, y)
        along, across = offsets @ (x, y) / length, offsets @ (y, -x) / length
        reach = 2 * max(footprint.tolerance, 1e-6 * np.ptp(points, axis=0).max())
        touching = (np.abs(across) <= reach) & (along > 0) & (along < length)
        edge = self.edges[footprint.walls.edges[side]]
        vert, done = self.verts[footprint.walls.tails[side]], 0.0
        seen = {-1, corners[side], corners[following]}
        for corner in sorted(np.flatnonzero(touching), key=lambda corner: along[corner]):
            if corners[corner] in seen or vert not in edge.verts:
                continue
            seen.add(corners[corner])
            share = (along[corner] - done) / (length - done)
            piece, vert = bmesh.utils.edge_split(edge, vert, share)
            done = along[corner]
            self.eaves.append(piece)
            self.doubles.append((int(footprint.walls.tails[corner]), len(self.verts)))
            self.verts.append(vert)
