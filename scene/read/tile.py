"""The user's own tile: an object as it shows, with its modifiers, rotation and scale."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

from ...geom.arrays.keys import hashes
from ...geom.arrays.ragged import ranges
from ...geom.arrays.vectors import transformed
from ...geom.details.result import DetailMesh
from ..disabled_objects import evaluated_object, world_matrix
from ..mesh_arrays import read, read_attribute, read_column, uv_place

UV_NAME = "UVMap"


def read_tile(obj: Any) -> DetailMesh:
    if obj.mode == "EDIT" and obj.type == "MESH":
        obj.update_from_editmode()
    evaluated = evaluated_object(obj)
    try:
        if (mesh := evaluated.to_mesh()) is None or not mesh.polygons:
            none = np.zeros(0, np.intp)
            return DetailMesh(np.zeros((0, 3)), none, none, np.zeros((0, 2)), np.zeros(0), none)
        return _tile(mesh, world_matrix(obj)[:3, :3])
    finally:
        evaluated.to_mesh_clear()


def tile_uv_name(obj: Any) -> str:
    """That of the map which is laid. The tile's materials may ask for it by name."""
    layers = getattr(obj.data, "uv_layers", ())
    return next((layer.name for layer in layers if layer.active_render), UV_NAME)


def _tile(mesh: Any, axes: np.ndarray) -> DetailMesh:
    faces, sizes, corners = _convex_faces(mesh)
    if np.linalg.det(axes) < 0:
        faces, sizes, corners = faces[::-1], sizes[::-1], corners[::-1]
    if bpy.app.version < (4, 1):
        mesh.calc_normals_split()
    # A vertex is shared only by the corners that are shaded alike.
    normals = np.rint(100 * read(mesh.loops, "normal", np.float32, 3)[corners].astype(float)) + 0.0
    vertices = read_column(mesh, "corner_vertices")[corners]
    keys = hashes(vertices, *normals.T)
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    points = read_column(mesh, "points")[vertices].astype(float)
    layer = next((layer for layer in mesh.uv_layers if layer.active_render), None)
    uvs = read(*uv_place(layer), np.float32, 2)[corners] if layer else points[:, :2]
    slots = read_attribute(mesh, "material_index", "FACE", np.int32)[faces]
    places = transformed(points[first], axes)
    return DetailMesh(places, sizes, numbers, uvs.astype(float), np.zeros(len(sizes)), slots)


def _convex_faces(mesh: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The face that each comes from, their sizes and their face corners. N-gons are divided."""
    starts = read_column(mesh, "face_starts")
    sizes = np.diff(starts, append=len(mesh.loops))
    mesh.calc_loop_triangles()
    owners = read(mesh.loop_triangles, "polygon_index", np.int32)
    triangles = read(mesh.loop_triangles, "loops", np.int32, 3)[sizes[owners] > 4]
    whole = np.flatnonzero(sizes <= 4)
    return (
        np.r_[whole, owners[sizes[owners] > 4]],
        np.r_[sizes[whole], np.full(len(triangles), 3)],
        np.r_[ranges(starts[whole], sizes[whole]), triangles.ravel()],
    )
