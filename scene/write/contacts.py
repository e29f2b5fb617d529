"""Find where an attached solid lies against the user's mesh: on tops and on higher walls."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from bmesh.types import BMesh, BMFace
from mathutils.geometry import tessellate_polygon

from ...geom import Roof
from ...geom.arrays.keys import components
from ...geom.arrays.ragged import firsts, ranges
from ...geom.arrays.vectors import polygon_normal
from ...geom.tolerances import REACH, SMALLEST, TOLERANCE
from ..read.footprints import MeshFootprints
from ..read.regions import plane_axes


@dataclass(eq=False)
class FaceContact:
    """Faces of roofs and of the user's mesh that lie back to back in one plane."""

    axes: np.ndarray  # two rows, from the mesh's space into the plane at true length
    radius: float  # within which points are one
    roof: list[BMFace]
    model: list[BMFace]
    fillers: list[BMFace] = field(default_factory=list)  # of the model's: they close a loop for now


class ContactFinder:
    """`verts` and `faces` are the mesh's elements by their indices in the snapshot."""

    def __init__(
        self, bm: BMesh, footprints: MeshFootprints, member: int, verts: list[Any], faces: list[Any]
    ) -> None:
        self.bm, self.footprints, self.snapshot = bm, footprints, footprints.snapshot
        self.verts, self.faces, self.axes = verts, faces, self.snapshot.members[member].axes
        self._by_face: dict[BMFace, FaceContact] = {}
        self.has_loose_parts = False

    @property
    def contacts(self) -> list[FaceContact]:
        return list(dict.fromkeys(self._by_face.values()))

    def add(self, index: int, roof: Roof, faces: list[BMFace]) -> None:
        """Parts that are not one mesh may overlap, and no welding would make them one solid."""
        footprints = self.footprints
        parts = footprints.buildings.parts(np.array([index])).tolist()
        meshes = {self._meshes[footprints.walls.tails[footprints.starts[part]]] for part in parts}
        if len(meshes) > 1:
            self.has_loose_parts = True
            return
        points = roof.vertices + footprints.flat.origins[index]
        polygons = [points[list(face)] for face in roof.faces]
        width = np.ptp(points, axis=0).max()
        tolerance = max(footprints.flat.tolerances[parts].max(), TOLERANCE * width)
        normals = np.array([polygon_normal(polygon) for polygon in polygons])
        slack, floors = SMALLEST * tolerance / 2, set()
        for part in parts:
            corners = footprints.corners(part)
            own = [
                i
                for i in np.flatnonzero(normals[:, 2] < 0).tolist()
                if _lies_on(polygons[i], corners, footprints.holes.get(part, []), slack)
            ]
            floors.update(own)
            tops = [self.faces[face] for face in footprints.flat.faces(part)]
            fillers = [] if tops else self._fillers(part)
            self._note(
                FaceContact(
                    self.axes[:2],
                    REACH * tolerance,
                    [faces[i] for i in own],
                    tops + fillers,
                    fillers,
                )
            )

        candidates, corners, starts = self._faces_near(meshes.pop(), points, slack)
        hidden = sorted(set(roof._contacts) - floors, key=lambda i: -np.linalg.norm(normals[i]))
        while hidden and len(candidates):
            axes = plane_axes(normals[hidden[:1]] / np.linalg.norm(normals[hidden[0]]))[0]
            depth = (polygons[hidden[0]] @ axes[2]).mean()
            own = [i for i in hidden[1:] if np.abs(polygons[i] @ axes[2] - depth).max() <= slack]
            own, hidden = [hidden[0], *own], [i for i in hidden[1:] if i not in own]
            reached, local = np.concatenate([polygons[i] for i in own]) @ axes.T, corners @ axes.T
            lows, highs = np.minimum.reduceat(local, starts), np.maximum.reduceat(local, starts)
            meets = np.maximum(depth - lows[:, 2], highs[:, 2] - depth) <= slack
            meets &= ((lows < reached.max(axis=0)) & (highs > reached.min(axis=0)))[:, :2].all(
                axis=1
            )
            walls = [self.faces[face] for face in compress(candidates.tolist(), meets)]
            if walls:
                self._note(
                    FaceContact(
                        axes[:2] @ self.axes, REACH * tolerance, [faces[i] for i in own], walls
                    )
                )

    def _note(self, contact: FaceContact) -> None:
        """A face can be cut only once, so contacts that share one are joined."""
        faces = contact.roof + contact.model
        for other in dict.fromkeys(self._by_face[face] for face in faces if face in self._by_face):
            contact.roof = list(dict.fromkeys(contact.roof + other.roof))
            contact.model = list(dict.fromkeys(contact.model + other.model))
            contact.fillers += other.fillers
        self._by_face.update(dict.fromkeys(contact.roof + contact.model, contact))

    def _fillers(self, part: int) -> list[BMFace]:
        """Faces over an edge loop, so that it can be treated as any other top."""
        footprints = self.footprints
        verts = [self.verts[i] for i in footprints.walls.tails[footprints.span(part)].tolist()]
        rings = [[(x, y, 0) for x, y in ring.tolist()] for ring in footprints.rings(part)]
        faces: Any = tessellate_polygon(rings) if rings[1:] else [range(len(verts))]
        corners = ([verts[i] for i in face] for face in faces)
        return [self.bm.faces.new(own) for own in corners if self.bm.faces.get(own) is None]

    def _faces_near(
        self, mesh: int, points: np.ndarray, slack: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """A mesh's faces in the box round the points, their corners, and each one's first."""
        snapshot, (order, meshes) = self.snapshot, self._faces_by_mesh
        faces = order[np.searchsorted(meshes, mesh) : np.searchsorted(meshes, mesh, "right")]
        lows, highs, sizes = self._boxes
        low, high = points.min(axis=0) - slack, points.max(axis=0) + slack
        faces = faces[((lows[faces] <= high) & (highs[faces] >= low)).all(axis=1)]
        vertices = snapshot.corner_vertices[ranges(snapshot.face_starts[faces], sizes[faces])]
        return faces, snapshot.points[vertices], firsts(sizes[faces])

    @cached_property
    def _meshes(self) -> np.ndarray:
        """For each vertex a label for all that edges join it to. Unmerged doubles do not count."""
        return components(len(self.snapshot.points), *self.snapshot.edges.T)

    @cached_property
    def _faces_by_mesh(self) -> tuple[np.ndarray, np.ndarray]:
        meshes = self._meshes[self.snapshot.corner_vertices[self.snapshot.face_starts]]
        order = meshes.argsort(kind="stable")
        return order, meshes[order]

    @cached_property
    def _boxes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each face's lowest and highest coordinates, and its number of corners."""
        starts, corners = (
            self.snapshot.face_starts,
            self.snapshot.points[self.snapshot.corner_vertices],
        )
        sizes = np.diff(starts, append=len(corners))
        return np.minimum.reduceat(corners, starts), np.maximum.reduceat(corners, starts), sizes


def _lies_on(polygon: np.ndarray, corners: np.ndarray, holes: list[int], slack: float) -> bool:
    """Whether a face is at a level top's height, or has its corners on an uneven one's border."""
    if np.ptp(corners[:, 2]) <= slack:
        return bool(np.abs(polygon[:, 2] - corners[:, 2].max()).max() <= slack)
    steps = (
        np.concatenate([np.roll(ring, -1, axis=0) for ring in np.split(corners, holes)]) - corners
    )
    offsets = polygon[:, None] - corners
    shares = ((offsets * steps).sum(axis=2) / (steps * steps).sum(axis=1)).clip(0, 1)
    gaps = np.linalg.norm(offsets - shares[..., None] * steps, axis=2)
    return bool(gaps.min(axis=1).max() <= slack)
