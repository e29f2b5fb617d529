"""A mesh object read in bulk, the same way in either mode. Later stages see only these arrays."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np
from bpy.types import Mesh, Object

from .arrays import coincident, components, maxima, read
from .marks import Marks, read_marks

ULPS = 4  # how many steps of a 32-bit coordinate ordinary modelling leaves as noise


@dataclass(frozen=True)
class Snapshot:
    name: str
    origin: np.ndarray  # the object's place in the world
    axes: np.ndarray  # its rotation, scale and shear
    points: np.ndarray  # float64, with the world's axes and scale, measured from `origin`
    tolerances: np.ndarray  # for each vertex, the distance under which points count as one
    edges: np.ndarray
    face_starts: np.ndarray
    corner_vertices: np.ndarray
    corner_edges: np.ndarray
    selected_faces: np.ndarray
    selected_edges: np.ndarray
    marks: Marks

    @property
    def mirrored(self) -> bool:
        return bool(np.linalg.det(self.axes) < 0)

    @cached_property
    def corner_faces(self) -> np.ndarray:
        sizes = np.diff(self.face_starts, append=len(self.corner_vertices))
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def next_vertices(self) -> np.ndarray:
        """For each face corner, the vertex that its edge leads to."""
        return self.edges[self.corner_edges].sum(axis=1) - self.corner_vertices

    @cached_property
    def welded(self) -> np.ndarray:
        """For each vertex, one vertex that stands for it and all its unmerged doubles."""
        return coincident(self.points, self.tolerances)

    @cached_property
    def pieces(self) -> np.ndarray:
        """For each vertex, a label for the connected part of the mesh that it is in."""
        return components(len(self.points), *self.welded[self.edges].T)[self.welded]

    def edge_keys(self, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """Numbers that are equal for edges between the same places, in either direction."""
        a, b = self.welded[tails].astype(np.int64), self.welded[heads].astype(np.int64)
        return np.minimum(a, b) * len(self.points) + np.maximum(a, b)

    def world(self, point: np.ndarray) -> list[float]:
        return list((point + self.origin).tolist())


def take_snapshot(obj: Object) -> Snapshot:
    """Raises a Failure if a pitch attribute is of the wrong kind."""
    mesh = cast(Mesh, obj.data)
    if not mesh.is_editmode:
        return _snapshot(obj, mesh, read(mesh.vertices, "co", np.float32, 3))
    obj.update_from_editmode()
    # Edit Mode shows the active shape key, and hides attribute values from all but a copy.
    shown = obj.active_shape_key.data if obj.active_shape_key else mesh.vertices
    try:
        return _snapshot(obj, obj.to_mesh(), read(shown, "co", np.float32, 3))
    finally:
        obj.to_mesh_clear()


def _snapshot(obj: Object, mesh: Mesh, stored: np.ndarray) -> Snapshot:
    matrix = np.array(obj.matrix_world, float)
    axes = matrix[:3, :3]
    edges = read(mesh.edges, "vertices", np.int32, 2)
    steps = np.nan_to_num(np.spacing(np.abs(stored))) * np.linalg.norm(axes, axis=0)
    noise = ULPS * steps.max(axis=1)
    # A vertex near zero has been through the same arithmetic as its neighbours.
    nearby = maxima(edges.ravel(), noise[edges[:, ::-1].ravel()], len(noise))
    return Snapshot(
        name=obj.name,
        origin=matrix[:3, 3],
        axes=axes,
        points=np.where(np.isfinite(stored), stored, np.nan).astype(float) @ axes.T,
        tolerances=np.maximum(noise, nearby),
        edges=edges,
        face_starts=read(mesh.polygons, "loop_start", np.int32),
        corner_vertices=read(mesh.loops, "vertex_index", np.int32),
        corner_edges=read(mesh.loops, "edge_index", np.int32),
        selected_faces=read(mesh.polygons, "select", bool) & ~read(mesh.polygons, "hide", bool),
        selected_edges=read(mesh.edges, "select", bool) & ~read(mesh.edges, "hide", bool),
        marks=read_marks(mesh, obj.name),
    )
